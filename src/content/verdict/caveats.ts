import { interventionLabel } from '../catalogue/interventions';
import { valueAt } from '../settings/paths';
import { formatShare } from '../words/format';
import { assumptionsOf, bufferAssumptionsOf } from './assumptions';
import { lossWords } from './columns';
import type { HiddenCause, JudgedLane } from './findings';
import { workloadWords } from './workload-words';

/** Something that could overturn the result. With a hidden cause, it can be mended by changing that lane's setting. */
export interface Warning {
  text: string;
  lane?: number;
  hiddenCause?: HiddenCause;
}

const MAX_HIDDEN_CAUSES_OF_A_LANE = 2;

function quoted(lanes: readonly JudgedLane[]): string {
  return lanes.map(({ title }) => `“${title}”`).join(', ');
}

function ofSameKind(lanes: readonly JudgedLane[], { scenario }: JudgedLane): JudgedLane[] {
  return lanes.filter((other) => other.scenario.buffer.kind === scenario.buffer.kind);
}

/** A setting in which like lanes differ is what they compare, and so is not hidden. An assumed speed always is. */
function isUnderStudy(lanes: readonly JudgedLane[], lane: JudgedLane, path: string): boolean {
  if (assumptionsOf(lane.scenario).some(({ ideal }) => ideal?.path === path)) return false;
  return new Set(ofSameKind(lanes, lane).map(({ scenario }) => JSON.stringify(valueAt(scenario, path)))).size > 1;
}

export function hiddenCauseWarnings(lanes: readonly JudgedLane[]): Warning[] {
  return lanes.flatMap((lane, index) =>
    (lane.hiddenCauses ?? [])
      .filter(({ path }) => !isUnderStudy(lanes, lane, path))
      .slice(0, MAX_HIDDEN_CAUSES_OF_A_LANE)
      .map((hiddenCause) => {
        const { label, shown, betterShown, lostShare, betterLostShare } = hiddenCause;
        const where = lanes.length > 1 ? ` in ${quoted([lane])}` : '';
        const outcome = `loss would be ${lossWords(betterLostShare)} instead of ${formatShare(lostShare)}`;
        const text = `A hidden setting causes loss${where}: “${label}” is ${shown}. Set to ${betterShown}, ${outcome}.`;
        return { text, lane: index, hiddenCause };
      }),
  );
}

export function sharesOneWorkload(lanes: readonly JudgedLane[]): boolean {
  const loads = lanes.map(({ scenario: { seed, durationMs, scale, workload, interventions } }) =>
    JSON.stringify([seed, durationMs, scale, workload, interventions]),
  );
  return new Set(loads).size === 1;
}

function laneWarnings(lane: JudgedLane): string[] {
  const { ignoredActions = [], checks = [] } = lane.measurement ?? {};
  return [
    ...ignoredActions.map(
      (action) =>
        `${quoted([lane])} is spared “${interventionLabel(lane.scenario, action)}”, which its buffer does not have.`,
    ),
    ...checks
      .filter(({ status }) => status === 'broken')
      .map(({ name }) => `A check is broken in ${quoted([lane])}: ${name}.`),
  ];
}

export function warningsOf(lanes: readonly JudgedLane[]): Warning[] {
  const workloads = lanes.map((lane) => `${quoted([lane])} has ${workloadWords(lane)}, on seed ${lane.scenario.seed}`);
  const texts = [
    ...(sharesOneWorkload(lanes) ? [] : [`The lanes were not given the same records. ${workloads.join('. ')}.`]),
    ...lanes.flatMap(laneWarnings),
  ];
  return [...hiddenCauseWarnings(lanes), ...texts.map((text) => ({ text }))];
}

/** Each assumption once. It names its lanes unless it holds for every lane with that kind of buffer. */
export function assumedIn(lanes: readonly JudgedLane[]): string[] {
  const holders = new Map<string, JudgedLane[]>();
  for (const lane of lanes) {
    for (const { text } of assumptionsOf(lane.scenario)) holders.set(text, [...(holders.get(text) ?? []), lane]);
  }
  const isOfBuffer = (text: string, [lane]: JudgedLane[]): boolean =>
    bufferAssumptionsOf(lane.scenario).some((each) => each.text === text);
  return [...holders].map(([text, own]) => {
    const peers = isOfBuffer(text, own) ? ofSameKind(lanes, own[0]) : lanes;
    return own.length >= peers.length ? text : `${text} (${quoted(own)})`;
  });
}

/** Which seed the figures are of, and how much the others change the loss. */
export function seedWords(lanes: readonly JudgedLane[]): string {
  const seeds = [...new Set(lanes.map(({ scenario }) => scenario.seed))];
  const own = `The figures are of ${seeds.length > 1 ? 'seeds' : 'seed'} ${seeds.join(', ')}`;
  const spreads = lanes.flatMap(({ spread }) => spread ?? []);
  if (spreads.length < lanes.length) return `${own}; other seeds are still being run.`;
  const [{ seeds: count }] = spreads;
  const widest = Math.max(...spreads.map(({ least, most }) => most - least));
  if (count === 1) return `${own}; no other was run.`;
  if (widest === 0) return `${own}; loss is the same on ${count} seeds.`;
  return `${own}; over ${count} seeds, loss varies by at most ${Math.ceil(widest * 1000) / 10} points.`;
}
