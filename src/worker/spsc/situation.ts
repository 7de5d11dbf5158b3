import type { Blame, Culprit } from '../../content/headlines/types';
import type { ManualFacts, SpscFacts, SpscStory } from '../../content/spsc/headlines';
import type { EventKind } from '../../pipeline/events/vocabulary';
import { type LossSpell, UNUSABLE } from '../../pipeline/run/loss-history';
import { KtraceAdapter } from '../../pipeline/spsc/ktrace-adapter';
import { ManualAdapter } from '../../pipeline/spsc/manual-adapter';
import type { SpscSettings } from '../../pipeline/spsc/settings';
import type { SpscAdapter } from '../../pipeline/spsc/spsc-adapter';
import { type SPSC_CAUSES, SPSC_EVENTS as EVENTS } from '../../pipeline/spsc/vocabulary';
import { msToNs, NS_PER_MS } from '../../units';
import { missedRead, slowLink, surgeSinceRead } from '../situation/culprits';
import { interventionsIn, latestEvent } from '../situation/look-back';
import { isOutrun, usualHoldsNs, type Vessel } from '../situation/usual-load';
import type { SituationReader } from '../situation/reader';
import type { SimulationOf } from '../view';

type Run = SimulationOf<SpscAdapter>;

function readEveryNsOf({ scenario }: Run): number | undefined {
  return msToNs((scenario.buffer as SpscSettings).readEveryMs) || undefined;
}

function ringBytesOf({ adapter }: Run): number {
  return (adapter instanceof KtraceAdapter ? adapter.cpus[0] : (adapter as ManualAdapter).ring).buffer.capacityBytes;
}

function ringOf(run: Run, writer: number): Vessel {
  return { capacity: ringBytesOf(run), isFilledBy: (each) => each === writer };
}

function manualFacts(run: Run, { ring }: ManualAdapter): ManualFacts {
  const refusal = latestEvent(run, EVENTS.call_refused);
  const movesOn: EventKind[] = [EVENTS.call_reserve, EVENTS.call_commit, EVENTS.call_read, EVENTS.call_drain];
  const isLatest = movesOn.every((kind) => (latestEvent(run, kind)?.serial ?? 0) < (refusal?.serial ?? 0));
  return {
    usedBytes: ring.buffer.usedBytes,
    reservedBytes: ring.reservedBytes,
    refusedBytes: isLatest ? refusal?.args.sizeBytes : undefined,
  };
}

function facts(run: Run, nowNs: number): SpscFacts {
  const { adapter, roster, scenario } = run;
  const readEveryNs = readEveryNsOf(run);
  // The writers of a group are alike, so one stands for them all.
  const rings = scenario.workload.groups.map((_, group) =>
    ringOf(
      run,
      roster.writers.findIndex((writer) => writer.group === group),
    ),
  );
  const holdsNs = Math.min(...rings.map((ring) => usualHoldsNs(run, ring, nowNs)));
  const ktrace = adapter instanceof KtraceAdapter ? adapter : undefined;
  const failure = latestEvent(run, EVENTS.copy_failed);
  const isUnread =
    failure !== undefined &&
    readEveryNs !== undefined &&
    ktrace?.cpus[failure.writer]?.firstUnread === failure.firstRecord;
  return {
    ring: {
      sizeBytes: ringBytesOf(run) * (ktrace === undefined ? 1 : scenario.scale),
      holdsNs: Number.isFinite(holdsNs) ? holdsNs : undefined,
      readEveryNs,
      isOutrun: rings.some((ring) => isOutrun(run, ring, readEveryNs)),
    },
    ringCount: ktrace?.cpus.length ?? 1,
    stalledUntilNs:
      ktrace?.schedule.isStalled && readEveryNs !== undefined ? ktrace.schedule.stalledUntilNs : undefined,
    failedCopyOf: isUnread && failure.firstRecord >= 0 ? failure.writer : undefined,
    manual: adapter instanceof ManualAdapter ? manualFacts(run, adapter) : undefined,
  };
}

/** A failed copy ends the reader's pass, so the rings after it go unread too. */
function failedCopy(run: Run, { firstNs, lastNs, writer }: LossSpell, everyNs: number): Culprit | undefined {
  const failure = latestEvent(run, EVENTS.copy_failed, (event) => event.atNs <= lastNs && event.writer <= writer);
  return failure !== undefined && firstNs <= failure.atNs + everyNs
    ? { action: 'fail-copy', atMs: failure.atNs / NS_PER_MS }
    : undefined;
}

/** Once the name region is full, a flood's records are larger than usual, until as many as it names are written. */
function inlinedNames(run: Run, spell: LossSpell, everyNs: number): Culprit | undefined {
  const isRegionFull = latestEvent(run, EVENTS.allocate_failed, ({ atNs }) => atNs <= spell.lastNs) !== undefined;
  const flood = latestEvent(run, EVENTS.names_flooding, ({ atNs }) => atNs <= spell.lastNs);
  if (!isRegionFull || flood === undefined || isOutrun(run, ringOf(run, spell.writer), everyNs)) return undefined;
  const lastsNs = usualHoldsNs(run, { capacity: flood.args.count, countsRecords: true }, spell.lastNs);
  return spell.firstNs <= flood.atNs + lastsNs + everyNs ? { action: 'flood-names' } : undefined;
}

function whyFull(run: Run, spell: LossSpell): Culprit | undefined {
  const everyNs = readEveryNsOf(run);
  const surged = surgeSinceRead(run, spell, ringOf(run, spell.writer), everyNs);
  if (everyNs === undefined) return surged;
  return (
    missedRead(run, spell, ['stall-reader'], everyNs) ??
    failedCopy(run, spell, everyNs) ??
    slowLink(spell) ??
    surged ??
    inlinedNames(run, spell, everyNs)
  );
}

function blame(run: Run, spell: LossSpell): Blame<SpscStory> {
  const story = spell.cause as keyof typeof SPSC_CAUSES | typeof UNUSABLE;
  if (story === 'ring_full' || story === 'no_room_for_summary')
    return { story: 'ring_full', culprit: whyFull(run, spell) };
  if (story !== 'drained') return { story: story === UNUSABLE ? 'name_unresolved' : story };
  return {
    story,
    culprit: interventionsIn(run, ['drain', 'rewind'], { fromNs: spell.firstNs, toNs: spell.lastNs }).at(-1),
  };
}

export const situation: SituationReader<Run, SpscFacts, SpscStory> = {
  facts,
  blame,
  persists(run, { story, writer, lastNs }) {
    const { adapter } = run;
    if (story !== 'ring_full' || !(adapter instanceof KtraceAdapter)) return { holds: false };
    const everyNs = readEveryNsOf(run);
    const isFull = adapter.cpus.some(
      ({ ktrace, buffer }) => ktrace.droppedRecords > 0 && buffer.usedBytes > buffer.freeBytes,
    );
    const isRelieved =
      latestEvent(run, EVENTS.ring_read, (read) => read.writer === writer && read.atNs > lastNs) !== undefined;
    return { holds: isFull && !isRelieved, cycleNs: everyNs };
  },
};
