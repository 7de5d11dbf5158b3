import { defineCauses } from '../vocabulary';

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
});
