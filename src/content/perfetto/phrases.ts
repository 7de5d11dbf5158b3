import type {
  AbiViolation,
  FragmentLoss,
  IgnoreReason,
  Obstacle,
  RemovalCause,
} from '../../buffers/perfetto/central/central-buffer';
import type { FlushReason } from '../../buffers/perfetto/session-listener';
import type { ConsumerRequest } from '../../pipeline/perfetto/vocabulary';

/** Words for the model's codes. Content may import only types, so each table's type keeps it complete. */
type Phrases<Code extends number> = Record<Code, string> & Record<number, string>;

export const FLAG_NAMES = { 1: 'FROM_PREV', 2: 'TO_NEXT', 4: 'NEEDS_PATCH' } as const;

/** The bits of `previous_packet_dropped`, with Perfetto's names less their `DATA_LOSS_` prefix. */
export const LOSS_REASONS: Record<number, { name: string; meaning: string }> = {
  1: { name: 'PRESENT', meaning: 'something before it may be missing' },
  2: { name: 'READ_GAP', meaning: 'a chunk id was skipped' },
  4: { name: 'CHUNK_CORRUPTED', meaning: 'a chunk could not be decoded' },
  8: { name: 'ORPHAN_CONTINUATION', meaning: 'a fragment had no beginning' },
  16: { name: 'REASSEMBLY_GAP', meaning: 'a chunk was missing within a packet' },
  32: { name: 'REASSEMBLY_BROKEN_CHAIN', meaning: 'a packet was not continued' },
  64: { name: 'OVERWRITE', meaning: 'packets were overwritten' },
  128: { name: 'WRITER_ABORT', meaning: 'the writer gave up on a packet' },
  256: { name: 'SMB_FULL', meaning: 'shared memory was full' },
};

/** Each follows a chunk's name. */
export const OBSTACLES: Phrases<Obstacle> = {
  0: 'can be read',
  1: 'still needs a patch',
  2: 'is missing',
  3: 'is only a scraped copy',
  4: 'has not arrived yet',
  5: 'does not continue it',
  6: 'holds a drop marker or a corrupt piece',
};

/** Each follows "Reading leaves writer B at B·7: ". */
export const BLOCKAGES: Phrases<Obstacle> = {
  0: 'nothing is left',
  1: 'a patch is still to come',
  2: 'a chunk id is missing',
  3: 'a scraped copy awaits its real commit',
  4: 'the rest of a packet has not arrived',
  5: 'the next chunk does not continue its packet',
  6: 'a piece of a packet is invalid',
};

export const VIOLATIONS: Phrases<AbiViolation> = {
  0: 'is larger than the whole buffer, and is refused',
  1: 'came again with another size, and is refused',
  2: 'came again with less in it, and is refused',
  3: 'came again without a flag that it had, and is refused',
  4: 'came again after its successor was read, and is refused',
  5: 'has a fragment with an impossible length; the rest of it is given up',
  6: 'has fewer fragments than its header says',
};

export const IGNORED_RECOMMITS: Phrases<IgnoreReason> = {
  0: 'with nothing new, so the buffer ignores it',
  1: 'with nothing new, but its copy now counts as complete',
  2: 'but its copy was read past its end, so the buffer ignores it',
};

export const RELEASES: Phrases<RemovalCause> = {
  0: 'has nothing unread, so its space is reused at no loss',
  1: 'is overwritten',
  2: 'is finished with, and becomes padding',
  3: 'gives up its old place',
};

export const SKIPS: Phrases<FragmentLoss> = {
  0: 'begins with the end of a packet whose start is gone. That orphan is skipped',
  1: 'cannot be decoded any further, so the rest of it is skipped',
  2: 'ends in a drop marker, which is skipped',
  3: 'has a piece of a packet that cannot be completed. It is skipped',
  4: 'loses fragments to an overwrite',
};

export const FLUSHES: Phrases<FlushReason> = {
  0: 'A flush',
  1: 'The periodic flush',
  2: 'The flush before the file write',
  3: 'The flush before the stop',
  4: 'The flush for the snapshot',
};

export const REQUESTS: Phrases<ConsumerRequest> = { 0: 'a flush', 1: 'a read', 2: 'a snapshot', 3: 'a stop' };
