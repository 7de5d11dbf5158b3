import type { PERFETTO_CAUSES, PerfettoCounter } from '../../pipeline/perfetto/vocabulary';
import type { CauseText, CounterText } from '../types';

export const causes: Record<keyof typeof PERFETTO_CAUSES, CauseText> = {
  overwritten: {
    label: 'overwritten',
    explanation:
      'The write cursor came round to a chunk before the reader did. A packet is lost with any chunk that holds a piece of it.',
    remedy: 'Raise size_kb, or read more often: use write_into_file with a shorter file_write_period_ms.',
  },
  discarded: {
    label: 'discarded, buffer full',
    explanation:
      'A DISCARD buffer seals itself the first time a chunk does not fit, and turns away every new chunk after that, even once it has been read.',
    remedy: 'Raise size_kb or shorten the trace. If the end matters more than the start, use RING_BUFFER.',
  },
  shared_memory_full: {
    label: 'dropped, shared memory full',
    explanation:
      'The writer had no chunk, so it wrote the packet to a scratch area that nobody reads. No BufferStats field counts this.',
    remedy: 'Raise shm_size_kb, to well over a page for each thread, or let the writer stall.',
  },
  dropped_mid_packet: {
    label: 'dropped in mid-packet',
    explanation:
      'The packet needed another chunk and none was free. The writer left a drop marker, which trace_writer_packet_loss counts if the buffer sees it.',
    remedy: 'Raise shm_size_kb above the largest packet or burst, split large packets, or let the writer stall.',
  },
  backlog_full: {
    label: 'never written, thread held up',
    explanation:
      'The thread was stalled or busy writing while more work arrived than could wait. Perfetto never sees these events, so nothing counts them.',
    remedy: 'Raise shm_size_kb so that the thread stalls less, keep the service responsive, or write less.',
  },
  patch_lost: {
    label: 'patch lost',
    explanation:
      'A chunk waits for a length that will never come. V1 reads nothing in that chunk; V2 loses the packets that cross its edges.',
    remedy: 'This is a fault in the producer. In a ring the writer recovers once the chunk is overwritten.',
  },
  corrupted: {
    label: 'corrupted',
    explanation: 'A fragment had an impossible length, so the fragments after it in that chunk could not be found.',
    remedy: 'Look for a memory error in the producer, or two threads sharing one writer.',
  },
  chunk_rejected: {
    label: 'chunk rejected',
    explanation:
      'The buffer refused the chunk as an ABI violation: it was larger than the buffer, or disagreed with its scraped copy.',
    remedy: 'Make size_kb many times the page size.',
  },
  out_of_order: {
    label: 'arrived out of order',
    explanation:
      'A scrape brought a later chunk in first, and the buffer had moved past this one by the time that it arrived.',
    remedy: 'Make the buffer much larger than the shared memory that is scraped into it.',
  },
  writer_killed: {
    label: 'writer killed',
    explanation:
      'The thread died. It writes no more, sends no more patches, and never returns its chunk, which only a scrape can rescue.',
    remedy: 'Turn on scraping, and flush often enough to bound what a crash can take.',
  },
  process_aborted: {
    label: 'process aborted',
    explanation: 'A stalled writer searched for a chunk 300 times, for up to 30 s, and Perfetto aborted its process.',
    remedy: 'Use the stall-then-drop policy, and give shared memory more pages than there are writers.',
  },
  stuck_behind_patch: {
    label: 'stuck behind a missing patch',
    explanation:
      'The packet is in the buffer, but in or behind a chunk whose patch never came, and a writer’s packets are read in order.',
    remedy: 'Let large packets finish before the stop. Otherwise look for a producer that died or lost a request.',
  },
  stuck_behind_gap: {
    label: 'stuck behind a gap',
    explanation:
      'The packet is in the buffer, but behind a missing chunk, an unfinished packet or a scraped copy that was never completed.',
    remedy: 'Raise size_kb so that every chunk is accepted, and flush the writers before the stop.',
  },
  left_in_shared_memory: {
    label: 'left in shared memory',
    explanation: 'The packet was in a part-filled chunk that its writer never returned and the service never scraped.',
    remedy: 'Turn on scraping, or have the data source flush its writers when it is asked to flush or stop.',
  },
  unfinished_at_stop: {
    label: 'unfinished at the stop',
    explanation: 'The thread was still writing this packet, or had not got to it, when the session stopped.',
    remedy: 'Have the data source delay its stop acknowledgement until it has written everything.',
  },
  over_file_limit: {
    label: 'read, but over the file limit',
    explanation:
      'The packet was in the batch that reached max_file_size_bytes. The buffer counts it as read, but it was never written.',
    remedy: 'Raise max_file_size_bytes.',
  },
  file_closed: {
    label: 'file already closed',
    explanation: 'The file had reached its size limit, or had its last write, before this packet could be read.',
    remedy: 'Raise max_file_size_bytes, or trace less.',
  },
  session_stopped: {
    label: 'after the stop',
    explanation: 'The session had been stopped, so the data source no longer wrote anything.',
    remedy: 'Stop later.',
  },
  never_asked_for: {
    label: 'in no snapshot',
    explanation:
      'A session that waits for a trigger gives nothing to a read. This was still in it when it ended, and no ' +
      'trigger had brought it out.',
    remedy: 'Trigger again, or give the trigger a longer delay.',
  },
};

