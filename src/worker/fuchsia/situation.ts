import { Area, areaBytes } from '../../buffers/fuchsia/layout';
import type { FuchsiaFacts, FuchsiaStory, Lifecycle } from '../../content/fuchsia/headlines';
import { TRACE_STATE_NAMES } from '../../content/fuchsia/names';
import type { Blame, Culprit } from '../../content/headlines/types';
import { CORE_EVENTS } from '../../pipeline/events/vocabulary';
import type { FuchsiaAdapter } from '../../pipeline/fuchsia/adapter';
import type { TracedProcess } from '../../pipeline/fuchsia/traced-process';
import { type FUCHSIA_CAUSES, FUCHSIA_EVENTS as EVENTS, DROP_REASONS } from '../../pipeline/fuchsia/vocabulary';
import { type LossSpell, UNUSABLE } from '../../pipeline/run/loss-history';
import { msToNs } from '../../units';
import { slowLink, surge, surgeSinceRead } from '../situation/culprits';
import { firstSpellOf, interventionsIn, latestEvent, newsNsOf } from '../situation/look-back';
import { usualHoldsNs, type Vessel } from '../situation/usual-load';
import type { SituationReader } from '../situation/reader';
import type { SimulationOf } from '../view';

type Run = SimulationOf<FuchsiaAdapter>;

/** An event is huge if it takes this much of an area. */
const HUGE_SHARE = 1 / 4;

/** Where a process's events go. */
function vesselOf({ adapter }: Run, process: TracedProcess): Vessel {
  const capacity = areaBytes(adapter.session.manager.layout, Area.half0);
  return { capacity, isFilledBy: (writer) => adapter.processOf(writer) === process };
}

function isWorkloadOver({ reporter }: Run): boolean {
  return reporter.journal.countOf(CORE_EVENTS.workload_ended) > 0;
}

function lifecycleOf(run: Run): Lifecycle | undefined {
  const { session, host } = run.adapter;
  const state = TRACE_STATE_NAMES[session.manager.state];
  if (state === 'started' || isWorkloadOver(run) || (session.isSettingUp && host.scenario.buffer.autoStart))
    return undefined;
  return state === 'idle' && session.manager.tracees.length === 0 && run.adapter.processes.some(({ engine }) => engine)
    ? 'terminated'
    : state;
}

function isFlooding({ reporter: { journal } }: Run): boolean {
  return journal.countOf(EVENTS.flood_began) > journal.countOf(EVENTS.flood_ended);
}

function facts(run: Run, nowNs: number): FuchsiaFacts {
  const { processes, session, host } = run.adapter;
  const { layout } = session.manager;
  const { scale, buffer } = host.scenario;
  const holdsNs = Math.min(...processes.map((process) => usualHoldsNs(run, vesselOf(run, process), nowNs)));
  const haltedAtNs = latestEvent(run, EVENTS.engine_halted)?.atNs;
  const durableEnd = Math.max(0, ...processes.map(({ engine }) => engine?.buffer.liveEnd(Area.durable) ?? 0));
  const { stalledUntilNs } = session.schedule;
  return {
    providerCount: processes.length,
    areaBytes: areaBytes(layout, Area.half0) * scale,
    holdsNs: Number.isFinite(holdsNs) ? holdsNs : undefined,
    durableBytes: layout.durableBytes * scale,
    floodedShare: isFlooding(run) && buffer.mode !== 'oneshot' ? durableEnd / layout.durableBytes : undefined,
    halt:
      haltedAtNs === undefined
        ? undefined
        : {
            atNs: haltedAtNs,
            isFlooded: interventionsIn(run, ['flood-names'], { fromNs: 0, toNs: haltedAtNs }).length > 0,
          },
    lifecycle: lifecycleOf(run),
    // The other modes need nothing of the manager until the end.
    stalledUntilNs: buffer.mode === 'streaming' && nowNs < stalledUntilNs ? stalledUntilNs : undefined,
  };
}

/** From a half filling to its provider hearing that it is saved, if every provider's save is in line. */
function savingNs({ adapter }: Run): number {
  const { saveDelayMs, messageDelayMs } = adapter.host.scenario.buffer;
  return msToNs(adapter.processes.length * saveDelayMs + 2 * messageDelayMs);
}

