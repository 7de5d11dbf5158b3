import type { PerfettoSettings } from '../../pipeline/perfetto/settings';
import type { PERFETTO_CAUSES } from '../../pipeline/perfetto/vocabulary';
import {
  type Capacity,
  capacityFigures,
  formatRoughNs,
  outlook,
  type Overflow,
  overflowFigures,
  overflowWords,
  stallFigures,
} from '../headlines/overflow';
import type { BlamedLoss, Headline, HeadlineWords, LossWords, Setting } from '../headlines/types';
import { capitalise, formatBytes, formatCount, formatCountOf, formatMs, formatNs } from '../words/format';

export type PerfettoStory =
  | Exclude<keyof typeof PERFETTO_CAUSES, 'dropped_mid_packet' | 'over_file_limit'>
  | 'too_few_pages'
  | 'thread_busy'
  | 'state_lost';

export interface CentralBufferFacts extends Capacity {
  index: number;
  isDiscard: boolean;
  isV2: boolean;
}

export interface PerfettoFacts {
  /** The buffer that fills soonest, then the first that overwrote and the first that discarded. */
  tightest: CentralBufferFacts;
  overwriting: CentralBufferFacts;
  discarding: CentralBufferFacts;
  /** Of the process that is shortest of shared memory. */
  memory: { sizeBytes: number; pageCount: number; writerCount: number };
  /** Stored chunks that belong to the last packet overwritten, and the share of their ring that they take. */
  orphans: { count: number; share: number };
  /** When a stall that is under way ends. */
  readerStalledUntilNs: number | undefined;
  serviceStalledUntilNs: number | undefined;
  /** Now or a short while ago. */
  isWriterStalled: boolean;
  isStopped: boolean;
}

type Perfetto = Setting<PerfettoFacts, PerfettoSettings>;

/** Orphans that take this much of a ring are what a viewer sees first. */
const STRIKING_ORPHAN_SHARE = 0.2;

function nameOf({ index, isDiscard, isV2 }: CentralBufferFacts, { scenario }: Perfetto): string {
  const kind = isDiscard ? 'buffer' : 'ring';
  return scenario.buffer.buffers.length > 1 ? `${kind} ${index}` : `the ${isV2 ? 'V2 ' : ''}${kind}`;
}

function whenFull(setting: Perfetto): string {
  const { tightest } = setting.facts;
  const does = tightest.isDiscard ? 'turns new chunks away' : 'overwrites its oldest chunks';
  return `When full, ${nameOf(tightest, setting)} ${does}.`;
}

function calm(setting: Perfetto): Headline {
  const { tightest } = setting.facts;
  const name = nameOf(tightest, setting);
  const text = outlook(tightest, name, (modal) =>
    tightest.isDiscard ? `it ${modal} turn every new chunk away` : `each new chunk ${modal} overwrite the oldest`,
  );
  return { text, detail: capacityFigures(tightest) };
}

function memoryFigures({ facts: { memory } }: Perfetto): string {
  const { sizeBytes, pageCount, writerCount } = memory;
  return `Its ${formatBytes(sizeBytes)} make ${formatCountOf(pageCount, 'page')} for ${formatCountOf(writerCount, 'writer')}.`;
}

function alert(setting: Perfetto): Headline | undefined {
  const { readerStalledUntilNs, serviceStalledUntilNs, isWriterStalled, isStopped, tightest } = setting.facts;
  if (isStopped) return undefined;
  if (serviceStalledUntilNs !== undefined) {
    const text = isWriterStalled
      ? 'The service stalled and shared memory filled, so writers wait for a free page.'
      : 'The service is stalled, so finished chunks pile up in shared memory.';
    return { text, detail: `${memoryFigures(setting)} The stall ends at ${formatNs(serviceStalledUntilNs)}.` };
  }
  if (isWriterStalled)
    return {
      text: 'Shared memory has no free page, so writers wait for one instead of dropping packets.',
      detail: memoryFigures(setting),
    };
  if (readerStalledUntilNs === undefined || tightest.readEveryNs === undefined) return undefined;
  return {
    text: `The reader is stalled, so nothing empties ${nameOf(tightest, setting)}.`,
    detail: `${whenFull(setting)} The stall ends at ${formatNs(readerStalledUntilNs)}.`,
  };
}

