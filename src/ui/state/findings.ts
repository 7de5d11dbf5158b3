import { create } from 'zustand';
import type { Findings, JudgedLane } from '../../content/verdict/findings';
import { scenarioKey } from './setups';
import type { Setup } from './store';

/** `refusal` says why no more will be found. */
export type KnownFindings = Findings & { refusal?: string };

/** Enough for every lane of a long talk. */
const MAX_SCENARIOS_KEPT = 128;

/** What whole runs have shown, by scenario, so that editing one lane reruns no other. */
export const useFindings = create<{ known: ReadonlyMap<string, KnownFindings> }>(() => ({ known: new Map() }));

export function findingsOf(scenario: unknown, { known } = useFindings.getState()): KnownFindings {
  return known.get(scenarioKey(scenario)) ?? {};
}

export function judgedLanes(
  { lanes }: Pick<Setup, 'lanes'>,
  state = useFindings.getState(),
): (JudgedLane & KnownFindings)[] {
  return lanes.map((lane) => ({ ...lane, ...findingsOf(lane.scenario, state) }));
}

export function addFindings(scenario: unknown, more: KnownFindings): void {
  const key = scenarioKey(scenario);
  const others = [...useFindings.getState().known].filter(([each]) => each !== key).slice(1 - MAX_SCENARIOS_KEPT);
  useFindings.setState({ known: new Map([...others, [key, { ...findingsOf(scenario), ...more }]]) });
}
