import type { StatCounters } from '../../buffer-stats';

type ValueOf<T> = T[keyof T];

/** A sequence is a (producer, writer) pair. Packed like this, its numeric order is V1's read order. */
export function sequenceOf(producer: number, writer: number): number {
  return ((producer << 16) | writer) >>> 0;
}

export function producerOf(sequence: number): number {
  return sequence >>> 16;
}

export function writerOf(sequence: number): number {
  return sequence & 0xffff;
}

export const ChunkFlag = { FROM_PREV: 1, TO_NEXT: 2, NEEDS_PATCH: 4 } as const;

/** The bits of `previous_packet_dropped`. V1 only ever reports PRESENT, and only producers set SMB_FULL. */
export const DataLoss = {
  PRESENT: 1,
  READ_GAP: 2,
  CHUNK_CORRUPTED: 4,
  ORPHAN_CONTINUATION: 8,
  REASSEMBLY_GAP: 16,
  REASSEMBLY_BROKEN_CHAIN: 32,
  OVERWRITE: 64,
  WRITER_ABORT: 128,
  SMB_FULL: 256,
} as const;

/** The fragment length that means "the writer gave up on this packet": `ff ff ff 7f`. */
export const DROP_MARKER = 2 ** 28 - 1;
export const MAX_FRAGMENT_COUNT = 1023;
export const PATCH_BYTES = 4;

/** Bits that say how a chunk came to be stored. None is set for a complete chunk that arrives in order. */
export const Stored = { SCRAPED: 1, OUT_OF_ORDER: 2, READMITTED: 4, RELOCATED: 8 } as const;

export const IgnoreReason = {
  NOTHING_NEW: 0,
  /** V2: no new bytes, but the scraped copy now counts as complete. */
  ONLY_COMPLETED: 1,
  /** V1: more fragments were already taken from the held copy than it has. */
  OVERREAD: 2,
} as const;
export type IgnoreReason = ValueOf<typeof IgnoreReason>;

export const RemovalCause = {
  /** Its space was needed, and nothing in it was unread. */
  REUSED: 0,
  /** Its space was needed while some of it was unread. */
  OVERWRITTEN: 1,
  /** V2: a pass finished with it. */
  FREED: 2,
  /** V2: a fuller copy is about to be stored at the cursor. */
  RELOCATED: 3,
} as const;
export type RemovalCause = ValueOf<typeof RemovalCause>;

export const DiscardReason = {
  /** This commit found the discard buffer full, and sealed it. */
  SEALING: 0,
  SEALED: 1,
  /** V2, under either policy: the id is not after that of the sequence's last freed chunk. */
  STALE_ID: 2,
} as const;
export type DiscardReason = ValueOf<typeof DiscardReason>;

/** The commit is refused for every reason but INVALID_FRAGMENT and MISSING_FRAGMENT. */
export const AbiViolation = {
  OVERSIZED: 0,
  RECOMMIT_RESIZED: 1,
  RECOMMIT_SHRANK: 2,
  RECOMMIT_LOST_FLAG: 3,
  /** V1: reading has already moved on to the next chunk. */
  RECOMMIT_AFTER_NEXT_READ: 4,
  /** Found by V1 when reading, and by V2 when committing. */
  INVALID_FRAGMENT: 5,
  /** V2: the payload ends before `count` fragments. */
  MISSING_FRAGMENT: 6,
} as const;
export type AbiViolation = ValueOf<typeof AbiViolation>;

export const PatchFailure = { CHUNK_NOT_HELD: 0, OUT_OF_BOUNDS: 1 } as const;
export type PatchFailure = ValueOf<typeof PatchFailure>;

/** Why reading cannot go on in a sequence, or why a readahead failed. */
export const Obstacle = {
  NONE: 0,
  NEEDS_PATCH: 1,
  /** A chunk id is missing, and a later one is held. */
  HOLE: 2,
  /** A scraped chunk is waiting for its real commit. */
  INCOMPLETE: 3,
  /** The packet goes on in a chunk that has not arrived. */
  AWAITING_CHUNK: 4,
  /** The next chunk does not continue the packet. */
  BROKEN_CHAIN: 5,
  /** Readaheads only: a piece is corrupt or a drop marker. V1 moves neither readahead counter for this. */
  INVALID_PIECE: 6,
} as const;
export type Obstacle = ValueOf<typeof Obstacle>;