function centralCulprits(place: string, { writer }: Perfetto): Overflow['culprits'] {
  return {
    'stall-service': (stall) => ({
      because: `a stalled service left ${place} unread`,
      figures: stallFigures(stall),
    }),
    'lose-patch': (patch) => ({
      because: 'a lost patch kept chunks from being read',
      figures: `${writer(patch.writer ?? 0)}’s chunks are read in order, and one waited for ever.`,
    }),
    'split-packet': () => ({
      because: 'a split packet kept a chunk unread',
      figures: 'The rest of it did not come before the ring went round.',
    }),
    'hung-flush': () => ({
      because: `a hung flush left ${place} unread`,
      figures: 'Each write to the file waits for its flush to time out.',
    }),
  };
}

function overwritten(loss: BlamedLoss, setting: Perfetto): LossWords {
  const { overwriting, orphans } = setting.facts;
  const { incrementalState, clearPeriodMs } = setting.scenario.buffer;
  const place = nameOf(overwriting, setting);
  const words = overflowWords(loss, setting, {
    place,
    fate: 'overwritten',
    effect: 'each new chunk overwrites the oldest',
    because: `${place} filled before it was read`,
    full: `${place} is full`,
    often: `${place} fills between reads`,
    figures: overflowFigures(overwriting),
    culprits: centralCulprits(place, setting),
  });
  if (orphans.count > 1 && orphans.share >= STRIKING_ORPHAN_SHARE && loss.tense === 'now') {
    return {
      ...words,
      now: 'A huge packet’s start was overwritten, so its chunks in the ring are already lost.',
      figures: `${formatCount(orphans.count)} stored chunks belong to it, and a packet needs all of its chunks.`,
    };
  }
  if (!incrementalState || clearPeriodMs > 0) return words;
  return {
    ...words,
    now: `${capitalise(place)} is full and has overwritten names, so packets that use them are unusable.`,
  };
}

function discarded(loss: BlamedLoss, setting: Perfetto): LossWords {
  const { discarding } = setting.facts;
  const place = nameOf(discarding, setting);
  const filledAt = discarding.holdsNs === undefined ? '' : ` at ${formatRoughNs(discarding.holdsNs)}`;
  return overflowWords(loss, setting, {
    place,
    fate: 'turned away',
    effect: 'it turns every new chunk away',
    because: `${place} filled before it was read`,
    full: discarding.readEveryNs === undefined ? `${place} is full` : `${place} filled once and sealed itself`,
    figures: `Its ${formatBytes(discarding.sizeBytes)} filled${filledAt}, and only what came before is kept.`,
    culprits: centralCulprits(place, setting),
  });
}

function memoryOverflow(loss: BlamedLoss, setting: Perfetto, fate: string, effect: string): LossWords {
  return overflowWords(loss, setting, {
    place: 'shared memory',
    reader: 'the service',
    fate,
    effect,
    because: 'writers filled shared memory too fast',
    full: 'writers fill shared memory faster than it is emptied',
    figures: memoryFigures(setting),
    culprits: {
      'few-pages': () => ({ because: 'shared memory had too few pages', figures: memoryFigures(setting) }),
    },
  });
}

