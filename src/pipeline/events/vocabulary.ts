import type { ByteCount, ByteOffset, Measure, Nanoseconds } from '../../units';

/** The kinds of thing a stage can report. Each is declared once, in a table, and explained in `content`. */

export const EVENT_GROUPS = ['write', 'wrap', 'loss', 'read', 'readahead', 'patch', 'link', 'control'] as const;
export type EventGroup = (typeof EVENT_GROUPS)[number];

/** How long playback by events lingers, and which of a beat's events is narrated. */
export const PROMINENCES = ['minor', 'normal', 'major'] as const;
export type Prominence = (typeof PROMINENCES)[number];

/** Stands for "no writer" or "no record" in an event. */
export const NONE = -1;

export interface EventKind<Argument extends string = string> {
  readonly name: string;
  readonly group: EventGroup;
  readonly prominence: Prominence;
  /** Names of the numbers that the event carries, in the order `emit` takes them. Eight at most. */
  readonly args: readonly Argument[];
  /** Marks each such event on the timeline, with this word. */
  readonly mark?: 'wrap' | 'read';
}

/** An argument's name says what it measures. */
type ArgumentNamed<Name> = Name extends 'offset' | `${string}Offset`
  ? ByteOffset
  : Name extends `${string}Bytes`
    ? ByteCount
    : Name extends `${string}Ns`
      ? Nanoseconds
      : Measure<Name & string>;

type ArgumentsNamed<Names extends readonly string[]> = {
  -readonly [Index in keyof Names]: ArgumentNamed<Names[Index]>;
};

type After<Names, Leading extends readonly string[]> = Names extends readonly [
  ...Leading,
  ...infer Rest extends readonly string[],
]
  ? Rest
  : never;

/**
 * The numbers that an event of this kind must be given: as many as it names, each of the measure that it names.
 * `Supplied` names the leading ones, which a helper fills in. A kind that does not start with them cannot be emitted.
 */
export type ArgumentsOf<Kind extends EventKind, Supplied extends readonly string[] = []> = ArgumentsNamed<
  string[] extends Kind['args'] ? string[] : After<Kind['args'], Supplied>
>;

export type Stage = 'workload' | 'sampler' | 'buffer' | 'link' | 'sink';

export interface Cause {
  readonly name: string;
  readonly stage: Stage;
  /** The user asked for this loss, as with sampling. */
  readonly intended: boolean;
}

export type CheckKind = 'always' | 'alwaysOrUnreachable' | 'sometimes' | 'reachable' | 'unreachable';

export interface Check {
  readonly name: string;
  readonly kind: CheckKind;
}

type Named<Table> = { readonly [Name in keyof Table]: Table[Name] & { readonly name: Name } };

/** Frozen, so that checkpoints share the entries and they can be compared by identity. */
function nameEntries<Table extends Record<string, object>>(table: Table): Named<Table> {
  const entries = Object.entries(table).map(([name, entry]) => [name, Object.freeze({ ...entry, name })]);
  return Object.freeze(Object.fromEntries(entries)) as Named<Table>;
}

export function defineEvents<const Table extends Record<string, Omit<EventKind, 'name'>>>(table: Table): Named<Table> {
  return nameEntries(table);
}

export function defineCauses<const Table extends Record<string, Omit<Cause, 'name'>>>(table: Table): Named<Table> {
  return nameEntries(table);
}

export function defineCheck(kind: CheckKind, name: string): Check {
  return Object.freeze({ kind, name });
}

export const CORE_EVENTS = defineEvents({
  /** `cause` indexes the run's causes. */
  records_lost: { group: 'loss', prominence: 'minor', args: ['cause', 'count'] },
  burst_started: { group: 'control', prominence: 'major', args: ['factor', 'durationNs'] },
  huge_record: { group: 'control', prominence: 'major', args: ['sizeBytes'] },
  workload_changed: { group: 'control', prominence: 'normal', args: ['group', 'recordsPerSecond'] },
  /** `index` is the intervention's place in the scenario. */
  intervention_ignored: { group: 'control', prominence: 'normal', args: ['index'] },
  triggered: { group: 'control', prominence: 'major', args: ['delayNs'] },
  send_failed: { group: 'loss', prominence: 'major', args: [] },
  sink_failing: { group: 'control', prominence: 'major', args: ['durationNs'] },
  workload_ended: { group: 'control', prominence: 'normal', args: [] },
  run_ended: { group: 'control', prominence: 'major', args: ['produced', 'delivered'] },
});

export const CORE_CAUSES = defineCauses({
  sampled_out: { stage: 'sampler', intended: true },
  rate_limited: { stage: 'sampler', intended: true },
  sink_failed: { stage: 'sink', intended: false },
  undrained: { stage: 'link', intended: false },
});
