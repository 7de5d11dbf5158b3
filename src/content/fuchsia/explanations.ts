import type { FUCHSIA_CAUSES, FuchsiaCounter } from '../../pipeline/fuchsia/vocabulary';
import type { CauseText, CounterText } from '../types';

export type FuchsiaCause = keyof typeof FUCHSIA_CAUSES;

export const CAUSES: Record<FuchsiaCause, CauseText> = {
  buffer_full: {
    label: 'dropped, buffer full',
    explanation: 'A oneshot buffer fills once. Every later event is dropped, and counted in num_records_dropped.',
    remedy:
      'Use a larger buffer or fewer categories. To keep the end instead, use circular; to keep it all, streaming.',
  },
  half_discarded: {
    label: 'thrown away, half reused',
    explanation:
      'When both halves are full, a circular buffer reuses the older one, and everything in it goes at once. ' +
      'The engine does not count that as dropping.',
    remedy: 'Make one half, not the whole buffer, large enough for the history you need. Or use streaming.',
  },
  manager_late: {
    label: 'dropped, manager late',
    explanation: 'A half filled before the manager had saved the other. Writers never wait, so they drop new events.',
    remedy: 'Make a half take longer to fill than the manager’s slowest save: use a larger buffer, or a faster sink.',
  },
  save_ignored: {
    label: 'dropped, BUFFER_SAVED ignored',
    explanation:
      'BUFFER_SAVED came while the provider was stopped. After Start(RETAIN) that half still counts as unsaved, ' +
      'and nobody will save it again.',
    remedy: 'Restart with a clearing disposition, or stop only when no save is outstanding.',
  },
  engine_halted: {
    label: 'dropped, durable area full',
    explanation:
      'A string or thread record did not fit in the durable area. The engine then drops every event, in any mode that has one.',
    remedy:
      'Use fewer distinct names or threads, or a larger buffer: the durable area is a sixteenth of it, up to 1 MiB.',
  },
  too_large: {
    label: 'too large',
    explanation: 'Records are never split. One larger than a half, or than 256 KiB, has nowhere to go.',
    remedy: 'Write the data in smaller pieces, or use a buffer whose half holds the largest record.',
  },
  cleared: {
    label: 'cleared by a Start',
    explanation: 'Start with CLEAR_ENTIRE or CLEAR_NONDURABLE rewound the buffer before these events were saved.',
    remedy: 'Start with RETAIN, or have the manager save results at each stop.',
  },
  provider_crashed: {
    label: 'lost in a crash',
    explanation:
      'The buffer outlives its process, but the header is brought up to date only at a stop, so the manager ' +
      'misses part of it. Events that the process would have written later count here too.',
    remedy: 'Oneshot loses nothing that was written, as the manager walks it. Streaming loses at most its two halves.',
  },
  header_rejected: {
    label: 'lost, header rejected',
    explanation:
      'After a record larger than a half, the 2021 engine stores a data end beyond that half. ' +
      'The manager then rejects the header, and saves nothing.',
    remedy: 'Keep every record smaller than a half. Newer Fuchsia drops just that record.',
  },
  abandoned: {
    label: 'abandoned by the manager',
    explanation: 'The provider did not answer in time, so the manager let go of its buffer without saving it.',
    remedy: 'Find what holds up the provider, or raise the terminate timeout.',
  },
  category_disabled: {
    label: 'in a disabled category',
    explanation: 'The trace lists its categories, and this event’s is not among them. The match is exact.',
    remedy:
      'Add the category at Initialize, or leave the list empty to enable all. This provider ignores Start’s additional_categories.',
  },
  not_tracing: {
    label: 'written while not tracing',
    explanation: 'The provider was unregistered, idle or stopped, so the write did nothing. That is not a drop.',
    remedy: 'Start sooner, or register synchronously and wait for the Start.',
  },
};

const harmless = (unit: string, counts: string, isGauge = false): CounterText => ({
  unit,
  counts,
  meansLoss: 'no',
  remedy: 'Nothing to do.',
  isGauge,
});

