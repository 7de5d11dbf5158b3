import type { StatField } from '../buffers/buffer-stats';
import type { RunEvent } from '../pipeline/events/journal';
import type { Roster } from '../pipeline/stages/roster';
import type { BufferSettings, Scenario, ScenarioInput } from '../pipeline/scenario/scenario';
import type { EventKind, Stage } from '../pipeline/events/vocabulary';
import type { HeadlineWords } from './headlines/types';
import type { Demand } from './settings/demand';

export type Unit = 'bytes' | 'ms' | 'ns' | 'count' | 'per-second' | 'share' | 'bytes-per-second' | 'bytes-per-ns';

export interface Playback {
  /** By the clock, speed is simulated seconds per second. By events, it scales a pace that lingers on each event. */
  pace: 'clock' | 'events';
  speed: number;
}

export interface Preset<Buffer = BufferSettings> {
  name: string;
  title: string;
  /** One line for the gallery. */
  watchFor: string;
  scenario: ScenarioInput<Buffer>;
  playback: Playback;
  startsPaused?: boolean;
  /** The stage whose settings and scene show first. The buffer, unless given. */
  stage?: Stage;
  /** The view of the buffer's scene that shows first, if not its default. */
  view?: string;
  /** The paths of settings, and the actions of interventions, that it is about. They are not folded away. */
  controls?: readonly string[];
}

/** Two to four designs side by side. Their scenarios share one seed, duration, workload and list of interventions. */
export interface Comparison {
  name: string;
  title: string;
  watchFor: string;
  /** What its verdict answers, if the title does not say. */
  question?: string;
  lanes: readonly { title: string; scenario: ScenarioInput }[];
  playback: Playback;
  /** The stage whose scene each lane shows. The buffer, unless given. */
  stage?: Stage;
}

/** What a sentence may draw on besides its event. */
export interface Telling<Buffer = BufferSettings> {
  scenario: Scenario<Buffer>;
  roster: Roster;
  /** A writer's letter, such as "B". */
  writer(index: number): string;
  /** A count with the buffer's word for a record, such as "1 packet" or "12 packets". */
  records(count: number): string;
  /** The label of a cause, by its index in the run. */
  cause(index: number): string;
}

export type EventOf<Kind> = Kind extends EventKind<infer Argument> ? RunEvent<Argument> : never;

/** A plain sentence for each kind of event, of about 100 characters at most. */
export type Sentences<Events = Record<string, EventKind>, Buffer = BufferSettings> = {
  [Name in keyof Events]: (event: EventOf<Events[Name]>, telling: Telling<Buffer>) => string;
};

export interface CauseText {
  /** Reads after a number: "118 overwritten", "18 dropped, shared memory full". */
  label: string;
  explanation: string;
  remedy: string;
}

export interface CounterText {
  /** `bytes`, `share`, or the plural of what is counted, such as `chunks`. */
  unit: string;
  counts: string;
  meansLoss: 'yes' | 'maybe' | 'no';
  remedy: string;
  /** It goes down as well as up, so it has no rate. */
  isGauge?: boolean;
}

interface FieldBase {
  label: string;
  /** Shown only under "More settings". */
  advanced?: boolean;
}

interface ValueField extends FieldBase {
  /** Dotted, from the scenario's root: `buffer.buffers.0.sizeBytes`. */
  path: string;
  help: string;
}

/** The slider runs from `min` to `max`, on a logarithmic scale if that is wide. Typed values may go beyond. */
export interface NumberField extends ValueField {
  type: 'number';
  unit: Unit;
  min: number;
  max: number;
  /** What the slider and the size search round to. Whole numbers for bytes, counts and ns unless given. */
  step?: number | 'power-of-two';
  /** What 0 means, such as "never". It adds a stop at the slider's left end. */
  zeroLabel?: string;
  /** Offers the setting to the search for a safe size, and says which way loses less. */
  safer?: 'larger' | 'smaller';
  /** The real system does not let users set it. It can be varied, but is never advised. */
  isConstant?: boolean;
  /** For a rate of records: their mean size, with which it can also be typed in bytes, as in "2 MiB/s". */
  recordBytes?: number;
  /** For a figure that is worked out from what is at `path`: its value, and what to put there to get another. */
  derived?: { value: number; settingFor(value: number): unknown };
}

export interface ChoiceField extends ValueField {
  type: 'choice';
  options: readonly { value: string | number | boolean; label: string }[];
}

export interface ToggleField extends ValueField {
  type: 'toggle';
}

/** A list is typed with commas between its entries. */
export interface TextField extends ValueField {
  type: 'text' | 'text-list';
}

/** A button that sets one value, such as a list with an entry added or taken away. */
export interface ActionField extends FieldBase {
  type: 'action';
  path: string;
  value: unknown;
}

export interface HeadingField extends FieldBase {
  type: 'heading';
}

export type SettingField = NumberField | ChoiceField | ToggleField | TextField | ActionField | HeadingField;

/** A choice within a sentence. It opens on these fields, of which the first is the one that it tells. */
export interface Blank {
  text: string;
  fields: readonly [ChoiceField | NumberField, ...(ChoiceField | NumberField)[]];
}

