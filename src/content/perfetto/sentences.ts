import type { PERFETTO_EVENTS } from '../../pipeline/perfetto/vocabulary';
import type { PerfettoSettings } from '../../pipeline/perfetto/settings';
import { capitalise, formatBytes, formatCount, formatCountOf, formatNs } from '../words/format';
import type { Sentences, Telling } from '../types';
import {
  BLOCKAGES,
  FLUSHES,
  IGNORED_RECOMMITS,
  LOSS_REASONS,
  OBSTACLES,
  RELEASES,
  REQUESTS,
  SKIPS,
  VIOLATIONS,
} from './phrases';

type Told = Telling<PerfettoSettings>;

const FROM_PREV = 1;
const TO_NEXT = 2;
const NEEDS_PATCH = 4;
const READMITTED = 4;
const STALE_ID = 2;

/** Such as "B·7". */
export function chunkName(letter: string, chunkId: number): string {
  return `${letter}·${chunkId}`;
}

function chunk({ writer, args }: { writer: number; args: { chunkId: number } }, told: Told, id = args.chunkId): string {
  return chunkName(told.writer(writer), id);
}

function who({ writer }: { writer: number }, told: Told): string {
  return `Writer ${told.writer(writer)}`;
}

function bufferName({ args }: { args: { buffer: number } }, { scenario }: Told): string {
  const { buffers } = scenario.buffer;
  if (buffers.length > 1) return `buffer ${args.buffer}`;
  return buffers[0].policy === 'overwrite' ? 'the ring' : 'the buffer';
}

function processName({ args }: { args: { producer: number } }, { roster }: Told): string {
  return roster.processCount > 1 ? `Process ${args.producer}` : 'The process';
}

function destination({ scenario }: Told): string {
  return scenario.buffer.read.mode === 'file' ? 'the file' : 'the consumer';
}

function returnNote(flags: number): string {
  if ((flags & NEEDS_PATCH) !== 0) return ' Its last packet goes on, and a patch will fill in its length.';
  return (flags & TO_NEXT) !== 0 ? ' Its last packet goes on in the next chunk.' : '';
}

