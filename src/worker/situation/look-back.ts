import type { Culprit } from '../../content/headlines/types';
import { decodeEvent, JOURNAL_DEPTH, type RunEvent } from '../../pipeline/events/journal';
import type { EventKind } from '../../pipeline/events/vocabulary';
import type { LossSpell } from '../../pipeline/run/loss-history';
import type { Simulation } from '../../pipeline/run/simulation';
import { msToNs } from '../../units';

const NEWS_SHARE = 1 / 10;

/** How long something stays news. */
export function newsNsOf({ durationNs }: Simulation): number {
  return durationNs * NEWS_SHARE;
}

export interface Span {
  fromNs: number;
  toNs: number;
}

export function spanOf({ atMs = 0, durationMs = 0 }: Culprit): Span {
  return { fromNs: msToNs(atMs), toNs: msToNs(atMs + durationMs) };
}

/** The interventions with one of these actions that were under way at some time in a span, oldest first. */
export function interventionsIn(
  { scenario }: Simulation,
  actions: readonly string[],
  { fromNs, toNs }: Span,
): Culprit[] {
  return scenario.interventions
    .filter((each) => actions.includes(each.action) && spanOf(each).fromNs <= toNs && spanOf(each).toNs >= fromNs)
    .sort((a, b) => a.atMs - b.atMs);
}

/** The latest event of a kind that the journal still has, of those that pass a test. */
export function latestEvent<Argument extends string>(
  { reporter }: Simulation,
  kind: EventKind<Argument>,
  accepts: (event: RunEvent<Argument>) => boolean = () => true,
): RunEvent<Argument> | undefined {
  const ring = reporter.journal.rings.get(kind);
  for (let age = 0; ring !== undefined && age < Math.min(ring.count, JOURNAL_DEPTH); age++) {
    const event = decodeEvent(kind, ring.rows, ring.offsetOf(age));
    if (accepts(event)) return event;
  }
  return undefined;
}

/** Where a cause lasts, what brought about its first spell is the root of the rest. */
export function firstSpellOf({ lossHistory }: Simulation, cause: string): LossSpell | undefined {
  return lossHistory.spells.find((spell) => spell.cause === cause);
}
