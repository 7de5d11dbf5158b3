import { Stat } from '../../buffers/buffer-stats';
import type { Blame, Culprit } from '../../content/headlines/types';
import type { CentralBufferFacts, PerfettoFacts, PerfettoStory } from '../../content/perfetto/headlines';
import { CORE_EVENTS, NONE } from '../../pipeline/events/vocabulary';
import { PERFETTO_CAUSES as Causes, PERFETTO_EVENTS as Events } from '../../pipeline/perfetto/vocabulary';
import { type LossSpell, UNUSABLE } from '../../pipeline/run/loss-history';
import { msToNs, NS_PER_SECOND } from '../../units';
import { missedRead, slowLink, surge, surgeSinceRead } from '../situation/culprits';
import { firstSpellOf, interventionsIn, latestEvent, newsNsOf, spanOf } from '../situation/look-back';
import { isOutrun, usualHoldsNs, usualLoad, type Vessel } from '../situation/usual-load';
import type { SituationReader } from '../situation/reader';
import type { PerfettoRun } from './lookups';
import { type PerfettoSettings, producerSettingsOf } from '../../pipeline/perfetto/settings';

/** How long a buffer holds is told once this much of it has been written. Before that, shared memory hides too much. */
const TELLING_SHARE = 3 / 4;
const FULL_SHARE = 0.9;
/** A writer's rate varies, so it may take as long as this many pages usually do. */
const RECOVERY_PAGES = 2;
/** These go on for the rest of the run. */
const LASTING_STORIES = ['too_few_pages', 'writer_killed', 'process_aborted', 'file_closed', 'session_stopped'];
/** A stalled writer is given up on within this time. */
const LONGEST_WRITER_STALL_NS = 30 * NS_PER_SECOND;

function settingsOf({ scenario }: PerfettoRun): PerfettoSettings {
  return scenario.buffer as PerfettoSettings;
}

function readEveryNsOf(run: PerfettoRun): number | undefined {
  const { mode, periodMs } = settingsOf(run).read;
  return mode === 'end' || run.ledger.flight !== undefined
    ? undefined
    : msToNs(mode === 'file' ? run.adapter.service.schedule.filePeriodMs : periodMs);
}

function bufferOf({ adapter }: PerfettoRun, writer: number): number {
  return adapter.service.writers.at(writer)?.config.buffer ?? 0;
}

function vesselOf(run: PerfettoRun, buffer: number): Vessel {
  return {
    capacity: run.adapter.service.buffers[buffer].sizeBytes,
    isFilledBy: (writer) => bufferOf(run, writer) === buffer,
  };
}

/** A full buffer is never all unread: it has padding, and chunks that are part read. */
function fullShareOf({ adapter: { service } }: PerfettoRun, buffer: number): number {
  return Math.min(FULL_SHARE, 1 - (3 * service.producers[0].memory.pageBytes) / service.buffers[buffer].sizeBytes);
}

function centralFacts(run: PerfettoRun, index: number, nowNs: number): CentralBufferFacts {
  const { sizeBytes, stats, policy } = run.adapter.service.buffers[index];
  const writtenBytes = stats[Stat.bytes_written];
  const sealedNs = latestEvent(run, Events.buffer_sealed, ({ args }) => args.buffer === index)?.atNs;
  const averageNs = (Math.min(nowNs, run.durationNs) * sizeBytes) / writtenBytes;
  return {
    index,
    isDiscard: policy === 'discard',
    isV2: settingsOf(run).buffers[index].version === 2,
    sizeBytes: sizeBytes * run.scenario.scale,
    holdsNs: sealedNs ?? (writtenBytes > sizeBytes * TELLING_SHARE ? averageNs : undefined),
    readEveryNs: readEveryNsOf(run),
    awaitsTrigger: run.ledger.flight !== undefined,
    isOutrun: isOutrun(run, vesselOf(run, index), readEveryNsOf(run)),
  };
}

function orphansOf(run: PerfettoRun): PerfettoFacts['orphans'] {
  const { adapter, ledger } = run;
  const huge = latestEvent(run, CORE_EVENTS.huge_record);
  const packets = adapter.threads.map(({ record: { writer, number, sizeBytes } }) => ({ writer, number, sizeBytes }));
  if (huge !== undefined)
    packets.push({ writer: huge.writer, number: huge.firstRecord, sizeBytes: huge.args.sizeBytes });
  const packet = packets
    .filter(({ writer, sizeBytes }) => sizeBytes > 2 * adapter.service.writers[writer].memory.pageBytes)
    .sort((a, b) => b.sizeBytes - a.sizeBytes)
    .find(({ writer, number }) => ledger.fateOf(writer, number) === Causes.overwritten);
  if (packet === undefined) return { count: 0, share: 0 };
  const count = adapter.chunks
    .chunksOfRecord(packet.writer, packet.number)
    .filter(({ offset }) => offset !== NONE).length;
  const { memory, config } = adapter.service.writers[packet.writer];
  return { count, share: (count * memory.pageBytes) / adapter.service.buffers[config.buffer].sizeBytes };
}

