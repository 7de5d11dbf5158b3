import { END, START } from '../engine/positions';
import { isPresenting, togglePresenting } from '../present/presenting';
import { redo, undo } from '../state/documents';
import { openDialog } from '../state/navigation';
import { select, setView } from '../state/selection';
import { moveToSlide, slidesOf } from '../state/slides';
import { activeScenario, useLab } from '../state/store';
import { toggleTheme } from '../state/theme';
import { changeSpeed, nudge, seek, setPace, skipTo, step, togglePlay } from '../state/transport';
import { loadedScene, sceneKindOf } from '../scenes/host/use-scene';
import { toggleFlow } from '../state/view';

export interface Shortcut {
  /** As shown, and as `nameOf` spells a key press. */
  keys: string[];
  does: string;
  run(key: string): void;
}

export const SKIPS = [
  { group: 'loss', noun: 'loss', key: 'L' },
  { group: 'wrap', noun: 'wrap', key: 'W' },
  { group: 'readahead', noun: 'readahead', key: 'R' },
] as const;

const NUDGE_SHARE = 0.05;

/** A clicker sends arrow keys, so when presenting they go between slides, if there are any. */
function stepOrSlide(key: string, direction: 1 | -1): void {
  const hasSlides = slidesOf(useLab.getState()).length > 0;
  if (isPresenting() && hasSlides && '←→'.includes(key)) moveToSlide(direction);
  else step(direction);
}

function nextView(): void {
  const state = useLab.getState();
  const scenario = activeScenario(state);
  const scene = scenario && loadedScene(sceneKindOf(scenario, state.stage));
  if (scene === undefined) return;
  const index = Math.max(
    0,
    scene.views.findIndex(({ id }) => id === state.views[scene.kind]),
  );
  setView(scene.kind, scene.views[(index + 1) % scene.views.length].id);
}

export const SHORTCUTS: Shortcut[] = [
  { keys: ['Space', 'K'], does: 'Play or pause', run: togglePlay },
  { keys: ['→', '.'], does: 'Step one event forwards', run: (key) => stepOrSlide(key, 1) },
  { keys: ['←', ','], does: 'Step one event back', run: (key) => stepOrSlide(key, -1) },
  { keys: ['Shift+→'], does: 'Scrub forwards', run: () => nudge(NUDGE_SHARE) },
  { keys: ['Shift+←'], does: 'Scrub back', run: () => nudge(-NUDGE_SHARE) },
  { keys: ['Home'], does: 'Go to the start', run: () => seek(START) },
  { keys: ['End'], does: 'Go to the end', run: () => seek(END) },
  ...SKIPS.map(({ group, noun, key }) => ({
    keys: [key],
    does: `Skip to the next ${noun}`,
    run: () => void skipTo({ group }, noun),
  })),
  { keys: ['+', '='], does: 'Faster', run: () => changeSpeed(1) },
  { keys: ['-'], does: 'Slower', run: () => changeSpeed(-1) },
  {
    keys: ['E'],
    does: 'Pace by events or by the clock',
    run: () => setPace(useLab.getState().playback.pace === 'clock' ? 'events' : 'clock'),
  },
  { keys: ['V'], does: 'Next view of the scene', run: nextView },
  {
    keys: ['F'],
    does: 'Show or hide the flow diagram',
    run: toggleFlow,
  },
  { keys: ['G'], does: 'Open the gallery of presets', run: () => openDialog('presets') },
  { keys: ['P'], does: 'Present, or stop presenting', run: togglePresenting },
  { keys: ['PageDown'], does: 'Next slide (also → when presenting)', run: () => moveToSlide(1) },
  { keys: ['PageUp'], does: 'Previous slide (also ←)', run: () => moveToSlide(-1) },
  {
    keys: ['Escape'],
    does: 'Clear the selection, or stop presenting',
    run: () => (isPresenting() ? togglePresenting() : select(undefined)),
  },
  { keys: ['Ctrl+Z'], does: 'Undo', run: undo },
  { keys: ['Ctrl+Shift+Z', 'Ctrl+Y'], does: 'Redo', run: redo },
  { keys: ['T'], does: 'Light or dark theme', run: toggleTheme },
  { keys: ['?'], does: 'Help', run: () => openDialog('help') },
];

const KEY_NAMES: Record<string, string | undefined> = { ' ': 'Space', ArrowRight: '→', ArrowLeft: '←' };
const MOVING_KEYS = ['ArrowLeft', 'ArrowRight', 'Home', 'End'];

function nameOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const isControl = ctrlKey || metaKey;
  // Shift is part of typing a sign such as "?".
  const isShifted = shiftKey && (isControl || key.length > 1);
  return `${isControl ? 'Ctrl+' : ''}${isShifted ? 'Shift+' : ''}${KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key)}`;
}

/** Whether the focused control has its own use for this key. */
export function belongsToControl({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest('dialog, [role=dialog], textarea, select, input:not([type=range], [type=radio], [type=checkbox])'))
    return true;
  if (key === ' ') return target.matches('button, a, summary, [type=checkbox]');
  return MOVING_KEYS.includes(key) && target.matches('input, [role=tab]');
}

export function startShortcuts(): void {
  addEventListener('keydown', (event) => {
    if (event.defaultPrevented || event.altKey || belongsToControl(event) || useLab.getState().page !== 'lab') return;
    const shortcut = SHORTCUTS.find(({ keys }) => keys.includes(nameOf(event)));
    if (shortcut === undefined) return;
    event.preventDefault();
    shortcut.run(nameOf(event));
  });
  // A click leaves focus on a button, where Space would press it again instead of pausing.
  addEventListener('click', ({ detail, target }) => {
    const control = target instanceof Element ? target.closest<HTMLElement>('button, [type=radio]') : null;
    if (detail > 0 && control === document.activeElement && !control?.closest('dialog, [role=dialog]')) control?.blur();
  });
}
