import type { Blame, BlamedLoss, FlightFacts, Situation } from '../../content/headlines/types';
import { CORE_CAUSES, CORE_EVENTS } from '../../pipeline/events/vocabulary';
import type { FlightResult } from '../../pipeline/flight/flight-log';
import { type LossSpell, UNUSABLE } from '../../pipeline/run/loss-history';
import type { Simulation } from '../../pipeline/run/simulation';
import { interventionsIn, newsNsOf } from './look-back';
import { linkFactsOf } from './link-facts';
import type { Persistence, SituationReader } from './reader';
import { tenseOf } from './tense';

/** Winding down that takes less of the run than this is not worth a headline. */
const WINDING_DOWN_SHARE = 1 / 20;

/** The spells with one story and one kind of culprit. */
interface Group extends Blame {
  count: number;
  writer: number;
  isUnusable: boolean;
  /** When it last began after a quiet time. */
  sinceNs: number;
  lastNs: number;
}

function sinkOutage(run: Simulation, fromNs: number, toNs: number): Blame['culprit'] {
  return interventionsIn(run, ['fail-sink'], { fromNs, toNs }).at(-1);
}

function blameOf(run: Simulation, reader: SituationReader, spell: LossSpell): Blame {
  if (!Object.hasOwn(CORE_CAUSES, spell.cause)) return reader.blame(run, spell);
  const isAtSink = spell.cause === CORE_CAUSES.sink_failed.name;
  return { story: spell.cause, culprit: isAtSink ? sinkOutage(run, spell.firstNs, spell.lastNs) : undefined };
}

function groupsOf(run: Simulation, reader: SituationReader): Group[] {
  const groups = new Map<string, Group>();
  for (const spell of run.lossHistory.spells) {
    const blame = blameOf(run, reader, spell);
    const key = `${blame.story} ${blame.culprit?.action}`;
    const before = groups.get(key);
    const goesOn = before !== undefined && spell.firstNs - before.lastNs <= newsNsOf(run);
    const isRepeat =
      before?.culprit !== undefined && (before.culprit.isRepeat || before.culprit.atMs !== blame.culprit?.atMs);
    groups.set(key, {
      story: blame.story,
      culprit: blame.culprit && { ...blame.culprit, isRepeat },
      count: (before?.count ?? 0) + spell.count,
      writer: spell.writer,
      isUnusable: spell.cause === UNUSABLE,
      sinceNs: goesOn ? before.sinceNs : spell.firstNs,
      lastNs: Math.max(before?.lastNs ?? 0, spell.lastNs),
    });
  }
  return [...groups.values()];
}

function persistenceOf(run: Simulation, reader: SituationReader, group: Group, nowNs: number): Persistence {
  if (group.story === CORE_CAUSES.sink_failed.name)
    return { holds: group.culprit === undefined || sinkOutage(run, nowNs, nowNs) !== undefined };
  if (Object.hasOwn(CORE_CAUSES, group.story)) return { holds: true };
  return reader.persists(run, group, nowNs);
}

function flightFactsOf({ ledger, reporter }: Simulation, nowNs: number): FlightFacts | undefined {
  if (ledger.flight === undefined) return undefined;
  const latest = ledger.flightResults(nowNs)[reporter.journal.countOf(CORE_EVENTS.triggered) - 1] as
    FlightResult | undefined;
  const intends = ledger.flight.plan.intended.map(({ name }) => name);
  return { intends, captureNs: latest?.captureNs, kept: latest?.isSettled ? latest : undefined };
}

function mostBy<Item>(items: readonly Item[], valueOf: (item: Item) => number): Item | undefined {
  return items.reduce<Item | undefined>(
    (most, item) => (most === undefined || valueOf(item) >= valueOf(most) ? item : most),
    undefined,
  );
}

/** What a headline needs to know. It depends on the state and the playhead alone, so a seek gives what playing would. */
export function readSituation(run: Simulation, reader: SituationReader, playheadNs: number): Situation {
  const { ledger, clock, isEnded } = run;
  // A lane that has yet to reach the playhead is told as it stands.
  const nowNs = isEnded ? clock.nowNs : Math.max(clock.nowNs, Math.min(playheadNs, clock.nextDueNs));
  const real = (count: number): number => Math.round(count * run.scenario.scale);
  const newsNs = newsNsOf(run);
  const isWindingDown = nowNs > run.durationNs * (1 + WINDING_DOWN_SHARE);
  const link = linkFactsOf(run, nowNs);
  const isRecent = ({ lastNs }: Group): boolean => nowNs - lastNs <= newsNs;
  const moment = { nowNs, isWindingDown, isLinkOverloaded: link?.isOverloaded ?? false };
  const tense = (group: Group): BlamedLoss['tense'] =>
    isEnded ? 'past' : tenseOf(run, group, persistenceOf(run, reader, group, nowNs), moment);
  const told = (group: Group): BlamedLoss => {
    const { story, culprit, writer, count } = group;
    return { story, culprit, writer, count: real(count), tense: tense(group) };
  };
  // Of losses that overlap, the one that began last leads. Going by the latest record would flip between them.
  const leaderOf = (groups: Group[]): Group | undefined => {
    if (isEnded) return mostBy(groups, ({ count }) => count);
    const current = groups.filter((group) => isRecent(group) || tense(group) !== 'past');
    return mostBy(current, ({ sinceNs }) => sinceNs) ?? mostBy(groups, ({ lastNs }) => lastNs);
  };

  const groups = groupsOf(run, reader);
  const losses = groups.filter(({ isUnusable }) => !isUnusable).sort((a, b) => b.count - a.count);
  const loss = leaderOf(losses);
  const unusable = leaderOf(groups.filter(({ isUnusable }) => isUnusable));
  const shed = mostBy(
    ledger.losses.filter(({ cause, count }) => cause.intended && count > 0),
    ({ count }) => count,
  );
  return {
    isEnded,
    isWindingDown,
    produced: real(ledger.produced),
    delivered: real(ledger.delivered),
    lost: real(ledger.lostByAccident),
    loss: loss && told(loss),
    others: losses.filter((each) => each !== loss).map(told),
    unusable: unusable && { ...told(unusable), total: real(ledger.unusable), isNews: leaderOf(groups) === unusable },
    shed: shed && {
      ...told({
        story: shed.cause.name,
        count: shed.count,
        writer: shed.lastWriter,
        isUnusable: false,
        sinceNs: 0,
        lastNs: nowNs,
      }),
      total: real(ledger.lostOnPurpose),
    },
    isSinkFailing: sinkOutage(run, nowNs, nowNs) !== undefined,
    link,
    flight: flightFactsOf(run, nowNs),
    facts: reader.facts(run, nowNs),
  };
}