function facts(run: PerfettoRun, nowNs: number): PerfettoFacts {
  const { service, serviceLoop, threads } = run.adapter;
  const { scale } = run.scenario;
  const firstToLose = (cause: string): CentralBufferFacts => {
    const spell = firstSpellOf(run, cause);
    return centralFacts(run, bufferOf(run, spell?.writer ?? 0), nowNs);
  };
  const pressures = service.buffers.map(
    ({ sizeBytes }, buffer) => usualLoad(run, vesselOf(run, buffer), { fromNs: 0, toNs: run.durationNs }) / sizeBytes,
  );
  const short = latestEvent(run, Events.shared_memory_full) ?? latestEvent(run, Events.writer_stalled);
  const { memory, writers } = service.producers[short?.args.producer ?? 0];
  const stalledAgainNs =
    latestEvent(run, Events.writer_stalled, ({ atNs }) => atNs >= serviceLoop.serviceStalledUntilNs)?.atNs ?? -Infinity;
  const ifAhead = (untilNs: number): number | undefined => (nowNs < untilNs ? untilNs : undefined);
  return {
    tightest: centralFacts(run, pressures.indexOf(Math.max(...pressures)), nowNs),
    overwriting: firstToLose(Causes.overwritten.name),
    discarding: firstToLose(Causes.discarded.name),
    memory: {
      sizeBytes: memory.sizeBytes * scale,
      pageCount: Math.round(memory.pageCount * scale),
      writerCount: writers.length,
    },
    orphans: orphansOf(run),
    readerStalledUntilNs: ifAhead(serviceLoop.readerStalledUntilNs),
    serviceStalledUntilNs: ifAhead(serviceLoop.serviceStalledUntilNs),
    isWriterStalled:
      threads.some(({ state }) => state === 'stalled') ||
      (nowNs >= serviceLoop.serviceStalledUntilNs && stalledAgainNs > nowNs - newsNsOf(run)),
    isStopped: service.state !== 'running',
  };
}

/** The longest that writing one huge packet takes, during which it goes on filling things. */
function hugeWritingNs(run: PerfettoRun): number {
  const sizes = interventionsIn(run, ['huge-record'], { fromNs: 0, toNs: Infinity }).map(
    ({ sizeBytes = 0 }) => sizeBytes,
  );
  return (Math.max(0, ...sizes) * NS_PER_SECOND) / settingsOf(run).writeBytesPerSecond;
}

function centralCulprit(run: PerfettoRun, spell: LossSpell): Culprit | undefined {
  const everyNs = readEveryNsOf(run);
  const { service } = run.adapter;
  const buffer = bufferOf(run, spell.writer);
  const vessel = vesselOf(run, buffer);
  const surged = surgeSinceRead(run, spell, vessel, everyNs, hugeWritingNs(run));
  if (everyNs === undefined) return surged;
  const lagNs = msToNs(settingsOf(run).serviceDelayMs) + run.durationNs / 100;
  const culprit =
    missedRead(run, spell, ['stall-reader', 'stall-service'], everyNs, lagNs) ?? slowLink(spell) ?? surged;
  if (culprit !== undefined) return culprit;
  if (service.schedule.flushesBeforeWrite && service.producers.some(({ config }) => config.onFlush === 'hang'))
    return { action: 'hung-flush' };
  if (
    spell.cause !== Causes.overwritten.name ||
    spell.fill >= fullShareOf(run, buffer) ||
    isOutrun(run, vessel, everyNs)
  )
    return undefined;
  // The ring had room, so what it overwrote is a chunk that the reads had to pass over.
  const lostPatch = latestEvent(
    run,
    Events.patch_lost,
    ({ writer, atNs }) => writer === spell.writer && atNs < spell.firstNs,
  );
  return lostPatch === undefined ? { action: 'split-packet' } : { action: 'lose-patch', writer: spell.writer };
}

