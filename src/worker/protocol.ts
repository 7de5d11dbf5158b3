import type { Playback } from '../content/types';
import type { SeriesKey } from '../pipeline/run/history';
import type { Problem } from '../pipeline/scenario/input-error';
import type { RunEvent } from '../pipeline/events/journal';
import type { Roster } from '../pipeline/stages/roster';
import type { BufferSettings, Scenario } from '../pipeline/scenario/scenario';
import type { Position } from '../pipeline/run/position';
import type { Cause, EventGroup, EventKind } from '../pipeline/events/vocabulary';
import { KIB } from '../units';

/** What passes between the page and the worker. */

/** What stays the same throughout a run. Frames refer to its lists by index. */
export interface RunInfo<Buffer = BufferSettings> {
  scenario: Scenario<Buffer>;
  roster: Roster;
  durationNs: number;
  eventKinds: readonly EventKind[];
  causes: readonly Cause[];
  series: readonly SeriesKey[];
  /** How many sets of BufferStats there are. */
  bufferCount: number;
  /** The workload's time is cut into this many buckets on the timeline, and sampled this many times for charts. */
  bucketCount: number;
  sampleCount: number;
}

export type LoadResult = { ok: true; infos: RunInfo[] } | { ok: false; message: string; problems: readonly Problem[] };

export interface RecordId {
  writer: number;
  number: number;
}

/**
 * What can be inspected, by type. Each view adds its own in its `tables.ts`. URLs store a selection, so these names
 * stay as they are, and a view must bear with any numbers in them.
 */
export interface Subjects {
  record: RecordId;
}

export type Subject = { [Type in keyof Subjects]: { type: Type } & Subjects[Type] }[keyof Subjects];

export type SubjectOf<Type extends keyof Subjects> = Extract<Subject, { type: Type }>;

/** Zooming stops at this much of a buffer: four chunks of the usual size. */
export const NARROWEST_WINDOW_BYTES = 16 * KIB;

export const HEX_ROW_BYTES = 16;

/** What a scene wants to draw, so that the worker sends no more than fits. */
export interface SceneRequest {
  /** The scene's kind: a buffer's, or `link`. */
  kind: string;
  view: string;
  widthPx: number;
  heightPx: number;
  /** The scene's own, such as its zoom. `buffer` is the index of the one whose BufferStats are shown. */
  options: Readonly<Record<string, number | undefined>>;
  selection: Subject | undefined;
  /** The record to keep highlighted, wherever it is. */
  followed: RecordId | undefined;
  /** Parts that a lesson has not introduced, and that the scene leaves out if it can. */
  hides?: readonly string[];
}

/** The next beat with an event of this group, or of this name. */
export type EventTarget = { group: EventGroup } | { event: string };

export type Move =
  | { type: 'seek'; to: Position }
  | { type: 'step'; direction: 1 | -1 }
  | { type: 'skip'; to: EventTarget }
  /** Gives up a long move, and stays where it got to. */
  | { type: 'halt' };

export interface FrameRequest {
  /** Undefined while paused. */
  play: (Playback & { elapsedMs: number }) | undefined;
  scenes: (SceneRequest | undefined)[];
  /** Plays all of `elapsedMs`, however long that takes. It is for a worker that no control waits on. */
  isUnhurried?: boolean;
}

export interface PlayerStatus {
  position: Position;
  /** The move that ended in this frame, if any. A skip that found nothing is `missed`, and goes back. */
  arrival: Move['type'] | 'missed' | undefined;
  /** How far a long move has got, from 0 to 1, or undefined when there is none. */
  progress: number | undefined;
  isEnded: boolean;
  /** The simulation cannot keep up with the speed asked for. */
  isLagging: boolean;
  /** There are still checkpoints to prepare. */
  isPreparing: boolean;
}

export interface Frame extends PlayerStatus {
  buffer: ArrayBuffer;
  /** Where each lane's tables end, in numbers. */
  laneEnds: number[];
}

export interface Fact {
  label: string;
  value: string;
  opens?: Subject;
  isLoss?: boolean;
}

export type InspectionSection =
  | { title: string; facts: Fact[] }
  | { title: string; columns: string[]; rows: { cells: string[]; opens?: Subject; isLoss?: boolean }[] }
  | { title: string; text: string; isLoss?: boolean };

/** The events that make up something's history: those of its writer, if given, that have all these arguments. */
export interface HistoryQuery {
  writer?: number;
  args: Record<string, number>;
  /** Names of events that would only crowd it. */
  omits?: string[];
  /** No earlier record of the writer has to do with it, so a replay may start there. */
  firstRecord?: number;
}

export interface Inspection {
  title: string;
  /** Gives the title its hue. */
  writer?: number;
  sections: InspectionSection[];
  history?: HistoryQuery;
}

export interface ByteSpan {
  /** From the start of the region, like the page's. */
  offset: number;
  length: number;
  label: string;
  role: 'header' | 'length' | 'payload' | 'padding' | 'unused' | 'loss';
  writer?: number;
  opens?: Subject;
}

/** A window on real bytes, with what each run of them means. Spans are in order and do not overlap. */
export interface BytePage {
  title: string;
  regionBytes: number;
  offset: number;
  bytes: Uint8Array;
  spans: ByteSpan[];
}

export interface BytesRequest {
  options: SceneRequest['options'];
  selection: Subject | undefined;
  /** A multiple of HEX_ROW_BYTES. Undefined asks for the selection or, without one, the latest write. */
  offset: number | undefined;
  lengthBytes: number;
}

/** What a replay of the whole run found, so far. It does not depend on the playhead. */
export interface Replayed {
  /** From 0 to 1, or undefined once it is complete. */
  progress: number | undefined;
  events: RunEvent[];
}

export interface RecordStory extends Replayed {
  written?: { at: Position; sizeBytes: number };
  leftBuffer?: Position;
  delivered?: { at: Position; isUsable: boolean };
  lost?: {
    at: Position;
    cause: Cause;
    /** The other events of the beat that lost it. */
    alongside: RunEvent[];
    /** The latest read and the latest disturbance before the loss, and the first read after it. */
    readBefore?: RunEvent;
    controlBefore?: RunEvent;
    readAfter?: RunEvent;
  };
}