export const FragmentLoss = {
  /** It continues a packet whose start is gone. */
  ORPHAN: 0,
  /** The first of the run cannot be decoded, so the rest of the chunk is given up. */
  INVALID: 1,
  /** The first of the run is the drop marker, so the rest of the chunk is given up. */
  DROP_MARKER: 2,
  /** A sound piece of a packet that could not be put together. */
  BROKEN_STITCH: 3,
  /** Overwritten unread (V1) or evicted (V2). */
  OVERWRITTEN: 4,
} as const;
export type FragmentLoss = ValueOf<typeof FragmentLoss>;

/**
 * What a central buffer does, as it does it. `offset` is where a record's header starts in the ring and `sizeBytes` is
 * the whole record's size. Counts and flags are those left after the adjustment for scraping.
 *
 * Every non-empty fragment that is stored ends in a packet from `nextPacket` or in `fragmentsLost`. A report may come
 * in the middle of a change, so a listener must not call back into the buffer. Extend `SilentCentralListener`.
 */
export interface CentralBufferListener {
  /** `how` is a set of `Stored` bits. */
  chunkStored(
    sequence: number,
    chunkId: number,
    offset: number,
    sizeBytes: number,
    count: number,
    flags: number,
    how: number,
  ): void;
  chunkRewritten(
    sequence: number,
    chunkId: number,
    offset: number,
    sizeBytes: number,
    count: number,
    flags: number,
    complete: boolean,
  ): void;
  recommitIgnored(sequence: number, chunkId: number, offset: number, sizeBytes: number, reason: IgnoreReason): void;
  /** V2. Follows the `chunkRemoved` of the old copy and the `chunkStored` of the new one. */
  chunkRelocated(sequence: number, chunkId: number, fromOffset: number, toOffset: number, sizeBytes: number): void;
  chunkDiscarded(sequence: number, chunkId: number, sizeBytes: number, reason: DiscardReason): void;
  /** The chunk is no longer held. Its unread fragments have just been reported to `fragmentsLost`. */
  chunkRemoved(
    sequence: number,
    chunkId: number,
    offset: number,
    sizeBytes: number,
    cause: RemovalCause,
    complete: boolean,
  ): void;
  /** `chunks_read` moved. */
  chunkRead(sequence: number, chunkId: number, offset: number, sizeBytes: number): void;
  /** `chunks_overwritten` moved. In V2 the chunk may stay held, as evicting a packet drains later chunks too. */
  chunkOverwritten(sequence: number, chunkId: number, offset: number, sizeBytes: number): void;

  /** The cursor returned to 0 from `fromOffset`, which is the buffer's size after an exact fit. */
  wrapped(fromOffset: number): void;
  paddingWritten(offset: number, sizeBytes: number): void;
  paddingCleared(offset: number, sizeBytes: number): void;

  /** `offset` is that of the held copy, or -1 if there is none. */
  abiViolated(sequence: number, chunkId: number, offset: number, reason: AbiViolation): void;
  /** `trace_writer_packet_loss` moved: on reading in V1, and on committing in V2, where `offset` is -1. */
  dropMarkerSeen(sequence: number, chunkId: number, offset: number, fragmentIndex: number): void;

  patchApplied(
    sequence: number,
    chunkId: number,
    offset: number,
    sizeBytes: number,
    patchCount: number,
    more: boolean,
  ): void;
  /** `offset` is -1 if the chunk is not held. */
  patchFailed(sequence: number, chunkId: number, offset: number, reason: PatchFailure): void;

  /** Followed by a hop for each chunk examined, then by success or failure. Only V2 reads ahead while evicting. */
  readaheadStarted(sequence: number, chunkId: number, offset: number, evicting: boolean): void;
  readaheadHopped(sequence: number, chunkId: number, offset: number): void;
  readaheadSucceeded(sequence: number, firstChunkId: number, lastChunkId: number, packetBytes: number): void;
  /** `atChunkId` is the chunk at fault, which need not be held. */
  readaheadFailed(sequence: number, firstChunkId: number, atChunkId: number, reason: Obstacle): void;
  /** A pass left the sequence at this chunk, with something unread in it or behind it. */
  sequenceBlocked(sequence: number, chunkId: number, offset: number, reason: Obstacle): void;

  /**
   * `count` fragments from index `firstIndex` of the chunk were thrown away. The run may include empty fragments. If
   * the chunk is not `complete`, its writer may yet commit them again.
   */
  fragmentsLost(
    sequence: number,
    chunkId: number,
    offset: number,
    firstIndex: number,
    count: number,
    reason: FragmentLoss,
    complete: boolean,
  ): void;
  /** V2. `bit` is one `DataLoss` reason, which the sequence's next packet will carry. */
  lossRaised(sequence: number, chunkId: number, bit: number): void;
}

