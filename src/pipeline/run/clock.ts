import { TaskHeap } from './task-heap';

/** Anything that can be woken at a set time. `code` and `argument` are its own, and tell it what for. */
export interface Actor {
  wake(code: number, argument: number): void;
}

/** How many bytes a long task decodes before it lets its caller look at the time. */
export const PIECE_BYTES = 16 * 1024;

/**
 * Simulated time, in whole nanoseconds. Tasks due together run in the order they were scheduled. A task cannot be
 * cancelled: its actor passes a token as `argument` and ignores a stale one.
 */
export class Clock {
  nowNs = 0;
  /** Only part of the latest task has run, and the rest is next. */
  isMidTask = false;
  private readonly tasks = new TaskHeap<Actor>();
  private scheduledCount = 0;

  /** When the next task is due, or Infinity. */
  get nextDueNs(): number {
    return this.tasks.peek()?.atNs ?? Infinity;
  }

  at(atNs: number, actor: Actor, code = 0, argument = 0): void {
    this.add(atNs > this.nowNs ? Math.round(atNs) : this.nowNs, ++this.scheduledCount, actor, code, argument);
  }

  after(delayNs: number, actor: Actor, code = 0, argument = 0): void {
    this.at(this.nowNs + delayNs, actor, code, argument);
  }

  /** Runs before anything else, so that work which nothing may interrupt can still be watched step by step. */
  next(actor: Actor, code = 0, argument = 0): void {
    this.add(this.nowNs, -++this.scheduledCount, actor, code, argument);
  }

  /**
   * Ends a piece of a long task, which must not call `next` afterwards. The pieces make one beat, so splitting a
   * task changes nothing in the run: it only lets whoever runs the clock do something else in between.
   */
  carryOn(actor: Actor, code = 0): void {
    this.isMidTask = true;
    this.next(actor, code);
  }

  runNextTask(): void {
    this.isMidTask = false;
    const task = this.tasks.take();
    if (task === undefined) return;
    this.nowNs = task.atNs;
    task.actor.wake(task.code, task.argument);
  }

  private add(atNs: number, order: number, actor: Actor, code: number, argument: number): void {
    const task = this.tasks.blank(actor);
    task.atNs = atNs;
    task.order = order;
    task.actor = actor;
    task.code = code;
    task.argument = argument;
    this.tasks.add();
  }
}
