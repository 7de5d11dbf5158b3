import type { SPSC_CAUSES, SpscCounter } from '../../pipeline/spsc/vocabulary';
import type { CauseText, CounterText } from '../types';

const MORE_ROOM = 'Make the rings larger, or read more often.';
const NO_ACTION = 'Nothing to do.';

export const causes: Record<keyof typeof SPSC_CAUSES, CauseText> = {
  ring_full: {
    label: 'dropped, ring full',
    explanation:
      'The writer’s own ring had too little free space. The ring never overwrites and never waits, so the newest ' +
      'record goes. Space in the other writers’ rings is no help.',
    remedy: `${MORE_ROOM} Each ring is rounded down to a power of two, so small increases may change nothing.`,
  },
  no_room_for_summary: {
    label: 'dropped, summary pending',
    explanation:
      'The record would have fitted alone. But after a drop, the next record must bring a 56-byte drop summary in ' +
      'the same reservation, and the two did not fit together.',
    remedy: `Prevent the first drop. ${MORE_ROOM}`,
  },
  larger_than_ring: {
    label: 'dropped, larger than a ring',
    explanation: 'A record takes one reservation, and this one was larger than the writer’s whole ring.',
    remedy: 'Raise the total size until each writer’s share holds the largest record, or write smaller records.',
  },
  drained: {
    label: 'drained unread',
    explanation:
      'Drain moved the read pointer up to the write pointer, past committed records. No drop summary tells of them.',
    remedy: 'Read before a Drain or a Rewind.',
  },
  manual_mode: {
    label: 'ignored in manual mode',
    explanation: 'In manual mode only your calls touch the ring, so the workload’s records go nowhere.',
    remedy: 'Set the mode to ktrace.',
  },
};

export const counters: Record<SpscCounter, CounterText> = {
  records_dropped: {
    unit: 'records',
    counts: 'Records that found no room in their ring: all that the writers have ever tallied.',
    meansLoss: 'yes',
    remedy: MORE_ROOM,
  },
  bytes_dropped: {
    unit: 'bytes',
    counts: 'The size of the dropped records, without the summaries that they would have carried.',
    meansLoss: 'yes',
    remedy: MORE_ROOM,
  },
  'drop_stats.num_records': {
    unit: 'records',
    counts:
      'The drops that the trace admits to: the sum of num_records over the summaries read. It falls short of ' +
      'records_dropped while a summary is pending, and for good if one is drained or does not fit at Stop.',
    meansLoss: 'yes',
    remedy: MORE_ROOM,
  },
  'drop_stats.num_bytes': {
    unit: 'bytes',
    counts: 'The sum of num_bytes over the drop summaries read.',
    meansLoss: 'yes',
    remedy: MORE_ROOM,
  },
  bytes_drained: {
    unit: 'bytes',
    counts: 'Committed bytes that Drain discarded.',
    meansLoss: 'yes',
    remedy: causes.drained.remedy,
  },
  commits: { unit: 'commits', counts: 'Reservations committed.', meansLoss: 'no', remedy: NO_ACTION },
  reservations_split: {
    unit: 'reservations',
    counts: 'Reservations that ran past the end of storage, and so came as two regions.',
    meansLoss: 'no',
    remedy: 'Nothing to do: a split wastes no space.',
  },
  copies_failed: {
    unit: 'copies',
    counts: 'Reads that ended because a copy failed. Each consumed nothing.',
    meansLoss: 'maybe',
    remedy: 'Read again soon. The bytes are safe, but the ring stays full meanwhile.',
  },
  next_id: {
    unit: 'IDs',
    counts: 'The region header’s next ID, which is also how many have been claimed.',
    meansLoss: 'no',
    remedy: NO_ACTION,
  },
  blob_head: {
    unit: 'bytes',
    counts: 'The region header’s offset of the lowest blob. It starts at the end of the region and falls.',
    meansLoss: 'no',
    remedy: NO_ACTION,
    isGauge: true,
  },
  remaining_bytes: {
    unit: 'bytes',
    counts: 'The gap between the index and the blobs, or 0 if the header is invalid. A name takes its length plus 8.',
    meansLoss: 'no',
    remedy: 'Nothing is ever freed, so size the region for every name that the trace will use.',
    isGauge: true,
  },
  names_inlined: {
    unit: 'records',
    counts: 'Records given their name in full, because Allocate failed. They fill the ring faster.',
    meansLoss: 'no',
    remedy: 'Make the name region larger, or keep changing values out of names.',
  },
  names_unresolved: {
    unit: 'records',
    counts: 'Records that were read, but are unusable because GetBlob failed for their name.',
    meansLoss: 'yes',
    remedy: 'Let clients add entries only through the kernel, so that they cannot damage the region.',
  },
};

export const glossary: Record<string, string> = {
  reservation:
    'Room that Reserve promises to the writer. No pointer moves until Commit, so the reader cannot see what is in it.',
  Commit: 'Moves the write pointer over a reservation, making all of its bytes visible at once.',
  pointer:
    'A 32-bit count of every byte ever committed (write) or consumed (read). It wraps at 2³², not at the end of the ' +
    'ring; its offset in storage is the count modulo the ring’s size.',
  Drain: 'Sets the read pointer to the write pointer, discarding what is committed without erasing it.',
  Rewind: 'ktrace’s reset: it drains every ring and forgets the drop tallies.',
  'drop summary':
    'A 56-byte drop_stats event that says how many records and bytes a writer dropped, and when. It goes in ahead of ' +
    'the next record that fits.',
  tally: 'A writer’s count of the records it has dropped since its last drop summary.',
  ktrace:
    'Zircon’s kernel tracer. It gives each CPU an SpscBuffer: a ring for a single producer and a single consumer.',
  intern: 'To store a name once and send only its ID from then on.',
  blob: 'A string of bytes in the name region. Blobs are packed from the end of the region downward.',
  'index entry': 'A blob’s size and offset, in 8 bytes. All zeros means that the ID is claimed but not yet published.',
  take_error:
    'Asks an IterableView whether its walk reached the end or failed. The view asserts if it is destroyed unasked.',
};