export const counters: Record<PerfettoCounter, CounterText> = {
  invalid_packets: {
    unit: 'packets',
    counts: 'Packets that came out of a buffer but were not well-formed protobuf, so the service threw them away.',
    meansLoss: 'yes',
    remedy: 'Look for corruption in the producer.',
  },
  flushes_requested: {
    unit: 'flushes',
    counts: 'Flushes begun, whether asked for, periodic, or before a file write, snapshot or stop.',
    meansLoss: 'no',
    remedy: 'None needed.',
  },
  flushes_succeeded: {
    unit: 'flushes',
    counts: 'Flushes that every producer asked has acknowledged.',
    meansLoss: 'no',
    remedy: 'None needed.',
  },
  flushes_failed: {
    unit: 'flushes',
    counts: 'Flushes that timed out before every producer had answered.',
    meansLoss: 'maybe',
    remedy: 'Find the producer that hangs, or raise flush_timeout_ms.',
  },
  shared_memory_used: {
    unit: 'share',
    counts: 'The share of pages that are not free, in the fullest process. A real trace does not record this.',
    meansLoss: 'maybe',
    remedy: 'If it reaches 100%, raise shm_size_kb.',
    isGauge: true,
  },
  writer_stalls: {
    unit: 'stalls',
    counts: 'Times that a thread blocked because no chunk was free. A real trace does not record this.',
    meansLoss: 'maybe',
    remedy: 'Raise shm_size_kb: a stall slows the traced program.',
  },
  chunks_scraped: {
    unit: 'chunks',
    counts: 'Chunks that scrapes offered to a buffer, repeats included. A real trace does not record this.',
    meansLoss: 'no',
    remedy: 'None needed.',
  },
  file_bytes: {
    unit: 'bytes',
    counts: 'The size of the file under write_into_file, without the service’s own packets.',
    meansLoss: 'no',
    remedy: 'Keep it below max_file_size_bytes.',
  },
};

export const glossary: Record<string, string> = {
  'ABI violation': 'A chunk that breaks the rules of the shared memory format. The service trusts no producer.',
  batch: 'Part of a read: about 32 KiB for a consumer, or 1 MiB for a file. Each starts a new pass over the buffers.',
  chunk: 'One writer’s page of packets, and the unit that the service copies. B·7 is writer B’s chunk with id 7.',
  'commit request': 'A producer’s message that lists finished chunks and patches for the service.',
  consumer: 'The program that starts a session and reads its trace, such as the perfetto command.',
  cursor: 'The place in the buffer where the next chunk will be stored.',
  discard: 'The policy that keeps the oldest data: once the buffer is full, new chunks are turned away.',
  'drop marker': 'A special fragment length by which a writer says that it gave up on a packet.',
  flush: 'The service asks producers to hand over what they hold, then scrapes those that allow it.',
  fragment: 'The part of a packet that lies in one chunk, with its length in front.',
  'incremental state': 'What later packets rely on earlier ones for, such as interned names. Any gap invalidates it.',
  orphan: 'A fragment that continues a packet whose start is gone.',
  overwrite: 'The policy that keeps the newest data: a new chunk replaces the oldest, read or not.',
  packet: 'Perfetto’s word for a record: one TracePacket, the unit that a trace is made of.',
  padding: 'A record that holds nothing. It fills space where no chunk fits, or where one used to be.',
  page: 'A slot of shared memory, 4 KiB by default. It holds one chunk.',
  patch: 'Four bytes sent later, to fill in a length that was unknown when its chunk was returned.',
  producer: 'A traced process. It has one shared memory buffer for all its writers.',
  readahead: 'The search through a writer’s later chunks for the rest of a split packet. A failed one is tried again.',
  scrape: 'The service copies chunks out of shared memory without waiting for writers to return them.',
  service:
    'Perfetto’s own background program, called traced. It owns the central buffers, and copies chunks into them.',
  'shared memory': 'Pages that a producer and the service can both see. Writers fill them without locks or copies.',
  snapshot: 'A read of a clone of the buffers. The session goes on undisturbed.',
  V1: 'TraceBufferV1, the first of Perfetto’s two central buffers, and the default.',
  V2: 'TraceBufferV2, the newer of Perfetto’s two central buffers. It is experimental, and a config must ask for it. It trims chunks, reads oldest first, and says why data was lost.',
  wrap: 'The cursor reaches the end of the buffer and goes back to its start.',
};
