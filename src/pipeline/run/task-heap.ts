export interface Task<Actor> {
  atNs: number;
  /** Breaks ties. No two tasks have the same. */
  order: number;
  actor: Actor;
  code: number;
  argument: number;
}

function isBefore<Actor>(a: Task<Actor>, b: Task<Actor>): boolean {
  return a.atNs < b.atNs || (a.atNs === b.atNs && a.order < b.order);
}

/**
 * A binary heap that reuses its tasks. Nearly every task schedules another, so one that is taken stays on top until
 * the next is added in its place. That is one trip through the heap, where a library's pop and push make two.
 */
export class TaskHeap<Actor> {
  /** The heap, and after it the tasks that are spare. */
  private readonly tasks: Task<Actor>[] = [];
  private count = 0;
  private isTopTaken = false;

  peek(): Task<Actor> | undefined {
    if (this.isTopTaken) this.dropTop();
    return this.count > 0 ? this.tasks[0] : undefined;
  }

  /** The task's fields hold until the next is added. */
  take(): Task<Actor> | undefined {
    const task = this.peek();
    this.isTopTaken = task !== undefined;
    return task;
  }

  /** The task to fill in before `add` is called. */
  blank(actor: Actor): Task<Actor> {
    if (this.isTopTaken) return this.tasks[0];
    if (this.count === this.tasks.length) this.tasks.push({ atNs: Infinity, order: 0, actor, code: 0, argument: 0 });
    return this.tasks[this.count];
  }

  add(): void {
    if (this.isTopTaken) this.sinkTop();
    else this.raise(this.count++);
  }

  private dropTop(): void {
    const { tasks } = this;
    const last = tasks[--this.count];
    tasks[this.count] = tasks[0];
    tasks[0] = last;
    this.sinkTop();
  }

  private sinkTop(): void {
    const { tasks, count } = this;
    const task = tasks[0];
    let at = 0;
    for (let child = 1; child < count; child = 2 * at + 1) {
      if (child + 1 < count && isBefore(tasks[child + 1], tasks[child])) child++;
      if (isBefore(task, tasks[child])) break;
      tasks[at] = tasks[child];
      at = child;
    }
    tasks[at] = task;
    this.isTopTaken = false;
  }

  private raise(from: number): void {
    const { tasks } = this;
    const task = tasks[from];
    let at = from;
    for (; at > 0 && isBefore(task, tasks[(at - 1) >> 1]); at = (at - 1) >> 1) tasks[at] = tasks[(at - 1) >> 1];
    tasks[at] = task;
  }
}
