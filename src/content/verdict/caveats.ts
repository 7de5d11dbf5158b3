import { NS_PER_SECOND } from '../../units';
import { interventionLabel } from '../catalogue/interventions';
import { valueAt } from '../settings/paths';
import { formatNs, formatShare } from '../words/format';
import { assumptionsOf, bufferAssumptionsOf } from './assumptions';
import { lossWords } from './columns';
import { type HiddenCause, type JudgedLane, rangeOf, type Score } from './findings';
import { interventionsIn, interventionsWords } from './workload-words';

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
        const { label, isFolded, shown, betterShown, lostShare, betterLostShare } = hiddenCause;
        const where = lanes.length > 1 ? ` in ${quoted([lane])}` : '';
        const outcome = `loss would be ${lossWords(betterLostShare)} instead of ${formatShare(lostShare)}`;
        const text = `${isFolded ? 'A hidden setting' : 'An assumed speed'} causes loss${where}: “${label}” is ${shown}. Set to ${betterShown}, ${outcome}.`;
        return { text, lane: index, hiddenCause };
      }),
  );
}

/** Lanes always have one workload, but a file may give each its own interventions. */
export function shareInterventions(lanes: readonly JudgedLane[]): boolean {
  return new Set(lanes.map(({ scenario }) => JSON.stringify(interventionsIn(scenario)))).size === 1;
}

function ignoredWarnings(lanes: readonly JudgedLane[]): string[] {
  const actions = new Set(lanes.flatMap(({ measurement }) => measurement?.ignoredActions ?? []));
  return [...actions].map((action) => {
    const spared = lanes.filter(({ measurement }) => measurement?.ignoredActions.includes(action));
    return `“${interventionLabel(spared[0].scenario, action)}” does not apply to ${quoted(spared)}, so it has no effect there.`;
  });
}

function brokenWarnings(lane: JudgedLane): string[] {
  const broken = lane.measurement?.checks.filter(({ status }) => status === 'broken') ?? [];
  return broken.map(({ name }) => `A check is broken in ${quoted([lane])}: ${name}.`);
}

export function warningsOf(lanes: readonly JudgedLane[]): Warning[] {
  const own = lanes.map((lane) => `${quoted([lane])} has ${interventionsWords(lane.scenario).join(', ') || 'none'}`);
  const texts = [
    ...(shareInterventions(lanes) ? [] : [`The lanes do not have the same interventions. ${own.join('. ')}.`]),
    ...ignoredWarnings(lanes),
    ...lanes.flatMap(brokenWarnings),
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
  const own = `The figures are of seed ${lanes[0].scenario.seed}`;
  const count = Math.min(...lanes.map(({ spread }) => spread?.length ?? 0));
  if (count <= 1) return `${own}; ${count === 0 ? 'other seeds are still being run' : 'no other was run'}.`;
  const widest = (part: keyof Score): number =>
    Math.max(...lanes.map(({ spread }) => rangeOf(spread, part)).map((range) => (range ? range[1] - range[0] : -1)));
  const [lost, kept] = [widest('lostShare'), widest('keptSeconds')];
  const loss = lost === 0 ? 'loss is the same' : `loss varies by at most ${Math.ceil(lost * 1000) / 10} points`;
  const time = kept === 0 ? 'is the same' : `varies by at most ${formatNs(kept * NS_PER_SECOND)}`;
  return `${own}. Over ${count} seeds, ${loss}${kept >= 0 ? `, and the time kept ${time}` : ''}.`;
}