/** Settings that read as sentences with choices in them. */
export interface SettingsProse {
  sentences: { parts: readonly (string | Blank)[]; advanced?: boolean }[];
  /** A remark on the settings as a whole, with more of it one click away. */
  note?: { text: string; moreLabel: string; more: string };
}

export interface InterventionButton<Buffer = BufferSettings> {
  action: string;
  /** Two short words at most. */
  label: string;
  help: string;
  advanced?: boolean;
  /** Hides it in scenarios where it has nothing to act on. */
  isHidden?(scenario: Scenario<Buffer>): boolean;
  /** Only the scene offers it, as with a manual call. It is listed so that the timeline can name it. */
  inSceneOnly?: boolean;
  /** What it aims at if it names no writer, such as "Every writer". Without this, one that has a writer must keep one. */
  anyWriter?: string;
  /** Values that make it visible in this scenario. `writer` is the one the viewer has picked, or 0. */
  parameters?(scenario: Scenario<Buffer>, writer: number): Record<string, unknown>;
}

/** Something that a run takes for granted, and that a reviewer may doubt. */
export interface Assumption {
  /** Reads after "Assumed:", such as "the Agent answers in 20 ms". */
  text: string;
  /** The setting behind it, and the value at which it would cause no loss. */
  ideal?: { path: string; value: number };
}

/** What designs must have in common for a comparison of them to be fair. */
export interface Terms {
  /** All the room for records. */
  sizeBytes: number;
  /** Undefined if it is read only at the end. */
  readEveryMs: number | undefined;
  /** Which records it keeps when it is full. */
  keeps: 'newest' | 'oldest';
}

/** What a comparison needs to know of a buffer. */
export interface DesignContent<Buffer = BufferSettings> {
  assumptions(scenario: Scenario<Buffer>): Assumption[];
  termsOf(settings: Buffer, demand: Demand): Terms;
  /** The nearest that this buffer comes to another's terms, with speeds that are realistic rather than easy to watch. */
  settingsOn(terms: Terms, demand: Demand): Omit<BufferSettings, 'kind'>;
}

/** Why a counter can differ from the ledger's count for these causes. It is said beside the counter when they do. */
export interface CounterGap<CauseName extends string = string, CounterName extends string = string> {
  counter: StatField | CounterName;
  causes: readonly CauseName[];
  /** Follows the ledger's count, as in "18 packets lost, but this counts whole chunks". */
  why: string;
}

/** How a buffer's counters tell of its fill and its loss. */
export interface Gauges<
  Buffer = BufferSettings,
  CauseName extends string = string,
  CounterName extends string = string,
> {
  /** What `utilisation` measures here, such as "unread in the buffer". */
  fill: string;
  /** The counter that moves when this buffer overflows. The chart opens on it and the fill. */
  mainLoss(settings: Buffer, bufferIndex: number): StatField | CounterName;
  gaps: readonly CounterGap<CauseName, CounterName>[];
}

/** What `src/content/KIND/register.ts` exports as `content`. */
export interface BufferContent<
  Buffer = BufferSettings,
  Events = Record<string, EventKind>,
  CauseName extends string = string,
  CounterName extends string = string,
> {
  kind: string;
  /** Its place in lists. */
  order: number;
  title: string;
  recordNoun: { one: string; many: string };
  /** Such as "trace file". */
  sinkNoun: string;
  /** Which version is modelled, and what is left out. */
  modelled: string;
  leftOut: readonly string[];
  /** About 25 characters for the pipeline strip: "Perfetto ring · 96 KiB". */
  summary(settings: Buffer): string;
  /** Words for the situations that the worker's `situation` reads. */
  headlines: HeadlineWords<unknown, string, Buffer>;
  sentences: Sentences<Events, Buffer>;
  causes: Record<CauseName, CauseText>;
  counters: Record<CounterName, CounterText>;
  /** What a BufferStats field counts here, where that differs from Perfetto's meaning. */
  statMeanings?: Partial<Record<StatField, string>>;
  /** The causes behind each BufferStats field or own counter that means loss. "Why?" follows them. */
  counterCauses: Partial<Record<StatField | CounterName, readonly CauseName[]>>;
  gauges: Gauges<Buffer, CauseName, CounterName>;
  /** What a viewer gets on switching to this buffer: settings that suit the workload, with something to watch. */
  settingsFor(demand: Demand): Omit<BufferSettings, 'kind'>;
  design: DesignContent<Buffer>;
  /** Two to five plain fields first; the rest are `advanced`. */
  settings(scenario: Scenario<Buffer>): SettingField[];
  /** If given, the panel shows these in place of the fields. */
  prose?(scenario: Scenario<Buffer>): SettingsProse;
  /** Takes along the settings that depend on one that has just been changed. */
  adjust?(changed: Buffer, former: Buffer, demand: Demand): Buffer;
  /** Burst and the huge record are added for every buffer. The first of these that is not `advanced` shows beside them. */
  interventions: readonly InterventionButton<Buffer>[];
  /** Terms that its sentences and scene use, in the singular and lower case unless they are names. */
  glossary: Record<string, string>;
  presets: readonly Preset[];
}
