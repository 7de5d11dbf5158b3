import { indexByName } from '../../buffers/index-by-name';
import { defineEvents, defineCauses } from '../events/vocabulary';

/**
 * An event's writer owns its `chunkId`, and its record range is what that chunk or packet holds. `offset` and
 * `sizeBytes` are those of a record in the ring of `buffer`; an offset is -1 where there is none. `page` is in the shared
 * memory of `producer`. `flags` are `ChunkFlag` bits, and each `reason` is of the type named beside it.
 */
export const IN_RING = ['buffer', 'chunkId', 'offset', 'sizeBytes'] as const;
export const IN_PAGE = ['producer', 'page', 'chunkId'] as const;
const COPIED = [...IN_RING, 'producer', 'page', 'flags'] as const;
const DISPLACED = [...IN_RING, 'byWriter', 'byChunkId', 'lostCount'] as const;

export const ConsumerRequest = { FLUSH: 0, READ: 1, SNAPSHOT: 2, STOP: 3 } as const;
export type ConsumerRequest = (typeof ConsumerRequest)[keyof typeof ConsumerRequest];

export const PERFETTO_EVENTS = defineEvents({
  // Writers and shared memory.
  /** A packet is finished, and ends in this chunk. A heavy workload leaves these out. */
  packet_written: { group: 'write', prominence: 'minor', args: [...IN_PAGE, 'sizeBytes'] },
  /** A packet larger than a chunk has been written up to `writtenBytes`. */
  packet_growing: { group: 'write', prominence: 'minor', args: [...IN_PAGE, 'sizeBytes', 'writtenBytes'] },
  chunk_taken: { group: 'write', prominence: 'minor', args: [...IN_PAGE, 'flags', 'freePages'] },
  chunk_returned: { group: 'write', prominence: 'minor', args: [...IN_PAGE, 'flags', 'fragmentCount'] },
  request_sent: { group: 'write', prominence: 'minor', args: ['producer', 'chunkCount', 'patchCount'] },
  /** With `withinPacket`, chunk `chunkId` got the drop marker. */
  shared_memory_full: { group: 'loss', prominence: 'major', args: ['producer', 'chunkId', 'withinPacket'] },
  dropping_ended: { group: 'write', prominence: 'normal', args: ['producer'] },
  writer_stalled: { group: 'write', prominence: 'major', args: ['producer'] },
  writer_resumed: { group: 'write', prominence: 'normal', args: ['producer', 'stalledNs', 'gaveUp'] },
  backlog_full: { group: 'loss', prominence: 'normal', args: ['producer', 'backlogRecords'] },
  process_aborted: { group: 'loss', prominence: 'major', args: ['producer'] },
  sizes_changed: { group: 'control', prominence: 'major', args: ['producer', 'sizeBytes', 'pageBytes'] },

  // Into the central buffer.
  /** `how` is a set of `Stored` bits. */
  chunk_committed: { group: 'write', prominence: 'normal', args: [...COPIED, 'how'] },
  chunk_scraped: { group: 'write', prominence: 'normal', args: [...COPIED, 'how'] },
  chunk_rewritten: { group: 'write', prominence: 'normal', args: [...COPIED, 'complete'] },
  chunk_out_of_order: { group: 'write', prominence: 'major', args: IN_RING },
  /** `reason`: IgnoreReason. */
  recommit_ignored: { group: 'write', prominence: 'minor', args: [...IN_RING, 'reason'] },
  chunk_relocated: { group: 'write', prominence: 'major', args: [...IN_RING, 'fromOffset'] },
  /** `offset` is where the cursor was, and the chunk is the one being stored. */
  wrapped: {
    group: 'wrap',
    prominence: 'major',
    mark: 'wrap',
    args: ['buffer', 'chunkId', 'offset', 'tailBytes', 'wrapCount'],
  },
  padding_written: { group: 'write', prominence: 'minor', args: ['buffer', 'offset', 'sizeBytes'] },
  padding_cleared: { group: 'write', prominence: 'minor', args: ['buffer', 'offset', 'sizeBytes'] },
  chunk_overwritten: { group: 'loss', prominence: 'major', args: DISPLACED },
  /** An unread chunk was overwritten, but no packet was lost by it. `hasOriginal` if it is still in shared memory. */
  copy_overwritten: { group: 'write', prominence: 'normal', args: [...DISPLACED, 'hasOriginal'] },
  /** A chunk with nothing unread has gone. `reason`: RemovalCause. */
  chunk_released: { group: 'write', prominence: 'minor', args: [...IN_RING, 'reason'] },
  buffer_sealed: { group: 'loss', prominence: 'major', args: ['buffer'] },
  /** `offset` is -1. `reason`: DiscardReason. */
  chunk_discarded: { group: 'loss', prominence: 'major', args: [...IN_RING, 'producer', 'page', 'reason'] },
  /** V2 turned away a chunk whose packets are already accounted for. */
  repeat_discarded: { group: 'write', prominence: 'normal', args: [...IN_RING, 'producer', 'page'] },
  /** `reason`: AbiViolation. */
  abi_violation: { group: 'loss', prominence: 'major', args: [...IN_RING, 'reason'] },
  drop_marker_seen: { group: 'loss', prominence: 'normal', args: IN_RING },

  // Patches.
  patch_applied: { group: 'patch', prominence: 'normal', args: [...IN_RING, 'patchCount'] },
  /** `reason`: PatchFailure. */
  patch_failed: { group: 'patch', prominence: 'major', args: [...IN_RING, 'reason'] },
  patch_lost: { group: 'patch', prominence: 'major', args: IN_RING },
  patched_directly: { group: 'patch', prominence: 'minor', args: IN_PAGE },

  // Reading.
  read_started: { group: 'read', prominence: 'major', mark: 'read', args: ['unreadBytes', 'isLast'] },
  /** The chunk is where the first of the packets began. */
  packets_read: { group: 'read', prominence: 'minor', args: [...IN_RING, 'packetCount'] },
  chunk_read: { group: 'read', prominence: 'normal', args: IN_RING },
  /** The readahead that began in `firstChunkId` examines this chunk. Its outcome follows in the same beat. */
  readahead_hop: { group: 'readahead', prominence: 'minor', args: [...IN_RING, 'fromOffset', 'firstChunkId'] },
  readahead_succeeded: {
    group: 'readahead',
    prominence: 'major',
    args: [...IN_RING, 'lastChunkId', 'lastOffset', 'packetBytes', 'evicting'],
  },
  /** `lastChunkId` is the chunk at fault. `reason`: Obstacle. */
  readahead_failed: {
    group: 'readahead',
    prominence: 'major',
    args: [...IN_RING, 'lastChunkId', 'lastOffset', 'reason', 'evicting'],
  },
  /** `reason`: Obstacle. */
  sequence_blocked: { group: 'read', prominence: 'normal', args: [...IN_RING, 'reason'] },
  /** `reason`: FragmentLoss. */
  fragments_skipped: { group: 'read', prominence: 'normal', args: [...IN_RING, 'reason', 'fragmentCount'] },
  /** V2. `reason`: one DataLoss bit. */
  loss_reason_raised: { group: 'read', prominence: 'minor', args: [...IN_RING, 'reason'] },
  /** With `passedValidation`, the service sent the wrong bytes on. */
  packet_garbled: { group: 'loss', prominence: 'major', args: [...IN_RING, 'passedValidation'] },
  /** The writer's packets are unusable from this one on. */
  state_lost: { group: 'loss', prominence: 'major', args: [] },
  state_restored: { group: 'read', prominence: 'major', args: [] },
  read_paused: { group: 'read', prominence: 'minor', args: [] },
  read_finished: { group: 'read', prominence: 'normal', args: ['packetCount', 'sizeBytes', 'batchCount'] },
  file_limit_reached: { group: 'loss', prominence: 'major', args: ['fileBytes'] },

  // The session. Each `reason` is a FlushReason, and each `request` a ConsumerRequest.
  flush_started: { group: 'control', prominence: 'normal', args: ['reason', 'producersAsked'] },
  flush_finished: { group: 'control', prominence: 'normal', args: ['reason'] },
  flush_timed_out: { group: 'control', prominence: 'major', args: ['reason', 'producersUnanswered'] },
  scraped: { group: 'control', prominence: 'major', args: ['producer', 'chunkCount', 'outOfOrderCount'] },
  snapshot_taken: { group: 'control', prominence: 'major', args: ['packetCount', 'sizeBytes'] },
  state_cleared: { group: 'control', prominence: 'normal', args: [] },
  stop_started: { group: 'control', prominence: 'normal', args: [] },
  session_ended: { group: 'control', prominence: 'major', args: ['producersUnanswered'] },

  // Interventions.
  consumer_asked: { group: 'control', prominence: 'normal', args: ['request'] },
  read_withheld: { group: 'control', prominence: 'major', args: [] },
  request_refused: { group: 'control', prominence: 'major', args: ['request'] },
  reader_stalled: { group: 'control', prominence: 'major', args: ['durationNs'] },
  reader_resumed: { group: 'control', prominence: 'normal', args: [] },
  service_stalled: { group: 'control', prominence: 'major', args: ['durationNs'] },
  service_resumed: { group: 'control', prominence: 'normal', args: ['messageCount'] },
  patch_loss_armed: { group: 'control', prominence: 'normal', args: [] },
  corruption_armed: { group: 'control', prominence: 'normal', args: [] },
  chunk_corrupted: { group: 'loss', prominence: 'major', args: [...IN_PAGE, 'fragmentIndex'] },
  /** `page` is -1 if it held no chunk. */
  writer_killed: { group: 'control', prominence: 'major', args: [...IN_PAGE, 'withinPacket'] },
});

