import { annotateDocument } from './documents';
import type { Setup } from './store';

const keys = new WeakMap<object, string>();

/** Equal for equal scenarios. They are frozen, so it is worked out once for each. */
export function scenarioKey(scenario: unknown): string {
  if (typeof scenario !== 'object' || scenario === null) return String(scenario);
  const key = keys.get(scenario) ?? JSON.stringify(scenario);
  keys.set(scenario, key);
  return key;
}

export function setupOf<LaneScenario>({ lanes, question, conclusion }: Setup<LaneScenario>): Setup<LaneScenario> {
  return { lanes, question, conclusion };
}

/** Whether two setups give the same runs, whatever their words. */
export function runsAlike({ lanes }: Setup<unknown>, other: Setup<unknown> | undefined): boolean {
  return (
    lanes.length === other?.lanes.length &&
    lanes.every(({ scenario }, lane) => scenarioKey(scenario) === scenarioKey(other.lanes[lane].scenario))
  );
}

/** Words describe a run, so the slides that show the same run take the new words too. */
function reword(change: <LaneScenario>(setup: Setup<LaneScenario>) => Partial<Setup<LaneScenario>>): void {
  void annotateDocument((document) => ({
    ...document,
    ...change(document),
    slides: document.slides?.map((slide) =>
      runsAlike(slide.setup, document) ? { ...slide, setup: { ...slide.setup, ...change(slide.setup) } } : slide,
    ),
  }));
}

export function renameDocument(title: string): void {
  void annotateDocument((document) => ({ ...document, title }));
}

export function renameLane(index: number, title: string): void {
  reword(({ lanes }) => ({ lanes: lanes.with(index, { ...lanes[index], title }) }));
}

export function setQuestion(question: string): void {
  reword(() => ({ question: question || undefined }));
}

export function setConclusion(conclusion: string): void {
  reword(() => ({ conclusion: conclusion || undefined }));
}
