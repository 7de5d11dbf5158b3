import type { FlightResult } from '../../pipeline/flight/flight-log';
import type { Limit } from '../../pipeline/link/costs';
import type { BufferSettings, Scenario } from '../../pipeline/scenario/scenario';

/** The worker reads a `Situation` off a run, and content turns it into a `Headline`. Counts are in real units. */

export interface Headline {
  /** The situation and its root cause. While the run goes on it has no running figure, so that it stands still. */
  text: string;
  /** The figures behind it. */
  detail: string;
}

/** What brought a loss about: an intervention, `slow-link`, or something that a buffer names for itself. */
export interface Culprit {
  action: string;
  atMs?: number;
  durationMs?: number;
  writer?: number;
  factor?: number;
  sizeBytes?: number;
  /** Others like it came before, and lost records too. */
  isRepeat?: boolean;
}

/** Why some records were lost. Causes that differ only in a detail share a story. */
export interface Blame<Story extends string = string> {
  story: Story;
  /** Undefined if the settings alone explain it. */
  culprit?: Culprit;
}

/** All the records with one story and one kind of culprit, of which this has the latest. */
export interface BlamedLoss<Story extends string = string> extends Blame<Story> {
  count: number;
  /** Of the latest record lost. */
  writer: number;
  /** `often` is for a loss that comes and goes too quickly to be followed. */
  tense: 'now' | 'often' | 'past';
}

/** The part of a limit's time that there is most to gain from. */
export type LinkBurden = 'calls' | 'returns' | 'allocation' | 'copies' | 'held' | 'lumps' | 'itself';

export interface LinkFacts {
  /** Undefined if the link keeps up. */
  limit: Limit | undefined;
  burden: LinkBurden;
  /** It has kept the reader waiting for most of the time lately. */
  isBackedUp: boolean;
  /** It could not carry the workload's usual rate even with full batches. */
  isOverloaded: boolean;
  /** Averages over the run so far. */
  carriedPerSecond: number;
  offeredPerSecond: number;
}

export interface FlightFacts {
  /** The names of the causes that are the point of a flight recorder, such as overwriting. */
  intends: string[];
  /** Of the latest trigger to have fired: when the buffer is taken and, once that is known, what was kept. */
  captureNs: number | undefined;
  kept: FlightResult | undefined;
}

export interface Situation<Facts = unknown> {
  isEnded: boolean;
  /** The workload has been over for long enough to notice. */
  isWindingDown: boolean;
  produced: number;
  delivered: number;
  /** By accident. */
  lost: number;
  /** The accidental loss that is news or, once the run is over, the largest. */
  loss: BlamedLoss | undefined;
  /** The other accidental losses, largest first. */
  others: BlamedLoss[];
  /** The largest group of delivered records that cannot be used, and how many there are in all. */
  unusable: (BlamedLoss & { total: number; isNews: boolean }) | undefined;
  /** The largest loss on purpose, whose story is its cause's name, and how many there are in all. */
  shed: (BlamedLoss & { total: number }) | undefined;
  isSinkFailing: boolean;
  /** Undefined unless the run waits for a trigger. */
  flight: FlightFacts | undefined;
  /** Undefined for a link that costs nothing. */
  link: LinkFacts | undefined;
  /** The buffer's own. */
  facts: Facts;
}

/** What the words may draw on. */
export interface Setting<Facts = unknown, Buffer = BufferSettings> extends Situation<Facts> {
  scenario: Scenario<Buffer>;
  /** The buffer's word for a record. */
  noun: { one: string; many: string };
  /** A writer's letter, such as "B". */
  writer(index: number): string;
}

export interface LossWords {
  /** Reads after "packets were": "overwritten". */
  fate: string;
  /** The root cause, in the past tense. Reads after "because". */
  because: string;
  /** The whole headline while the loss goes on. A loss that is over at once has none. */
  now?: string;
  /** Whole sentences. Without them, the detail says what the buffer does when it is full. */
  figures?: string;
}

/** A method, so that the words for one buffer's facts may stand in the list of all buffers. */
interface LossTeller<Facts, Buffer> {
  tell(loss: BlamedLoss, setting: Setting<Facts, Buffer>): LossWords;
}

/** A buffer's words. A headline has about 90 characters at most, and `figures` about 70. */
export interface HeadlineWords<Facts = unknown, Story extends string = string, Buffer = BufferSettings> {
  /** With nothing lost: what the buffer does when it is full, and how near that is. */
  calm(setting: Setting<Facts, Buffer>): Headline;
  /** The first half of that, as a short sentence for under another headline. */
  whenFull(setting: Setting<Facts, Buffer>): string;
  /** A state that matters more than a loss that is over, such as a stalled reader or a blocked writer. */
  alert?(setting: Setting<Facts, Buffer>): Headline | undefined;
  /** For each story that the buffer's reader tells, and each of its causes that is intended. */
  losses: Record<Story, LossTeller<Facts, Buffer>['tell']>;
}