export const COUNTERS: Record<FuchsiaCounter, CounterText> = {
  num_records_dropped: {
    unit: 'records',
    counts:
      'The engines’ live count of records that found no room. It leaves out the halves that circular throws away.',
    meansLoss: 'yes',
    remedy: 'Use a larger buffer or fewer categories. The ledger says which cause is at work.',
  },
  wrapped_count: {
    unit: 'switches',
    counts: 'Switches between the halves since the last clearing Start. Its lowest bit is the current half.',
    meansLoss: 'maybe',
    remedy: 'In circular mode, each switch after the first throws a half away. In streaming mode it is harmless.',
    isGauge: true,
  },
  durable_data_end: {
    unit: 'bytes',
    counts: 'How much of the durable area is in use, by the engines’ live cursors. Oneshot has no such area.',
    meansLoss: 'maybe',
    remedy: 'Keep it below a sixteenth of the buffer, and below 1 MiB: a full durable area halts the engine.',
    isGauge: true,
  },
  string_indices: harmless(
    'strings',
    'String indices handed out, of 32,767. Each thread defines its own strings.',
    true,
  ),
  thread_indices: harmless('threads', 'Thread indices handed out, of 255. Later threads are written inline.', true),
  save_buffer_packets: harmless('packets', 'SAVE_BUFFER packets sent: one for each switch in streaming mode.'),
  buffer_saved_packets: harmless('packets', 'BUFFER_SAVED packets that the manager sent in answer.'),
  requests_ignored: harmless('requests', 'Requests that reached a provider in a state where they do nothing.'),
  stale_bytes_read: {
    unit: 'bytes',
    counts: 'Bytes in the archive from beyond an area’s live records: zeroes, or what an earlier lap left.',
    meansLoss: 'maybe',
    remedy: 'They follow a halt, a crash or a clearing Start. A real reader may show old events, or give up there.',
  },
  archive_bytes: harmless('bytes', 'Everything that the manager has written to the archive, its own records included.'),
};

export const GLOSSARY: Record<string, string> = {
  provider: 'A traced process. Each shares one buffer and one FIFO with the manager.',
  manager:
    'The program that runs a trace, called trace_manager. It gives each provider a buffer, sends the requests, and copies the buffers to the archive.',
  registry:
    'Where a provider hands over its channel, so that the manager can reach it. Closing the channel unregisters.',
  engine: 'The library inside a provider that turns events into FXT records and finds room for them.',
  archive: 'The trace file that the manager writes, in the FXT format.',
  FXT: 'Fuchsia’s trace format: records of whole 8-byte words, end to end.',
  oneshot: 'The mode that fills the buffer once, then drops. It keeps the start.',
  circular: 'The mode that alternates between two halves, throwing the older away. It keeps the end.',
  streaming:
    'The mode in which the manager saves one half while the other fills. It keeps all, if the manager keeps up.',
  half: 'One of the two equal rolling areas that hold events.',
  'durable area': 'The sixteenth of the buffer that holds definitions, so that they outlive every switch of halves.',
  definition: 'A record that later ones rely on: a string, a thread, or the tick rate.',
  header: 'The buffer’s first 128 bytes, which tell the manager where the data ends. It is current only after a stop.',
  disposition: 'What Start does with the buffer: CLEAR_ENTIRE, CLEAR_NONDURABLE or RETAIN.',
  category: 'A label on each event, by which a trace picks what to record. Here it is the name of the writer’s group.',
  FIFO: 'First in, first out: a small queue of messages between a provider and the manager, four deep each way.',
  ProviderV2: 'Today’s provider protocol, from API level 31. Its requests have replies, and it needs no FIFO.',
  SAVE_BUFFER: 'The packet with which a streaming provider asks for a full half to be saved.',
  BUFFER_SAVED: 'The manager’s answer to SAVE_BUFFER, after which that half may be used again.',
  quirk: 'Behaviour of the February 2021 engine that looks unintended, but is real, and so is modelled.',
};
