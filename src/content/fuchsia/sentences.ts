import type { FuchsiaSettings } from '../../pipeline/fuchsia/settings';
import type { FUCHSIA_EVENTS, DROP_REASONS as REASONS } from '../../pipeline/fuchsia/vocabulary';
import type { ExplainedList } from '../words/explained';
import { formatBytes, formatCount, formatCountOf, formatNs } from '../words/format';
import type { Sentences, Telling } from '../types';
import {
  AREA_NAMES,
  DISPOSITION_NAMES,
  DROP_REASONS,
  ignoredBecause,
  PACKET_NAMES,
  PROVIDER_STATE_NAMES,
  QUIRK_LABEL,
  QUIRKS,
  REQUEST_NAMES,
  requestName,
  TRACE_STATE_NAMES,
} from './names';

/** The sentence for the first of a run of drops, by its reason. */
const FIRST_DROPS: ExplainedList<typeof REASONS> = [
  ['oneshotFull', 'The buffer is full. Oneshot keeps what it has, and drops and counts everything from now on.'],
  ['halfUnsaved', 'Both halves are full: the manager is late with BUFFER_SAVED, so new events are dropped.'],
  ['halted', 'The engine has halted, so every event is dropped. No packet tells the manager.'],
  ['saveIgnored', 'The other half was saved while the provider was stopped. It never heard, so it drops events.'],
];

const FAULTS = [
  'a malformed packet',
  'a wrong protocol version',
  'a wrapped count out of sequence',
  'an impossible durable end',
];

const NO_EFFECT = [
  'Nothing happens: no such provider is registered.',
  'Nothing happens: nothing is being traced there.',
  'No provider is added: Ringscope runs at most 16.',
  'Nothing happens: more buffers would take more memory than Ringscope allows.',
];

function stateChange(provider: number, from: number, to: number): string {
  const [before, after] = [PROVIDER_STATE_NAMES[from], PROVIDER_STATE_NAMES[to]];
  if (before === 'idle')
    return `Provider ${provider} maps its buffer and resets the header. It is initialized, but not tracing.`;
  if (after === 'stopping')
    return `Provider ${provider} is stopping: it waits for any writer that is in the middle of a write.`;
  return `Provider ${provider} goes from ${before} to ${after}.`;
}

function packetSent(provider: number, type: number, wrappedCount: number): string {
  switch (PACKET_NAMES[type]) {
    case 'STARTED':
      return `Provider ${provider} is tracing, and says so with STARTED on its FIFO.`;
    case 'STOPPED':
      return `Provider ${provider} has stopped. It brings the header up to date and sends STOPPED.`;
    case 'SAVE_BUFFER':
      return `Provider ${provider} sends SAVE_BUFFER: half ${wrappedCount & 1} is full and ready to be saved.`;
    case 'BUFFER_SAVED':
      return `The manager sends BUFFER_SAVED to provider ${provider}: half ${wrappedCount & 1} may be used again.`;
    default:
      return `Provider ${provider} sends ALERT, which the manager would pass on to its client.`;
  }
}

function saved(count: number, unusable: number, telling: Telling<FuchsiaSettings>): string {
  return telling.records(count) + (unusable > 0 ? `, ${formatCount(unusable)} of them unusable` : '');
}

