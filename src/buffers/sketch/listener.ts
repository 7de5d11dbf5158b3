import type { Ring, SketchRecord } from './ring';

export type Refusal = 'stopped' | 'frozen' | 'too-large' | 'full' | 'behind-read';

/** Why a ring was ready. `rest` is a call that `keepReading` made. */
export const READ_REASONS = ['timer', 'watermark', 'flush', 'request', 'rest', 'drain'] as const;
export type ReadReason = (typeof READ_REASONS)[number];

export interface Read {
  ring: Ring;
  reason: ReadReason;
  recordCount: number;
  /** 0 without blocks. */
  blockCount: number;
  /** The batch limit made it leave something. */
  isCutShort: boolean;
  endsAtNs: number;
}

/** What a sketch reports. An `end` is a serial: the ring's records before it are meant, and are still there to see. */
export interface SketchListener {
  /** The record is now the ring's newest. */
  accepted?(ring: Ring, record: SketchRecord, hasWaited: boolean): void;
  refused?(ring: Ring, record: SketchRecord, refusal: Refusal): void;
  queued?(ring: Ring, record: SketchRecord): void;
  blockClosed?(ring: Ring, wasted: number): void;
  /** One record, or one block. */
  overwriting?(ring: Ring, end: number, newcomer: SketchRecord): void;
  /** All of the ring's records, and those that wait for it. */
  abandoning?(ring: Ring): void;
  copying?(ring: Ring): void;
  readStarting?(read: Read, end: number): void;
  readEnded?(read: Read): void;
}
