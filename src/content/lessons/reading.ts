import type { RunEvent } from '../../pipeline/events/journal';
import type { Position } from '../../pipeline/run/position';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { formatBytes, formatCount, formatCountOf, formatNs, formatShare } from '../words/format';
import { valueAt } from '../settings/paths';

/** What a rehearsal measured in one lane at one moment. */
export interface Snapshot {
  position: Position;
  /** The event that the moment asked for. */
  event: RunEvent | undefined;
  figures: Record<string, number>;
  /** Records by when they were written, in even slices of the workload's time. */
  deliveredBySlice: number[];
  lostBySlice: number[];
}

export interface RehearsedLane {
  scenario: Scenario;
  letters: string[];
  /** The start of the run, then one for each moment. */
  snapshots: Snapshot[];
}

/** Words whose figures come from the run. `Backticks` mark a name from the code, and **stars** stress. */
export type Text<Run = StepRun> = string | ((run: Run) => string);

/** One lane at one moment, for a lesson to quote. Asking for what the run does not have is an error. */
export class Reading {
  constructor(
    private readonly lane: RehearsedLane,
    readonly snapshot: Snapshot,
  ) {}

  get scenario(): Scenario {
    return this.lane.scenario;
  }

  /** A figure of the snapshot, an argument of its event (`event.NAME`), or a setting (`setting.PATH`). */
  value(name: string): number {
    const [kind, ...rest] = name.split('.');
    const path = rest.join('.');
    const value =
      kind === 'event'
        ? this.event.args[path]
        : kind === 'setting'
          ? valueAt(this.lane.scenario, path)
          : this.snapshot.figures[name];
    if (typeof value !== 'number' || !Number.isFinite(value)) throw new Error(`The run has no figure called ${name}`);
    return value;
  }

  /** With a noun, "3 chunks". */
  count(name: string, one?: string, many?: string): string {
    return one === undefined ? formatCount(this.value(name)) : formatCountOf(this.value(name), one, many);
  }

  bytes(name: string): string {
    return formatBytes(this.value(name));
  }

  /** The name's ending says whether it is in milliseconds or nanoseconds. */
  time(name: string): string {
    return formatNs(this.value(name) * (name.endsWith('Ms') ? 1e6 : 1));
  }

  ratio(name: string, whole: string): number {
    return this.value(name) / Math.max(1, this.value(whole));
  }

  share(name: string, whole?: string): string {
    return formatShare(whole === undefined ? this.value(name) : this.ratio(name, whole));
  }

  get event(): RunEvent {
    if (this.snapshot.event === undefined) throw new Error('This moment is not an event');
    return this.snapshot.event;
  }

  /** How many records the event is about. */
  get eventRecords(): number {
    return this.event.lastRecord - this.event.firstRecord + 1;
  }

  letter(writer = this.event.writer): string {
    if (!(writer in this.lane.letters)) throw new Error(`The run has no writer ${writer}`);
    return this.lane.letters[writer];
  }

  /** The name of a chunk in the event, such as "B·7". */
  chunk(argument = 'chunkId', writer = this.event.writer): string {
    return `${this.letter(writer)}·${this.value(`event.${argument}`)}`;
  }

  /** Of the records written in this stretch of time. */
  deliveredBetween(fromMs: number, toMs: number): number {
    return this.sumBetween(this.snapshot.deliveredBySlice, fromMs, toMs);
  }

  lostBetween(fromMs: number, toMs: number): number {
    return this.sumBetween(this.snapshot.lostBySlice, fromMs, toMs);
  }

  private sumBetween(slices: number[], fromMs: number, toMs: number): number {
    const sliceAt = (atMs: number): number => Math.round((atMs / this.lane.scenario.durationMs) * slices.length);
    return slices.slice(sliceAt(fromMs), sliceAt(toMs)).reduce((sum, count) => sum + count, 0);
  }
}

/** What a step's words may draw on. `before` and `now` are the first lane, where the step starts and where it stops. */
export interface StepRun {
  before: Reading;
  now: Reading;
  /** Every lane where the step stops. */
  lanes: Reading[];
  /** How far a figure of the first lane moved during the step. */
  rise(name: string): number;
}

export function lastReading(lane: RehearsedLane): Reading {
  return new Reading(lane, lane.snapshots[lane.snapshots.length - 1]);
}

/** A step runs between the last two snapshots of its rehearsal. */
export function stepRunOf(rehearsed: readonly RehearsedLane[]): StepRun {
  const [first] = rehearsed;
  const before = new Reading(first, first.snapshots[first.snapshots.length - 2]);
  const now = lastReading(first);
  return { before, now, lanes: rehearsed.map(lastReading), rise: (name) => now.value(name) - before.value(name) };
}

export function wordsOf<Run>(text: Text<Run>, run: Run): string {
  return typeof text === 'string' ? text : text(run);
}