function whyLate(run: Run, spell: LossSpell): Culprit | undefined {
  const { firstNs, lastNs, writer } = spell;
  const process = run.adapter.processOf(writer);
  const queuedNs = savingNs(run) - msToNs(run.adapter.host.scenario.buffer.saveDelayMs);
  const holdUp = interventionsIn(run, ['stall-reader', 'hang-provider'], {
    fromNs: firstNs - queuedNs,
    toNs: lastNs,
  }).findLast((each) => each.writer === undefined || process.writers.includes(each.writer));
  return (
    holdUp ?? slowLink(spell) ?? surge(run, vesselOf(run, process), { fromNs: firstNs - savingNs(run), toNs: lastNs })
  );
}

/** An event that is too large for the room left closes an area, however empty that is. */
function hugeEventIn(run: Run, { firstNs, lastNs, writer }: LossSpell): Culprit | undefined {
  const area = vesselOf(run, run.adapter.processOf(writer));
  // It is the next event that finds the area closed.
  const fromNs = firstNs - HUGE_SHARE * usualHoldsNs(run, area, firstNs);
  return interventionsIn(run, ['huge-record'], { fromNs, toNs: lastNs }).find(
    ({ sizeBytes = 0 }) => sizeBytes > HUGE_SHARE * area.capacity,
  );
}

function blame(run: Run, spell: LossSpell): Blame<FuchsiaStory> {
  const story = spell.cause as keyof typeof FUCHSIA_CAUSES | typeof UNUSABLE;
  const first = firstSpellOf(run, story) ?? spell;
  switch (story) {
    case 'buffer_full':
      return {
        story,
        culprit:
          hugeEventIn(run, first) ??
          surgeSinceRead(run, first, vesselOf(run, run.adapter.processOf(first.writer)), undefined),
      };
    case 'half_discarded':
      return { story, culprit: hugeEventIn(run, spell) };
    case 'manager_late':
      return { story, culprit: whyLate(run, spell) };
    case UNUSABLE:
      return {
        story: 'names_missing',
        culprit: latestEvent(run, EVENTS.buffer_cleared, ({ atNs }) => atNs <= spell.lastNs) && { action: 'start' },
      };
    default:
      return { story };
  }
}

export const situation: SituationReader<Run, FuchsiaFacts, FuchsiaStory> = {
  facts,
  blame,
  persists(run, { story, lastNs }, nowNs) {
    const { processes } = run.adapter;
    const isOver = isWorkloadOver(run);
    const anyTracing = (test: (process: TracedProcess) => boolean): boolean =>
      processes.some((process) => (isOver || process.provider.tracingEngine !== undefined) && test(process));
    const isDropping = (reason: (typeof DROP_REASONS)[number]): boolean =>
      anyTracing(({ dropReason }) => DROP_REASONS[dropReason] === reason);
    switch (story) {
      case 'buffer_full':
        return { holds: isDropping('oneshotFull') };
      case 'half_discarded':
        return {
          holds:
            !isFlooding(run) &&
            anyTracing(
              ({ engine }) => engine !== undefined && engine.buffer.wrappedCount > 1 && !engine.buffer.isHalted,
            ),
        };
      case 'manager_late': {
        const isWaiting = anyTracing(
          ({ dropReason, engine }) =>
            DROP_REASONS[dropReason] === 'halfUnsaved' && engine?.buffer.marks[1 - engine.buffer.currentHalf] !== 0,
        );
        return { holds: isWaiting && nowNs - lastNs < newsNsOf(run), cycleNs: savingNs(run) };
      }
      case 'save_ignored':
        return { holds: isDropping('saveIgnored') };
      case 'engine_halted':
        return { holds: isDropping('halted') };
      case 'provider_crashed':
        return { holds: processes.some(({ hasCrashed }) => hasCrashed) };
      case 'not_tracing':
        return {
          holds:
            !isOver &&
            processes.some(({ provider, hasCrashed }) => provider.tracingEngine === undefined && !hasCrashed),
        };
      default:
        return { holds: story === 'category_disabled' };
    }
  },
};