const ACCIDENT = { stage: 'buffer', intended: false } as const;

export const PERFETTO_CAUSES = defineCauses({
  overwritten: ACCIDENT,
  discarded: ACCIDENT,
  shared_memory_full: ACCIDENT,
  dropped_mid_packet: ACCIDENT,
  backlog_full: ACCIDENT,
  patch_lost: ACCIDENT,
  corrupted: ACCIDENT,
  chunk_rejected: ACCIDENT,
  out_of_order: ACCIDENT,
  writer_killed: ACCIDENT,
  process_aborted: ACCIDENT,
  stuck_behind_patch: ACCIDENT,
  stuck_behind_gap: ACCIDENT,
  left_in_shared_memory: ACCIDENT,
  unfinished_at_stop: ACCIDENT,
  over_file_limit: ACCIDENT,
  file_closed: ACCIDENT,
  session_stopped: { stage: 'buffer', intended: true },
  never_asked_for: { stage: 'buffer', intended: true },
});

/** The first four are fields of Perfetto's `TraceStats`. No real trace has the others. */
export const PERFETTO_COUNTERS = [
  'invalid_packets',
  'flushes_requested',
  'flushes_succeeded',
  'flushes_failed',
  'shared_memory_used',
  'writer_stalls',
  'chunks_scraped',
  'file_bytes',
] as const;

export type PerfettoCounter = (typeof PERFETTO_COUNTERS)[number];

export const Counter = indexByName(PERFETTO_COUNTERS);
