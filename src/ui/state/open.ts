import { DEFAULT_COMPARISON, DEFAULT_PRESET } from '../../content/catalogue/defaults';
import type { Playback } from '../../content/types';
import { engine } from '../engine/engine';
import { loadCatalogue, useCatalogue } from './catalogue';
import { openDocument, type Opening } from './documents';
import { notify, useLab, viewStateOf } from './store';

type Screen = 'lab' | 'compare';

/** The lab and the comparison each keep their place while the other is on show. */
const parked: Partial<Record<Screen, Opening>> = {};

export function screenOf(laneCount: number | undefined): Screen {
  return laneCount !== undefined && laneCount > 1 ? 'compare' : 'lab';
}

/** Everything needed to come back to this very frame. */
export function currentOpening(): Opening | undefined {
  const state = useLab.getState();
  const { document, playback, isPlaying } = state;
  return document && { document, at: engine.position, playback, isPlaying, view: viewStateOf(state) };
}

/** Called on leaving for something else, which also ends a lesson. */
export function park(): void {
  useLab.setState({ lesson: undefined });
  const opening = currentOpening();
  if (opening !== undefined) parked[screenOf(opening.document.lanes.length)] = opening;
}

async function openNamed(find: () => Opening | undefined, missing: string): Promise<boolean> {
  if (!(await loadCatalogue())) return false;
  const opening = find();
  if (opening === undefined) {
    notify(missing, { isError: true });
    return false;
  }
  park();
  return openDocument(opening);
}

export function presetOpening(name: string): Opening | undefined {
  const preset = useCatalogue.getState().presets.find((each) => each.name === name);
  if (preset === undefined) return undefined;
  const { title, scenario, playback, startsPaused, stage = 'buffer', view } = preset;
  const document = { title, lanes: [{ title, scenario }], origin: { preset: name } };
  return { document, playback, isPlaying: !startsPaused, view: { stage, views: { [scenario.buffer.kind]: view } } };
}

export function comparisonOpening(name: string): Opening | undefined {
  const comparison = useCatalogue.getState().comparisons.find((each) => each.name === name);
  if (comparison === undefined) return undefined;
  const { title, question, lanes, playback, stage = 'buffer' } = comparison;
  return { document: { title, question, lanes: [...lanes], origin: { comparison: name } }, playback, view: { stage } };
}

export function openPreset(name: string): Promise<boolean> {
  return openNamed(() => presetOpening(name), `There is no preset called “${name}”.`);
}

export function openComparison(name: string): Promise<boolean> {
  return openNamed(() => comparisonOpening(name), `There is no comparison called “${name}”.`);
}

/** Opens any scenario in the lab. If it is not valid, a notice says why and nothing changes. */
export function openScenario(scenario: unknown, title: string, playback?: Playback): Promise<boolean> {
  park();
  return openDocument({ document: { title, lanes: [{ title, scenario }] }, playback });
}

export function showScreen(screen: Screen): void {
  const { document } = useLab.getState();
  if (document !== undefined && screenOf(document.lanes.length) === screen) return useLab.setState({ page: 'lab' });
  const first = (): Opening | undefined =>
    screen === 'lab' ? presetOpening(DEFAULT_PRESET) : comparisonOpening(DEFAULT_COMPARISON);
  void openNamed(() => parked[screen] ?? first(), 'There is nothing to show.');
}