/** Why a writer found no free page. `waitedNs` is how long before the loss that may have been. */
function memoryCulprit(run: PerfettoRun, spell: LossSpell, waitedNs = 0): Culprit | undefined {
  const { memory, producer, config } = run.adapter.service.writers[spell.writer];
  if (producer.writers.length >= memory.pageCount) return { action: 'few-pages' };
  const { serviceDelayMs } = settingsOf(run);
  const lagNs =
    waitedNs +
    msToNs(serviceDelayMs + producerSettingsOf(settingsOf(run), producer.index).batchCommitsMs) +
    run.durationNs / 100;
  const process: Vessel = {
    capacity: memory.sizeBytes,
    isFilledBy: (writer) => run.adapter.service.writers[writer].config.producer === config.producer,
  };
  // A writer that has begun to drop tries again only once it has filled a page's worth of scratch space.
  const scratch: Vessel = { capacity: memory.pageBytes, isFilledBy: (writer) => writer === spell.writer };
  const droppingNs = Math.min(newsNsOf(run), RECOVERY_PAGES * usualHoldsNs(run, scratch, spell.firstNs));
  const span = { fromNs: spell.firstNs - lagNs, toNs: spell.lastNs };
  return (
    interventionsIn(run, ['stall-service'], { ...span, fromNs: span.fromNs - droppingNs }).at(-1) ??
    surge(run, process, span, hugeWritingNs(run) + droppingNs)
  );
}

function blame(run: PerfettoRun, spell: LossSpell): Blame<PerfettoStory> {
  const firstOf = (cause: string): LossSpell => firstSpellOf(run, cause) ?? spell;
  const cause = spell.cause as keyof typeof Causes | typeof UNUSABLE;
  switch (cause) {
    case 'overwritten':
      return { story: cause, culprit: centralCulprit(run, spell) };
    case 'discarded':
      // The buffer stays sealed, so what first filled it is the root of all that follows.
      return { story: cause, culprit: centralCulprit(run, firstOf(cause)) };
    case 'stuck_behind_gap':
      return firstOf('discarded') === spell ? { story: cause } : blame(run, firstOf('discarded'));
    case 'shared_memory_full':
    case 'dropped_mid_packet': {
      const culprit = memoryCulprit(run, spell);
      return culprit?.action === 'few-pages' ? { story: 'too_few_pages' } : { story: 'shared_memory_full', culprit };
    }
    case 'backlog_full':
      return run.reporter.journal.countOf(Events.writer_stalled) === 0
        ? { story: 'thread_busy' }
        : { story: cause, culprit: memoryCulprit(run, spell) };
    case 'process_aborted':
      return { story: cause, culprit: memoryCulprit(run, firstOf(cause), LONGEST_WRITER_STALL_NS) };
    case 'over_file_limit':
      return { story: 'file_closed' };
    case UNUSABLE: {
      // A flight recorder overwrites on purpose, which leaves no spell.
      const [first] = run.lossHistory.spells;
      const hasOverwritten = run.ledger.losses.some(
        (loss) => loss.cause.name === Causes.overwritten.name && loss.count > 0,
      );
      const isByOverwrite = first.cause === Causes.overwritten.name || (first.cause === UNUSABLE && hasOverwritten);
      return { story: 'state_lost', culprit: isByOverwrite ? { action: 'overwrite' } : undefined };
    }
    default:
      return { story: cause };
  }
}

export const situation: SituationReader<PerfettoRun, PerfettoFacts, PerfettoStory> = {
  facts,
  blame,
  persists(run, { story, culprit, lastNs, writer }, nowNs) {
    const { service, serviceLoop, threads } = run.adapter;
    const buffer = bufferOf(run, writer);
    const everyNs = readEveryNsOf(run);
    const isFull = run.adapter.utilisation(buffer) >= fullShareOf(run, buffer);
    switch (story) {
      case 'overwritten': {
        if (culprit?.action === 'lose-patch' || culprit?.action === 'split-packet') return { holds: false };
        // A read cannot take a huge packet that is still being written, so it brings no relief.
        const readNs =
          culprit?.action === 'huge-record'
            ? nowNs - (everyNs ?? Infinity)
            : (latestEvent(run, Events.read_started)?.atNs ?? 0);
        return { holds: isFull && lastNs >= readNs, cycleNs: everyNs };
      }
      case 'discarded':
        return { holds: everyNs !== undefined || serviceLoop.phase !== 'over' };
      case 'shared_memory_full':
      case 'backlog_full': {
        if (culprit?.action !== 'stall-service') return { holds: service.state === 'running' && 'recently' };
        const isHeldUp = threads.some(({ state }) => state === 'dropping' || state === 'stalled');
        return { holds: isHeldUp && (nowNs <= spanOf(culprit).toNs || 'recently') };
      }
      case 'thread_busy':
      case 'stuck_behind_patch':
        return { holds: 'recently' };
      default:
        return { holds: LASTING_STORIES.includes(story) };
    }
  },
};
