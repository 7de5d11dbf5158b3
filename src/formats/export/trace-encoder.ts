import type { RunObserver } from '../../pipeline/events/observer';
import type { Simulation } from '../../pipeline/run/simulation';
import { nameOf } from '../../pipeline/stages/workload';

/** Watches a run, and writes what it delivers in one file format. */
export interface TraceEncoder extends RunObserver {
  /** Called at even steps through the workload. */
  tick?(): void;
  /** Called once the run has ended. Returns what a reader of the file should know. */
  finish(): string[];
}

/** Both formats use the same ids, clear of 0 and of each other. */
export const FIRST_PID = 1000;
export const FIRST_TID = 2000;
export const CATEGORY = 'ringscope';
export const NUMBER_ARGUMENT = 'record';
export const SIZE_ARGUMENT = 'size_bytes';

export function processName(process: number): string {
  return `process ${process}`;
}

export function threadName({ roster }: Simulation, writer: number): string {
  return `${roster.writers[writer].letter} ${roster.writers[writer].name}`;
}

/** The names of a run's slices, each made once, in the form that an encoder wants. */
export class SliceNames<Name> {
  private readonly names: Name[] = [];

  constructor(
    private readonly simulation: Simulation,
    private readonly prepare: (text: string) => Name,
  ) {}

  of(writer: number, number: number): Name {
    const { roster, scenario } = this.simulation;
    const index = nameOf(writer, number, scenario.workload.groups[roster.writers[writer].group].names);
    return (this.names[index] ??= this.prepare(`event ${index}`));
  }
}
