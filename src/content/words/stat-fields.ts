import type { StatField } from '../../buffers/buffer-stats';
import { contentOf } from '../catalogue/buffers';
import type { CounterText } from '../types';

const NOTHING_TO_DO = 'Nothing to do.';

export const STAT_TEXTS: Record<StatField, CounterText> = {
  chunks_overwritten: {
    unit: 'chunks',
    counts: 'Chunks whose space was reused while they still held something unread.',
    meansLoss: 'yes',
    remedy:
      'Read more often, or make the buffer larger. If you only want the latest data, this is the ring doing its job.',
  },
  bytes_overwritten: {
    unit: 'bytes',
    counts: 'The size of the overwritten chunks: whole records with their headers, however little was left unread.',
    meansLoss: 'yes',
    remedy: 'Add about this much to the buffer, or read it more often.',
  },
  chunks_discarded: {
    unit: 'chunks',
    counts: 'Chunks turned away by a discard buffer that once filled. V2 also counts chunks that arrive too late.',
    meansLoss: 'yes',
    remedy: 'Make the buffer large enough for the whole trace. Reading does not reopen a discard buffer.',
  },
  trace_writer_packet_loss: {
    unit: 'episodes',
    counts: 'Drop markers: a writer ran out of shared memory in mid-packet. One marker can stand for many packets.',
    meansLoss: 'yes',
    remedy: 'Give the producer more shared memory, or let its writers stall. Drops between packets never show here.',
  },
  patches_failed: {
    unit: 'calls',
    counts: 'Patch calls that could not be applied, mostly because the chunk had already been overwritten.',
    meansLoss: 'yes',
    remedy: 'Make the buffer larger, or the packets smaller and quicker to write.',
  },
  abi_violations: {
    unit: 'violations',
    counts: 'Chunks or fragments that break the format, such as a length that runs past the end of its chunk.',
    meansLoss: 'yes',
    remedy: 'No setting mends this. Look for a bug or memory corruption in the producer.',
  },
  buffer_size: {
    unit: 'bytes',
    counts: 'The capacity of the buffer.',
    meansLoss: 'no',
    remedy: 'Aim for the write rate times the longest time between reads, with room for bursts.',
    isGauge: true,
  },
  bytes_written: {
    unit: 'bytes',
    counts: 'The space taken by accepted chunks, headers included. In V1 a part-filled chunk counts in full.',
    meansLoss: 'no',
    remedy: 'Its rate is the one to size a buffer by.',
  },
  chunks_written: {
    unit: 'chunks',
    counts: 'Chunks that were given a place in the buffer.',
    meansLoss: 'no',
    remedy: NOTHING_TO_DO,
  },
  write_wrap_count: {
    unit: 'wraps',
    counts: 'Times that the write cursor reached the end and went back to the start.',
    meansLoss: 'no',
    remedy: 'A wrap is harmless if the reader keeps ahead of it. Look at chunks_overwritten to tell.',
  },
  chunks_rewritten: {
    unit: 'chunks',
    counts: 'Chunks that were scraped while unfinished, then replaced in place by a fuller copy.',
    meansLoss: 'no',
    remedy: 'It is normal after a flush.',
  },
  chunks_committed_out_of_order: {
    unit: 'chunks',
    counts: 'Chunks that arrived after a later chunk of the same writer.',
    meansLoss: 'no',
    remedy: 'It is normal with scraping, which goes by page and not by chunk id.',
  },
  chunks_relocated: {
    unit: 'chunks',
    counts:
      'V2 only: scraped chunks, already read, whose finished copy went to the write cursor to keep it safe longer.',
    meansLoss: 'no',
    remedy: NOTHING_TO_DO,
  },
  patches_succeeded: {
    unit: 'patches',
    counts: 'Length fields that were filled in after their chunk had left the writer.',
    meansLoss: 'no',
    remedy: 'It is normal when packets span chunks.',
  },
  padding_bytes_written: {
    unit: 'bytes',
    counts: 'Filler: the tail that was too short for a chunk at a wrap, and the rest of a partly covered record.',
    meansLoss: 'no',
    remedy: NOTHING_TO_DO,
  },
  padding_bytes_cleared: {
    unit: 'bytes',
    counts: 'Filler whose space has been used again. V2 counts chunks that were read as filler too.',
    meansLoss: 'no',
    remedy: NOTHING_TO_DO,
  },
  bytes_read: {
    unit: 'bytes',
    counts: 'The size of the chunks that were read to their end.',
    meansLoss: 'no',
    remedy: 'It can stay below bytes_written with nothing lost, since an unfinished chunk is not counted.',
  },
  chunks_read: {
    unit: 'chunks',
    counts: 'Chunks that were read to their end.',
    meansLoss: 'no',
    remedy: 'If it falls far behind chunks_written, read more often.',
  },
  readaheads_succeeded: {
    unit: 'packets',
    counts: 'Packets that spanned several chunks and were put back together.',
    meansLoss: 'no',
    remedy: NOTHING_TO_DO,
  },
  readaheads_failed: {
    unit: 'attempts',
    counts: 'Times that the reader looked for the rest of a packet, and it was missing or waiting for a patch.',
    meansLoss: 'maybe',
    remedy: 'A few are normal: the next read tries again. Worry only if a writer’s packets stop arriving.',
  },
};

