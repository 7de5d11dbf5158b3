import type { PayloadDispatcher } from './payload-dispatcher';
import type { TraceBooks } from './trace-books';

const PRIMARY_WAIT_NS = 100e6;

export type WorkerQueue = 'primary' | 'secondary';

/** A queue's item is a trace, which is a row number, or a flush marker, which is negative. */
export function isFlushMarker(item: number): boolean {
  return item < 0;
}

/** The worker's side of the writer. */
export interface WorkSource {
  lengthOf(queue: WorkerQueue): number;
  take(queue: WorkerQueue, nowNs: number): number;
  onMarkerFlushed(marker: number): void;
}

export interface WorkerOptions {
  /** 0 turns the timed flush off. */
  flushIntervalNs: number;
  /** How long the worker takes to encode one trace. */
  encodeNs: number;
}

export type WorkerActivity = 'waiting' | 'encoding' | 'sending' | 'stopped';

type Step = 'begin' | 'first' | 'measure' | 'batch' | 'timer';

/**
 * TraceProcessingWorker: the one thread that both encodes and sends, as a machine that can stop wherever the thread
 * would block.
 *
 *     +-> primary: wait up to 100 ms for one item, then take as many more as are queued
 *     |   secondary: the same, but without waiting
 *     +-- flush, if the interval has passed
 *
 * So nothing is drained during a send, secondary gets a turn in every cycle but never wakes the worker, and a timed
 * flush comes only at the end of a cycle.
 */
export class TraceWorker {
  /** The queue whose turn it is. */
  queue: WorkerQueue = 'primary';
  /** The item being processed. A trace that did not fit stays here during the send that makes room for it. */
  held: number | undefined = undefined;
  lastTimedFlushNs = 0;
  private step: Step = 'first';
  private readyAtNs = PRIMARY_WAIT_NS;
  private batchLeft = 0;
  private hasFlushedForHeld = false;
  private isStopped = false;

  constructor(
    readonly options: WorkerOptions,
    private readonly source: WorkSource,
    private readonly dispatcher: PayloadDispatcher,
    private readonly books: TraceBooks,
  ) {}

  get activity(): WorkerActivity {
    if (this.dispatcher.isSending) return 'sending';
    if (this.isStopped) return 'stopped';
    return this.held === undefined ? 'waiting' : 'encoding';
  }

  /** When the worker next acts unprompted. */
  get wakeAtNs(): number {
    return this.isStopped || this.dispatcher.isSending ? Infinity : this.readyAtNs;
  }

  /** Does all that can be done at this instant. */
  run(nowNs: number): void {
    let canGoOn = true;
    while (canGoOn && !this.isStopped && !this.dispatcher.isSending) {
      canGoOn = this.held === undefined ? this.takeStep(nowNs) : this.process(this.held, nowNs);
    }
  }

  /** There is no last flush, but a send in flight goes on: a blocking socket ignores an interrupt. */
  interrupt(): void {
    this.isStopped = true;
  }

  private takeStep(nowNs: number): boolean {
    switch (this.step) {
      case 'begin':
        this.queue = 'primary';
        this.readyAtNs = nowNs + PRIMARY_WAIT_NS;
        this.step = 'first';
        break;
      case 'first':
        if (this.source.lengthOf(this.queue) > 0) {
          this.takeItem(nowNs);
          this.step = 'measure';
        } else if (this.queue === 'primary' && nowNs < this.readyAtNs) return false;
        else this.endTurn();
        break;
      case 'measure':
        this.batchLeft = this.source.lengthOf(this.queue);
        this.step = 'batch';
        break;
      case 'batch':
        if (this.batchLeft-- > 0) this.takeItem(nowNs);
        else this.endTurn();
        break;
      case 'timer':
        this.flushIfDue(nowNs);
        this.step = 'begin';
    }
    return true;
  }

  private endTurn(): void {
    this.step = this.queue === 'primary' ? 'first' : 'timer';
    this.queue = 'secondary';
  }

  private takeItem(nowNs: number): void {
    this.held = this.source.take(this.queue, nowNs);
    this.hasFlushedForHeld = false;
    this.readyAtNs = nowNs + (isFlushMarker(this.held) ? 0 : this.options.encodeNs);
  }

  private process(item: number, nowNs: number): boolean {
    if (nowNs < this.readyAtNs) return false;
    const isMarker = isFlushMarker(item);
    if (!isMarker && this.dispatcher.tryAppend(item)) {
      this.held = undefined;
      this.books.listener.onEncoded(item, this.queue);
    } else if (!this.hasFlushedForHeld) {
      this.hasFlushedForHeld = true;
      this.dispatcher.flush(isMarker ? 'marker' : 'full', nowNs);
    } else {
      this.held = undefined;
      if (isMarker) this.source.onMarkerFlushed(item);
      else this.books.lose(item, 'oversize');
    }
    return true;
  }

  private flushIfDue(nowNs: number): void {
    const { flushIntervalNs } = this.options;
    if (flushIntervalNs <= 0 || nowNs - this.lastTimedFlushNs <= flushIntervalNs) return;
    this.lastTimedFlushNs = nowNs;
    this.dispatcher.flush('interval', nowNs);
  }
}