export const sentences: Sentences<typeof PERFETTO_EVENTS, PerfettoSettings> = {
  packet_written: (e, t) =>
    `${who(e, t)} writes a packet of ${formatBytes(e.args.sizeBytes)} into chunk ${chunk(e, t)}.`,
  packet_growing: (e, t) =>
    `${who(e, t)} is ${formatBytes(e.args.writtenBytes)} into a packet of ${formatBytes(e.args.sizeBytes)}, now in chunk ${chunk(e, t)}.`,
  chunk_taken: (e, t) =>
    `${who(e, t)} takes a free page as chunk ${chunk(e, t)}${(e.args.flags & FROM_PREV) !== 0 ? ', and goes on with its packet there' : ''}.`,
  chunk_returned: (e, t) => `${who(e, t)} returns chunk ${chunk(e, t)}.${returnNote(e.args.flags)}`,
  request_sent: (e, t) => {
    const { chunkCount, patchCount } = e.args;
    const parts = [
      ...(chunkCount > 0 ? [formatCountOf(chunkCount, 'chunk')] : []),
      ...(patchCount > 0 ? [formatCountOf(patchCount, 'patch', 'patches')] : []),
    ];
    return `${processName(e, t)} sends the service ${parts.length > 0 ? `a commit request: ${parts.join(' and ')}` : 'an acknowledgement'}.`;
  },
  shared_memory_full: (e, t) =>
    e.args.withinPacket
      ? `Shared memory is full in mid-packet. ${who(e, t)} leaves a drop marker in ${chunk(e, t)} and drops packets.`
      : `Shared memory is full. ${who(e, t)} starts dropping packets, and no counter records it.`,
  dropping_ended: (e, t) => `${who(e, t)} gets a chunk again. Its next packet says that some were dropped.`,
  writer_stalled: (e, t) => `Shared memory is full. ${who(e, t)} stalls its thread until a page is free.`,
  writer_resumed: (e, t) =>
    `${who(e, t)} ${e.args.gaveUp ? 'gives up waiting' : 'gets a chunk'} after stalling for ${formatNs(e.args.stalledNs)}.`,
  backlog_full: (e, t) =>
    `${who(e, t)} is held up with ${t.records(e.args.backlogRecords)} waiting. New ones are never written.`,
  process_aborted: (e, t) => `${processName(e, t)} is aborted: a stalled writer found no chunk in 300 searches.`,
  sizes_changed: ({ args }) =>
    `The service silently replaces the sizes asked for: ${formatBytes(args.sizeBytes)} of shared memory in ${formatBytes(args.pageBytes)} pages.`,

  chunk_committed: (e, t) =>
    (e.args.how & READMITTED) !== 0
      ? `Chunk ${chunk(e, t)} is readmitted after its copy was evicted. Only its newer packets can be read.`
      : `The service copies chunk ${chunk(e, t)} into ${bufferName(e, t)} and frees its page.`,
  chunk_scraped: (e, t) =>
    `A scrape copies chunk ${chunk(e, t)} into ${bufferName(e, t)}. The original keeps its page.`,
  chunk_rewritten: (e, t) =>
    e.args.complete
      ? `The finished chunk ${chunk(e, t)} is written over its scraped copy, in place.`
      : `Chunk ${chunk(e, t)} has grown since it was scraped, so its copy is rewritten in place.`,
  chunk_out_of_order: (e, t) => `Chunk ${chunk(e, t)} arrives after a later one: a scrape goes by page, not by id.`,
  recommit_ignored: (e, t) => `Chunk ${chunk(e, t)} is offered again ${IGNORED_RECOMMITS[e.args.reason]}.`,
  chunk_relocated: (e, t) =>
    `The scraped copy of ${chunk(e, t)} was already read, so V2 moves the finished chunk to the cursor.`,
  wrapped: (e, t) =>
    e.args.tailBytes > 0
      ? `Wrap: chunk ${chunk(e, t)} does not fit in the last ${formatBytes(e.args.tailBytes)}, so the cursor goes back to the start.`
      : `Wrap: ${bufferName(e, t)} is filled to its last byte, so the cursor goes back to the start.`,
  padding_written: ({ args }) => `${formatBytes(args.sizeBytes)} that no chunk uses is marked as padding.`,
  padding_cleared: ({ args }) => `The cursor reaches ${formatBytes(args.sizeBytes)} of padding and clears it.`,
  chunk_overwritten: (e, t) => {
    const newer = chunkName(t.writer(e.args.byWriter), e.args.byChunkId);
    const loss = `${chunk(e, t)} is lost with ${t.records(e.args.lostCount)} that nobody had read`;
    return e.args.offset === 0
      ? `Wrap and overwrite: ${newer} goes to the start of ${bufferName(e, t)}, so ${loss}.`
      : `Overwrite: chunk ${newer} needs the space, so ${loss}.`;
  },
  copy_overwritten: (e, t) =>
    e.args.hasOriginal
      ? `The scraped copy of ${chunk(e, t)} is overwritten, but its original is still in shared memory.`
      : `Chunk ${chunk(e, t)} counts as overwritten, though it held no packet that could still be read.`,
  chunk_released: (e, t) => `Chunk ${chunk(e, t)} ${RELEASES[e.args.reason]}.`,
  buffer_sealed: (e, t) =>
    `${capitalise(bufferName(e, t))} is full and seals itself. It will never take a new chunk again.`,
  chunk_discarded: (e, t) =>
    e.args.reason === STALE_ID
      ? `Discard: chunk ${chunk(e, t)} comes too late, since V2 has already finished with a later one.`
      : `Discard: ${bufferName(e, t)} is sealed, so chunk ${chunk(e, t)} is turned away.`,
  repeat_discarded: (e, t) =>
    `V2 has already finished with ${chunk(e, t)}. It counts as discarded, but nothing more is lost.`,
  abi_violation: (e, t) => `ABI violation: chunk ${chunk(e, t)} ${VIOLATIONS[e.args.reason]}.`,
  drop_marker_seen: (e, t) =>
    `The buffer finds a drop marker in ${chunk(e, t)}. It counts one loss, however many there were.`,

  patch_applied: (e, t) => `A patch lands in ${chunk(e, t)} and fills in the length of the packet that began there.`,
  patch_failed: (e, t) =>
    `A patch misses: ${e.args.offset < 0 ? `chunk ${chunk(e, t)} is not in ${bufferName(e, t)}` : `it points beyond the end of ${chunk(e, t)}`}.`,
  patch_lost: (e, t) => `The patch for ${chunk(e, t)} is lost on its way. Reading cannot get past that chunk.`,
  patched_directly: (e, t) => `Chunk ${chunk(e, t)} has not been sent yet, so it is patched in shared memory.`,

  read_started: ({ args }, t) =>
    `${args.isLast ? 'The last read' : 'A read'} begins, with ${formatBytes(args.unreadBytes)} of unread chunks for ${destination(t)}.`,
  packets_read: (e, t) =>
    `${capitalise(destination(t))} gets ${t.records(e.args.packetCount)} from chunk ${chunk(e, t)} on.`,
  chunk_read: (e, t) => `Chunk ${chunk(e, t)} has been read to its end.`,
  readahead_hop: (e, t) => `The readahead from ${chunk(e, t, e.args.firstChunkId)} looks at chunk ${chunk(e, t)}.`,
  readahead_succeeded: (e, t) => {
    const span = `a packet that starts in ${chunk(e, t)} ends in ${chunk(e, t, e.args.lastChunkId)}`;
    if (e.args.evicting) return `Readahead while evicting: ${span}. V2 throws all its pieces away.`;
    const count = e.args.lastChunkId - e.args.chunkId + 1;
    return `Readahead: ${span}. ${count === 2 ? 'Both' : `All ${formatCount(count)}`} chunks are here, so it is read.`;
  },
  readahead_failed: (e, t) =>
    `Readahead fails for the packet that starts in ${chunk(e, t)}: ${chunk(e, t, e.args.lastChunkId)} ${OBSTACLES[e.args.reason]}.`,
  sequence_blocked: (e, t) =>
    `Reading leaves writer ${t.writer(e.writer)} at ${chunk(e, t)}: ${BLOCKAGES[e.args.reason]}.`,
  fragments_skipped: (e, t) => `Chunk ${chunk(e, t)} ${SKIPS[e.args.reason]}.`,
  loss_reason_raised: (e, t) => {
    const { name, meaning } = LOSS_REASONS[e.args.reason];
    return `V2 will mark writer ${t.writer(e.writer)}’s next packet ${name}: ${meaning}.`;
  },
  packet_garbled: (e, t) =>
    `A packet from ${chunk(e, t)} was joined from the wrong pieces, ${e.args.passedValidation ? 'yet passes' : 'and fails'} the service’s validation.`,
  state_lost: (e, t) => `${who(e, t)}’s packets arrive but are unusable: a gap has invalidated its interned names.`,
  state_restored: (e, t) => `${who(e, t)}’s incremental state starts afresh here, so its packets are usable again.`,
  read_paused: () => 'The link has no room, so the read pauses and the data stays in the buffer.',
  read_finished: ({ args }, t) =>
    `The read is over: ${t.records(args.packetCount)}, ${formatBytes(args.sizeBytes)} in ${formatCountOf(args.batchCount, 'batch', 'batches')}.`,
  file_limit_reached: ({ args }) =>
    `The file is closed at ${formatBytes(args.fileBytes)}. The rest of the batch is lost, though it counts as read.`,

  flush_started: ({ args }) =>
    `${FLUSHES[args.reason]} begins. ${args.producersAsked > 0 ? `The service asks ${formatCountOf(args.producersAsked, 'producer')}.` : 'No producer needs to be asked.'}`,
  flush_finished: ({ args }) => `${FLUSHES[args.reason]} is finished.`,
  flush_timed_out: ({ args }) =>
    `${FLUSHES[args.reason]} times out, with no answer from ${formatCountOf(args.producersUnanswered, 'producer')}.`,
  scraped: ({ args }, t) => {
    const source = `${t.roster.processCount > 1 ? `process ${args.producer}’s ` : ''}shared memory`;
    const copies = `Scrape: the service copies ${formatCountOf(args.chunkCount, 'chunk')} out of ${source}`;
    return args.outOfOrderCount > 0
      ? `${copies} in page order, which puts ${formatCount(args.outOfOrderCount)} out of order.`
      : `${copies}, finished or not.`;
  },
  snapshot_taken: ({ args }, t) =>
    `Snapshot: a clone gives ${t.records(args.packetCount)} (${formatBytes(args.sizeBytes)}). The session carries on and loses nothing.`,
  state_cleared: () => 'Writers are told to forget their incremental state, and will write their names again.',
  stop_started: () => 'The service tells every producer to stop.',
  session_ended: ({ args }) =>
    args.producersUnanswered > 0
      ? `The session ends on a timeout, with no answer from ${formatCountOf(args.producersUnanswered, 'producer')}.`
      : 'The session has ended. One last read follows.',

  consumer_asked: ({ args }) => `The consumer asks the service for ${REQUESTS[args.request]}.`,
  read_withheld: () => 'A session that waits for a trigger gives nothing to a read.',
  request_refused: ({ args }) => `The session is no longer running, so ${REQUESTS[args.request]} has no effect.`,
  reader_stalled: ({ args }) => `The reader stalls for ${formatNs(args.durationNs)}. Chunks keep coming in.`,
  reader_resumed: () => 'The reader is back.',
  service_stalled: ({ args }) => `The service stalls for ${formatNs(args.durationNs)}. No page is freed meanwhile.`,
  service_resumed: ({ args }) => `The service is back, with ${formatCountOf(args.messageCount, 'message')} waiting.`,
  patch_loss_armed: () => 'The next patch will be lost on its way to the service.',
  corruption_armed: (e, t) =>
    `The next chunk that ${e.writer < 0 ? 'is committed' : `writer ${t.writer(e.writer)} commits`} will be corrupted.`,
  chunk_corrupted: (e, t) =>
    `The length of a fragment in ${chunk(e, t)} is destroyed, which hides all that follows it.`,
  writer_killed: (e, t) =>
    `${who(e, t)} dies${e.args.withinPacket ? ' in mid-packet' : ''}${e.args.page < 0 ? '' : `, and never returns chunk ${chunk(e, t)}`}.`,
};