/** Filled in by `nextPacket`. The bytes are borrowed: they hold until the next call on the buffer. */
export class PacketView {
  sequence = 0;
  previousPacketDropped = 0;
  firstChunkId = 0;
  lastChunkId = 0;
  /** The index, in the first chunk, of the packet's first fragment. */
  fragmentIndex = 0;
  /** Where the first chunk's record starts in the ring. */
  recordOffset = 0;
  /** The ring itself for a whole packet, and a scratch array for a stitched one. */
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  length = 0;
}

/** FREED is V2's padding that was once a chunk, and still names it. */
export const RecordKind = { CHUNK: 1, PADDING: 2, FREED: 3 } as const;
export type RecordKind = ValueOf<typeof RecordKind>;

/** Filled in by `readRecord`. For plain padding, everything after `kind` is 0 or false. */
export class RecordView {
  offset = 0;
  sizeBytes = 0;
  kind: RecordKind = RecordKind.PADDING;
  sequence = 0;
  chunkId = 0;
  flags = 0;
  complete = false;
  count = 0;
  /** Fragments taken (V1, where it can pass `count`) or consumed (V2). */
  taken = 0;
  /** The patchable length: the whole body in V1, the valid fragments in V2. */
  usedBytes = 0;
  /** How much of `usedBytes` reading has passed. All of it once nothing is unread. */
  consumedBytes = 0;
  unread = false;
}

export interface FragmentInfo {
  /** Where its length header starts in the ring. */
  offset: number;
  headerBytes: number;
  /** 0 for a marker or a corrupt fragment, either of which ends the list. */
  lengthBytes: number;
  taken: boolean;
  kind: 'data' | 'marker' | 'corrupt';
}

export type CentralBufferVersion = 'v1' | 'v2';
export type FillPolicy = 'overwrite' | 'discard';

export interface CentralBufferConfig {
  version: CentralBufferVersion;
  /** V1 needs a multiple of 16. V2 rounds it up to a multiple of 4096. */
  sizeBytes: number;
  policy: FillPolicy;
}

/** Perfetto's `TraceBufferV1` or `TraceBufferV2`, as of v58.2. */
export interface CentralBuffer {
  readonly version: CentralBufferVersion;
  readonly policy: FillPolicy;
  readonly sizeBytes: number;
  /** The ring. Records lie back to back from 0 to `recordsEnd`; the rest has never been used. */
  readonly bytes: Uint8Array;
  readonly recordsEnd: number;
  readonly cursor: number;
  readonly sealed: boolean;
  readonly stats: StatCounters;
  /** The total size of the records of held chunks. V1 holds a chunk even after it is read. */
  readonly occupiedBytes: number;
  /** The total size of the records of chunks with something unread. */
  readonly unreadBytes: number;

  /**
   * Offers a chunk whose payload is `length` bytes of `source` from `start`. `count` and `flags` are the writer's.
   * Copying only part of `source` costs one short-lived view.
   */
  commit(
    sequence: number,
    chunkId: number,
    count: number,
    flags: number,
    complete: boolean,
    source: Uint8Array,
    start: number,
    length: number,
  ): void;
  /**
   * One patch call. `patches` holds `patchCount` pairs: an offset in the payload, then the four new bytes as a
   * little-endian integer. `more` says that further calls will follow.
   */
  patch(sequence: number, chunkId: number, patches: ArrayLike<number>, patchCount: number, more: boolean): boolean;

  /** Starts a pass. A commit or patch ends the one in progress. */
  beginPass(): void;
  /** Does just enough to deliver one more packet into `packet`. False when the pass is over. */
  nextPacket(packet: PacketView): boolean;
  /** A copy, read progress included, that can be read but refuses commits and patches. */
  clone(listener: CentralBufferListener): CentralBuffer;

  /** Describes the record at `offset`, or returns false at `recordsEnd`. The next is at `offset + record.sizeBytes`. */
  readRecord(offset: number, record: RecordView): boolean;
  /** The offset of a held chunk's record, or -1. */
  findChunk(sequence: number, chunkId: number): number;
  /** The fragments of the chunk, held or freed, whose record is at `offset`. */
  listFragments(offset: number): FragmentInfo[];
  /** What keeps the sequence's first unread fragment from being read now. NONE if nothing does, or there is none. */
  obstacleOf(sequence: number): Obstacle;
}