export const headlines: HeadlineWords<PerfettoFacts, PerfettoStory, PerfettoSettings> = {
  calm,
  whenFull,
  alert,
  losses: {
    overwritten,
    discarded,
    shared_memory_full: (loss, setting) => memoryOverflow(loss, setting, 'dropped', 'new packets are dropped'),
    too_few_pages: (_, setting) => ({
      fate: 'dropped',
      because: 'shared memory had too few pages',
      now: 'Shared memory has too few pages to go round, so writers with none drop their packets.',
      figures: `${memoryFigures(setting)} Each writer keeps one.`,
    }),
    backlog_full: (loss, setting) => memoryOverflow(loss, setting, 'missed', 'blocked writers miss packets'),
    thread_busy: (_, { scenario }) => ({
      fate: 'never written',
      because: 'a thread could not write fast enough',
      now: 'A thread is given more than it can write, so some packets are never written.',
      figures: `It writes ${formatBytes(scenario.buffer.writeBytesPerSecond * scenario.scale)} a second at most.`,
    }),
    process_aborted: ({ culprit }) => ({
      fate: 'lost',
      because:
        culprit?.action === 'stall-service'
          ? 'a stalled service got a process aborted'
          : 'a blocked writer’s process was aborted',
      now: 'A writer waited too long for shared memory, so its process was aborted and writes no more.',
      figures:
        culprit?.action === 'stall-service'
          ? stallFigures(culprit, 'service’s stall')
          : 'Perfetto gives up after 300 searches for a free page.',
    }),
    writer_killed: ({ writer }, setting) => ({
      fate: 'lost',
      because: 'a writer was killed',
      now: 'A writer was killed, so every packet that it would have written is lost.',
      figures: `${setting.writer(writer)} is dead. The other writers are not affected.`,
    }),
    patch_lost: ({ writer }, setting) => ({
      fate: 'stranded',
      because: 'a chunk’s patch never reached the service',
      figures: `${setting.writer(writer)}’s chunk waits for a length that will never come.`,
    }),
    stuck_behind_patch: ({ writer }, setting) => ({
      fate: 'stranded',
      because: 'an earlier chunk never got its patch',
      now: 'A chunk will never get its patch, so its writer’s later packets cannot be read.',
      figures: `${setting.writer(writer)}’s packets can only be read in order.`,
    }),
    stuck_behind_gap: ({ writer }, setting) => ({
      fate: 'stranded',
      because: 'an earlier chunk was missing or unfinished',
      figures: `${setting.writer(writer)}’s packets can only be read in order.`,
    }),
    corrupted: ({ writer }, setting) => ({
      fate: 'lost',
      because: 'a writer corrupted one of its chunks',
      figures: `Nothing after the bad length in ${setting.writer(writer)}’s chunk can be found.`,
    }),
    chunk_rejected: (_, { facts, scenario }) => ({
      fate: 'rejected',
      because:
        facts.tightest.sizeBytes <= (facts.memory.sizeBytes / facts.memory.pageCount) * scenario.scale
          ? 'a chunk is larger than the whole buffer'
          : 'the buffer refused a chunk as invalid',
      figures: `A chunk must fit in the buffer’s ${formatBytes(facts.tightest.sizeBytes)}, and agree with any scraped copy.`,
    }),
    out_of_order: () => ({
      fate: 'lost',
      because: 'a scrape brought chunks in out of order',
      figures: 'The buffer had moved past a chunk by the time it arrived.',
    }),
    left_in_shared_memory: () => ({
      fate: 'left behind',
      because: 'nothing collected unfinished chunks',
      figures: 'They were still in shared memory when the session ended.',
    }),
    unfinished_at_stop: () => ({ fate: 'cut off', because: 'the session stopped while a writer was busy' }),
    file_closed: (_, { scenario: { buffer, scale } }) =>
      buffer.read.maxFileBytes === 0
        ? { fate: 'left unread', because: 'the file had had its last write' }
        : {
            fate: 'lost',
            because: 'the trace file reached its size limit',
            now: 'The trace file reached its size limit, so the session is over and new packets are lost.',
            figures: `The limit is ${formatBytes(buffer.read.maxFileBytes * scale)}.`,
          },
    never_asked_for: () => ({ fate: 'left out', because: 'no trigger asked for them' }),
    session_stopped: () => ({
      fate: 'left out',
      because: 'the session had been stopped',
      now: 'The session was stopped on purpose, so new packets are not recorded.',
    }),
    state_lost: ({ culprit }, { scenario: { buffer } }) => ({
      fate: 'made unusable',
      because: culprit?.action === 'overwrite' ? 'their names were overwritten' : 'a gap cut them off from their names',
      figures:
        buffer.clearPeriodMs === 0
          ? 'A writer sends each name only once.'
          : `Writers send their names afresh every ${formatMs(buffer.clearPeriodMs)}.`,
    }),
  },
};
