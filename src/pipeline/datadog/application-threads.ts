import { Deque } from '../../buffers/deque';

/** One of the workload's writers. The traces that it would have finished while blocked wait their turn here. */
export class ApplicationThread {
  /** The trace on which it spins in publish, if any. */
  blockedOn: number | undefined = undefined;
  blockedSinceNs = 0;
  readonly backlog = new Deque<number>();

  get isBehind(): boolean {
    return this.blockedOn !== undefined || this.backlog.length > 0;
  }
}

export class ApplicationThreads {
  readonly all: ApplicationThread[];
  backlogCount = 0;

  constructor(count: number) {
    this.all = Array.from({ length: count }, () => new ApplicationThread());
  }

  holdUp(thread: number, trace: number): void {
    this.all[thread].backlog.push(trace);
    this.backlogCount++;
  }

  takeOldest(thread: number): number {
    this.backlogCount--;
    return this.all[thread].backlog.shift();
  }
}