export const STAT_GROUPS: readonly { title: string; fields: readonly StatField[] }[] = [
  {
    title: 'Loss',
    fields: [
      'chunks_overwritten',
      'bytes_overwritten',
      'chunks_discarded',
      'trace_writer_packet_loss',
      'patches_failed',
      'abi_violations',
    ],
  },
  {
    title: 'Writing',
    fields: [
      'buffer_size',
      'bytes_written',
      'chunks_written',
      'write_wrap_count',
      'chunks_rewritten',
      'chunks_committed_out_of_order',
      'chunks_relocated',
      'patches_succeeded',
      'padding_bytes_written',
      'padding_bytes_cleared',
    ],
  },
  { title: 'Reading', fields: ['bytes_read', 'chunks_read', 'readaheads_succeeded', 'readaheads_failed'] },
];

const TRUTH_TEXTS: Record<string, CounterText> = {
  utilisation: {
    unit: 'share',
    counts:
      'How much of the buffer holds something unread. It is measured on the records, not worked out from counters.',
    meansLoss: 'maybe',
    remedy: 'Loss starts as it nears 100%. A real trace hides the peaks, as its statistics follow each read.',
    isGauge: true,
  },
  produced: { unit: 'records', counts: 'Records that the workload offered.', meansLoss: 'no', remedy: NOTHING_TO_DO },
  delivered: { unit: 'records', counts: 'Records that reached the sink.', meansLoss: 'no', remedy: NOTHING_TO_DO },
  held: {
    unit: 'records',
    counts: 'Records that are somewhere between their writer and the sink, and can still arrive.',
    meansLoss: 'no',
    remedy: 'If it only grows, the reader is too slow or absent.',
    isGauge: true,
  },
  lost: {
    unit: 'records',
    counts: 'Records lost by accident, by the simulation’s own ledger. The real counters miss some of these.',
    meansLoss: 'yes',
    remedy: 'Choose a loss on the pipeline or the timeline to see its cause.',
  },
  shed: {
    unit: 'records',
    counts: 'Records dropped on purpose, such as by sampling.',
    meansLoss: 'no',
    remedy: 'Keep a larger share if you need more of them.',
  },
};

/** What a BufferStats field, a buffer's own counter or a figure of the ledger means. Undefined if it is none here. */
export function counterTextOf(bufferKind: string, name: string): CounterText | undefined {
  const { counters, statMeanings } = contentOf(bufferKind);
  if (Object.hasOwn(STAT_TEXTS, name)) {
    const text = STAT_TEXTS[name as StatField];
    return { ...text, counts: statMeanings?.[name as StatField] ?? text.counts };
  }
  return [TRUTH_TEXTS, counters].find((table) => Object.hasOwn(table, name))?.[name];
}
