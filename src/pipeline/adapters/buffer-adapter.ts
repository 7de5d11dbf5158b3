import type * as z from 'zod/mini';
import type { StatCounters } from '../../buffers/buffer-stats';
import type { Checks } from '../run/checks';
import type { Clock } from '../run/clock';
import type { CostMeter } from '../run/cost-meter';
import type { FlightPlan } from '../flight/flight-plan';
import type { Problem } from '../scenario/input-error';
import type { Ledger } from '../ledger/ledger';
import type { Reporter } from '../events/reporter';
import type { Roster } from '../stages/roster';
import type { BufferSettings, Intervention, Scenario } from '../scenario/scenario';
import type { Cause, EventKind } from '../events/vocabulary';
import type { OfferedRecord } from '../stages/offered-record';

/** What the pipeline gives a buffer's adapter. */
export interface BufferHost<Settings = BufferSettings> {
  readonly scenario: Scenario<Settings>;
  readonly roster: Roster;
  readonly clock: Clock;
  readonly reporter: Reporter;
  readonly checks: Checks;
  /** Tell it of each write that the reader makes, and of each writer that waits for room. */
  readonly costs: CostMeter;
  readonly ledger: Pick<Ledger, 'lose' | 'fateOf' | 'producedByWriter' | 'flight' | 'snapshotTaken'>;
  /** A reader takes data only while this is true. `onLinkRoom` says when it turns true again. */
  readonly linkHasRoom: boolean;
  /** Passes on a record that was decoded from the buffer's output. The ledger spots a repeat. */
  deliver(writer: number, number: number, sizeBytes: number, producedNs: number, isUsable: boolean): void;
  /** Says whether what came out holds exactly what was written. Call it for each record or packet verified. */
  verified(isIntact: boolean): void;
  /** After `stop`: nothing more will come out, and each record left inside has been lost with its cause. */
  bufferFinished(): void;
}

/** Joins one buffer's model to the pipeline. It is checkpointed with the rest of the run. */
export interface BufferAdapter {
  /** BufferStats, one for each buffer that a viewer should see. The list's length never changes. */
  readonly stats: readonly StatCounters[];
  /** The buffer's own counters, in the order of its definition's `counters`. */
  readonly counters: Float64Array;
  /** All the memory that the design sets aside. */
  readonly memoryBytes: number;
  /** What simulating it may take, where that is not `memoryBytes` because its records are only counted. */
  readonly footprintBytes?: number;
  /** The share of a buffer that is taken up by what has yet to be read, from 0 to 1. */
  utilisation(bufferIndex: number): number;
  /** Brings `stats` and `counters` up to date, if they are not kept so. It is called after every beat. */
  syncCounters?(): void;
  /** The record is held from now until the adapter delivers or loses it. The object is reused. */
  offer(record: OfferedRecord): void;
  /** If present, it takes the records that the sampler turns down, which are then the adapter's to account for. */
  offerUnsampled?(record: OfferedRecord, cause: Cause): void;
  /** Only called with the definition's own actions. */
  intervene(intervention: Intervention): void;
  /** A trigger's delay is over. Only called if the definition has a flight plan. */
  capture?(): void;
  onLinkRoom(): void;
  /** The workload is over. Wind down as the real system does, then call `bufferFinished`. */
  stop(): void;
}

/** The rates are in records a second, and `path` is that of the setting to blame. */
export interface Overload {
  path: string;
  offered: number;
  drained: number;
}

/** What `src/pipeline/KIND/register.ts` exports as `buffer`. */
export interface BufferDefinition<Settings = BufferSettings> {
  readonly kind: string;
  /** Of an object with this `kind`. Every other key has a default. */
  readonly settings: z.ZodMiniType<Settings>;
  /** The parameters of each action, every one with a default or optional. */
  readonly interventions: Readonly<Record<string, z.ZodMiniType>>;
  readonly events: Readonly<Record<string, EventKind>>;
  readonly causes: Readonly<Record<string, Cause>>;
  readonly counters: readonly string[];
  /** Rules that span stages, such as a limit on memory for all writers together. */
  validate?(scenario: Scenario<Settings>): Problem[];
  /** Without one, it ignores triggers. */
  flightPlan?(settings: Settings): FlightPlan | undefined;
  /** Says so if a setting keeps its reader slower than the workload, which no amount of room can mend. */
  overload?(scenario: Scenario<Settings>): Overload | undefined;
  createAdapter(host: BufferHost<Settings>): BufferAdapter;
}

/** The validated interventions of a table, as a union that a `switch` on `action` can narrow. */
export type InterventionOf<Table extends Record<string, z.ZodMiniType>> = {
  [Action in keyof Table]: { atMs: number; action: Action } & z.output<Table[Action]>;
}[keyof Table];
