import type { Culprit } from '../../content/headlines/types';
import type { LossSpell } from '../../pipeline/run/loss-history';
import type { Simulation } from '../../pipeline/run/simulation';
import { interventionsIn, type Span, spanOf } from './look-back';
import { isOutrun, OUTRUN_SHARE, usualLoad, type Vessel } from './usual-load';

/** A surge must bring this share of what a buffer holds before it is blamed for filling it. */
const LEAST_SURGE_SHARE = 0.1;

export function slowLink({ linkLimit }: LossSpell): Culprit | undefined {
  return linkLimit === undefined ? undefined : { action: 'slow-link' };
}

/** A stall is to blame only from when it makes a periodic read late, and until `lagNs` after its end. */
export function missedRead(
  run: Simulation,
  spell: LossSpell,
  actions: readonly string[],
  everyNs: number,
  lagNs = 0,
): Culprit | undefined {
  return interventionsIn(run, actions, { fromNs: spell.firstNs - lagNs, toNs: spell.lastNs }).findLast((stall) => {
    const { fromNs, toNs } = spanOf(stall);
    const dueNs = Math.max(1, Math.ceil(fromNs / everyNs)) * everyNs;
    return dueNs < toNs && dueNs <= spell.lastNs;
  });
}

/** The burst or huge record that added most to a vessel in a span, or up to `lingerNs` before, if the usual load fits. */
export function surge(run: Simulation, vessel: Vessel, span: Span, lingerNs = 0): Culprit | undefined {
  const isFilledBy = (writer: number): boolean => vessel.isFilledBy?.(writer) ?? true;
  const extraOf = (culprit: Culprit): number => {
    const { writer, factor = 1, sizeBytes = 0 } = culprit;
    if (writer !== undefined && (writer >= run.roster.writers.length || !isFilledBy(writer))) return 0;
    if (culprit.action === 'huge-record') return vessel.countsRecords ? 1 : sizeBytes;
    const { fromNs, toNs } = spanOf(culprit);
    const overlap = { fromNs: Math.max(fromNs, span.fromNs - lingerNs), toNs: Math.min(toNs, span.toNs) };
    const bursting = { ...vessel, isFilledBy: (each: number) => isFilledBy(each) && each === (writer ?? each) };
    return (factor - 1) * usualLoad(run, bursting, overlap);
  };
  const [largest] = interventionsIn(run, ['burst', 'huge-record'], { ...span, fromNs: span.fromNs - lingerNs })
    .map((culprit) => ({ culprit, extra: extraOf(culprit) }))
    .filter(({ extra }) => extra >= LEAST_SURGE_SHARE * vessel.capacity)
    .sort((a, b) => b.extra - a.extra);
  return largest !== undefined && usualLoad(run, vessel, span) < OUTRUN_SHARE * vessel.capacity
    ? largest.culprit
    : undefined;
}

/** The surge that filled a vessel since its last periodic read. One that is never read may be bound to fill anyway. */
export function surgeSinceRead(
  run: Simulation,
  spell: LossSpell,
  vessel: Vessel,
  everyNs: number | undefined,
  lingerNs = 0,
): Culprit | undefined {
  if (everyNs === undefined && isOutrun(run, vessel)) return undefined;
  const fromNs = everyNs === undefined ? 0 : Math.max(0, Math.ceil(spell.firstNs / everyNs) - 1) * everyNs;
  return surge(run, vessel, { fromNs, toNs: spell.lastNs }, lingerNs);
}
