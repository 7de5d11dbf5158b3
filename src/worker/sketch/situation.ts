import type { Culprit } from '../../content/headlines/types';
import type { SketchFacts, SketchStory } from '../../content/sketch/headlines';
import type { LossSpell } from '../../pipeline/run/loss-history';
import type { Scenario } from '../../pipeline/scenario/scenario';
import type { SketchAdapter } from '../../pipeline/sketch/adapter';
import { meanRecordBytes, type SketchSettings } from '../../pipeline/sketch/settings';
import { overloadOf } from '../../pipeline/sketch/throughput';
import { Counter, SKETCH_EVENTS } from '../../pipeline/sketch/vocabulary';
import { msToNs } from '../../units';
import { missedRead, slowLink, surge, surgeSinceRead } from '../situation/culprits';
import { interventionsIn, latestEvent, newsNsOf } from '../situation/look-back';
import type { SituationReader } from '../situation/reader';
import { isOutrun, usualHoldsNs, type Vessel } from '../situation/usual-load';
import type { SimulationOf } from '../view';

type Run = SimulationOf<SketchAdapter>;

function scenarioOf({ scenario }: Run): Scenario<SketchSettings> {
  return scenario as Scenario<SketchSettings>;
}

function ringOf(run: Run, writer: number): Vessel {
  const { capacity, unit, rings, blockSize, blockHeader } = scenarioOf(run).buffer;
  return {
    capacity: blockSize === 0 ? capacity : (capacity * (blockSize - blockHeader)) / blockSize,
    countsRecords: unit === 'slots',
    isFilledBy: (each) => rings === 'shared' || each === writer,
  };
}

/** The time between reads, if a timer alone decides it. */
function timedEveryNs(run: Run): number | undefined {
  const { timerMs, timerKind, readMs, watermark } = scenarioOf(run).buffer;
  return timerMs > 0 && watermark === 0 ? msToNs(timerMs + (timerKind === 'delay' ? readMs : 0)) : undefined;
}

function facts(run: Run, nowNs: number): SketchFacts {
  const scenario = scenarioOf(run);
  const { buffer, scale } = scenario;
  const { sketch, counters, isStalled, stalledUntilNs } = run.adapter;
  // The writers of a group are alike, so one stands for them all.
  const rings = scenario.workload.groups.map((_, group) =>
    ringOf(
      run,
      run.roster.writers.findIndex((writer) => writer.group === group),
    ),
  );
  const holdsNs = Math.min(...rings.map((ring) => usualHoldsNs(run, ring, nowNs)));
  const readEveryNs = timedEveryNs(run);
  const overload = overloadOf(scenario);
  const isRead = buffer.timerMs > 0 || buffer.watermark > 0;
  const lastWaitNs = latestEvent(run, SKETCH_EVENTS.admitted)?.atNs ?? -Infinity;
  const waitsOften =
    (readEveryNs ?? 0) < newsNsOf(run) && nowNs - lastWaitNs < newsNsOf(run) && sketch.ending === undefined;
  return {
    ring: {
      sizeBytes: buffer.capacity * (buffer.unit === 'bytes' ? 1 : meanRecordBytes(scenario)) * scale,
      holdsNs: Number.isFinite(holdsNs) ? holdsNs : undefined,
      readEveryNs,
      awaitsTrigger: run.ledger.flight !== undefined,
      isOutrun:
        overload !== undefined || (buffer.watermark === 0 && rings.some((ring) => isOutrun(run, ring, readEveryNs))),
    },
    ringCount: sketch.rings.length,
    overload: overload && { ...overload, offered: overload.offered * scale, drained: overload.drained * scale },
    stalledUntilNs: isStalled && isRead ? stalledUntilNs : undefined,
    isWaiting: sketch.waitingCount > 0 || waitsOften,
    waitCulprit: sketch.waitingCount > 0 ? whyWaiting(run, nowNs) : undefined,
    waitingCount: Math.round(sketch.waitingCount * scale),
    waitedCount: Math.round(counters[Counter.records_waited] * scale),
    blockedNs: run.costs.blockedNs,
  };
}

function whyFull(run: Run, spell: LossSpell): Culprit | undefined {
  const scenario = scenarioOf(run);
  const { timerMs, timerKind, watermark, batchLimit } = scenario.buffer;
  const ring = ringOf(run, spell.writer);
  if (timerMs === 0 && watermark === 0) return surgeSinceRead(run, spell, ring, undefined);
  if (overloadOf(scenario) !== undefined) return { action: 'batch-limit' };
  if (watermark === 0 && timerKind === 'periodic' && batchLimit === 0) {
    const everyNs = msToNs(timerMs);
    return (
      missedRead(run, spell, ['stall-reader'], everyNs) ?? slowLink(spell) ?? surgeSinceRead(run, spell, ring, everyNs)
    );
  }
  // Here reads keep to no timetable, and what one leaves behind fills the ring for a while.
  const span = { fromNs: Math.max(0, spell.firstNs - usualHoldsNs(run, ring, spell.lastNs) / 2), toNs: spell.lastNs };
  const stall = interventionsIn(run, ['stall-reader'], span).at(-1);
  return stall ?? slowLink(spell) ?? surge(run, ring, span);
}

/** A line of waiting records is blamed as a loss that began with it would be. */
function whyWaiting(run: Run, nowNs: number): Culprit | undefined {
  const began = latestEvent(run, SKETCH_EVENTS.waiting_began);
  if (began === undefined) return undefined;
  if (run.adapter.isBlocked) return { action: 'slow-link' };
  const { atNs: firstNs, writer } = began;
  return whyFull(run, {
    cause: 'waiting',
    bucket: 0,
    fill: 1,
    count: 1,
    firstNs,
    lastNs: nowNs,
    writer,
    linkLimit: undefined,
  });
}

export const situation: SituationReader<Run, SketchFacts, SketchStory> = {
  facts,
  blame(run, spell) {
    const story = spell.cause as SketchStory;
    return { story, culprit: story === 'full' || story === 'overwritten' ? whyFull(run, spell) : undefined };
  },
  persists(run, { story, culprit }) {
    const { sketch, accounts } = run.adapter;
    if (story === 'stopped' || story === 'frozen') return { holds: true };
    if (sketch.ending !== undefined || story === 'too_large') return { holds: false };
    if (story === 'too_many_waiting' || culprit?.action === 'slow-link') return { holds: 'recently' };
    if (culprit?.action === 'batch-limit') return { holds: true };
    const isFull = accounts.isOverflowing.includes(1);
    if (culprit?.action === 'stall-reader') return { holds: isFull && run.adapter.isStalled };
    return sketch.design.watermark > 0 ? { holds: 'recently' } : { holds: isFull, cycleNs: timedEveryNs(run) };
  },
};