export const SENTENCES: Sentences<typeof FUCHSIA_EVENTS, FuchsiaSettings> = {
  event_written: ({ writer, firstRecord, args }, t) =>
    `Event ${t.writer(writer)}·${firstRecord} (${formatBytes(args.sizeBytes)}) is written into ` +
    `${t.scenario.buffer.mode === 'oneshot' ? 'the buffer' : AREA_NAMES[args.area]}.`,
  event_skipped: ({ writer, firstRecord, args }, t) =>
    `Event ${t.writer(writer)}·${firstRecord} is not recorded: ` +
    `${args.isFiltered ? 'its category is not enabled' : 'its provider is not tracing'}. That is not a drop.`,
  definitions_written: ({ writer, args }, t) =>
    `${t.writer(writer)} uses something new, so ${formatCountOf(args.count, 'definition')} ` +
    `(${formatBytes(args.sizeBytes)}) ${args.count === 1 ? 'goes' : 'go'} into ` +
    `${t.scenario.buffer.mode === 'oneshot' ? 'the buffer, among the events' : 'the durable area'}.`,
  dropping_began: ({ args }) => FIRST_DROPS[args.reason][1],
  event_dropped: ({ writer, firstRecord, args }, t) =>
    `Event ${t.writer(writer)}·${firstRecord} is dropped, as ${DROP_REASONS[args.reason]}. ` +
    `The engine has counted ${formatCountOf(args.dropped, 'drop')}.`,
  event_too_large: ({ args }) =>
    args.isOverLimit
      ? `A record of ${formatBytes(args.sizeBytes)} is over the engine’s limit of 256 KiB. It is refused, and not counted.`
      : `A record of ${formatBytes(args.sizeBytes)} fits no half, yet forces a switch and spoils the header: a quirk of the 2021 engine.`,
  half_switched: ({ args }, t) =>
    `Half ${1 - args.half} is full. Provider ${args.provider} switches to half ${args.half}` +
    `${t.scenario.buffer.mode === 'streaming' ? ' and sends SAVE_BUFFER' : ''}.`,
  half_discarded: ({ args }, t) =>
    `Both halves are full, so all of half ${args.half} is thrown away: ${t.records(args.count)}, and no drop is counted.`,
  half_released: ({ args }) => `Provider ${args.provider} gets BUFFER_SAVED, and marks half ${args.half} as free.`,
  engine_halted: ({ args }) =>
    `The durable area’s ${formatBytes(args.durableBytes)} are full, so provider ${args.provider}’s engine halts for good.`,
  buffer_cleared: ({ args }, t) =>
    `${DISPOSITION_NAMES[args.disposition]} rewinds provider ${args.provider}’s buffer` +
    `${args.count > 0 ? `, and the ${t.records(args.count)} in it will never be read` : ', which held nothing unsaved'}.`,
  quirk_shown: ({ args }) => `${QUIRK_LABEL}: ${QUIRKS[args.quirk]}.`,

  provider_registered: ({ args }) => `Provider ${args.provider} hands its channel to the registry.`,
  provider_added: ({ args }) =>
    `Provider ${args.provider}${args.writers === 0 ? ', which has no writers,' : ''} registers` +
    (args.isSynchronous
      ? ` synchronously, and hears that ${args.started ? 'a Start is on its way' : 'no trace is running'}.`
      : '. RegisterProvider has no reply.'),
  provider_unregistered: ({ args }) => `Provider ${args.provider}’s channel has closed, so the registry forgets it.`,
  request_sent: ({ args }) =>
    `The manager sends ${requestName(args.request, args.disposition)} to provider ${args.provider}.`,
  request_forced: ({ args }) =>
    `The trace is ${TRACE_STATE_NAMES[args.traceState]}, so a real manager would not send ` +
    `${REQUEST_NAMES[args.request]}. This one sends it anyway.`,
  disposition_forced: () => 'The last stop saved the results, so the manager sends Start(CLEAR_ENTIRE) instead.',
  request_ignored: ({ args }) =>
    `Provider ${args.provider} ignores ${REQUEST_NAMES[args.request]}: ${ignoredBecause(args.request, args.reason)}. ` +
    'In 2021 a request had no reply, so no error goes back.',
  categories_ignored: ({ args }) =>
    `Start asks for ${formatCountOf(args.count, 'additional category', 'additional categories')}. ` +
    `Provider ${args.provider}’s library never reads that field.`,
  state_changed: ({ args }) => stateChange(args.provider, args.from, args.to),
  packet_sent: ({ args }) => packetSent(args.provider, args.type, args.data32),
  packet_lost: ({ args }) =>
    `Provider ${args.provider}’s FIFO already holds four packets, so ${PACKET_NAMES[args.type]} is lost.`,
  saved_ignored: ({ args }) =>
    `Provider ${args.provider} is stopped, and ignores BUFFER_SAVED. Half ${args.half} still counts as unsaved.`,
  handles_closed: ({ args }) =>
    args.wereInUse
      ? `Provider ${args.provider} closes its buffer and its FIFO, and is idle again.`
      : `Provider ${args.provider} closes the buffer and FIFO that came with the ignored Initialize.`,
  provider_faulted: ({ args }) => `Provider ${args.provider} sent ${FAULTS[args.fault]}, so the manager terminates it.`,
  timed_out: ({ args }) =>
    `The manager times out while ${TRACE_STATE_NAMES[args.traceState]}, and moves on without the late providers.`,

  events_archived: ({ writer, firstRecord, lastRecord }, t) =>
    `Events ${t.writer(writer)}·${firstRecord} to ${t.writer(writer)}·${lastRecord} are copied to the archive.`,
  half_saved: ({ args }, t) =>
    `The manager saves half ${args.half} (${saved(args.count, args.unusable, t)}) and answers BUFFER_SAVED.`,
  results_saved: ({ args }, t) =>
    `The manager reads provider ${args.provider}’s header and saves what it points to: ${saved(args.count, args.unusable, t)}.`,
  header_rejected: ({ args }) =>
    `A data end in provider ${args.provider}’s header lies beyond its half (a quirk of the 2021 engine), so nothing is saved.`,
  buffer_abandoned: ({ args }, t) =>
    args.hasCrashed
      ? `The crash left the header out of date, so the manager never finds ${t.records(args.count)}.`
      : `The manager lets go of provider ${args.provider}’s buffer with ${t.records(args.count)} unsaved.`,

  manager_stalled: ({ args }, t) =>
    `The manager stalls for ${formatNs(args.durationNs)}. ` +
    (t.scenario.buffer.mode === 'streaming'
      ? 'No half is saved until it is back.'
      : `In ${t.scenario.buffer.mode} mode it has nothing to do until the end.`),
  flood_began: ({ args }) => `The writers start on ${formatCountOf(args.count, 'string')} that nobody has used before.`,
  flood_ended: ({ args }) =>
    `The flood is over: ${formatCount(args.defined)} of ${formatCountOf(args.count, 'string')} got a string record.`,
  provider_crashed: ({ args }) =>
    `Provider ${args.provider} crashes. Its handles close, and its header stays as it was.`,
  provider_hung: ({ args }) =>
    `Provider ${args.provider}’s loop hangs for ${formatNs(args.durationNs)}. Messages wait; its writers do not.`,
  writer_held: ({ writer, args }, t) =>
    `${t.writer(writer)} pauses for ${formatNs(args.durationNs)} in the middle of a write. No stop can complete meanwhile.`,
  no_effect: ({ args }) => NO_EFFECT[args.reason],
};
