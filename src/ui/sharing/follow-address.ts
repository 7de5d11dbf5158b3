import { DEFAULT_PRESET } from '../../content/catalogue/defaults';
import { engine } from '../engine/engine';
import { loadCatalogue } from '../state/catalogue';
import { openDocument, type Opening } from '../state/documents';
import { setMode, showHandout, showPage } from '../state/navigation';
import { comparisonOpening, park, presetOpening } from '../state/open';
import { closeDialog, dismissNotice, type LabState, notify, useLab } from '../state/store';
import { type Address, hasTarget, readAddress } from './read-address';
import { openSaved } from './saved-lab';

const PAGES = ['lab', 'lessons', 'open'] as const;

function quoted(text: string): string {
  return `“${text.length > 80 ? `${text.slice(0, 80)}…` : text}”`;
}

function refuse(reason: string): undefined {
  notify(`This URL cannot be opened. ${reason}`, { isError: true });
}

function namedOpening(address: Address['values']): Opening | undefined {
  const comparison = address.get('compare');
  const preset = address.get('preset') ?? DEFAULT_PRESET;
  const opening = comparison === undefined ? presetOpening(preset) : comparisonOpening(comparison);
  if (opening === undefined)
    return refuse(
      `There is no ${comparison === undefined ? 'preset' : 'comparison'} called ${quoted(comparison ?? preset)}.`,
    );
  if (!address.has('at')) return opening;
  const atNs = Math.round(Number(address.get('at') || NaN) * 1e9);
  return Number.isSafeInteger(atNs) && atNs >= 0
    ? { ...opening, at: { atNs, beat: 0 }, isPlaying: false }
    : refuse('Its “at” must be a time in seconds.');
}

async function openSavedText(text: string): Promise<void> {
  const outcome = await engine.attempt((session) => session.decodeUrlText(text));
  if (outcome !== undefined) await ('result' in outcome ? openSaved(outcome.result, true) : refuse(outcome.refusal));
}

async function openHandout(id: string): Promise<void> {
  const { findLesson } = await import('../../content/lessons/lessons');
  if (findLesson(id) === undefined) refuse(`There is no lesson called ${quoted(id)}.`);
  else showHandout(id);
}

function modeOf(address: Address['values']): LabState['mode'] {
  return address.has('embed') ? 'embed' : address.has('present') ? 'present' : 'full';
}

async function openTarget(address: Address): Promise<void> {
  const { values, unknown } = address;
  const [saved, lesson, page = 'lab', step = '1'] = ['s', 'lesson', 'page', 'step'].map((key) => values.get(key));
  if (unknown.length > 0 && !hasTarget(address))
    return refuse(`${quoted(unknown.join('&'))} means nothing to Ringscope.`);
  if (!PAGES.some((each) => each === page)) return refuse(`There is no page called ${quoted(page)}.`);
  if (lesson !== undefined && !/^(\d+|[a-z-]+)$/.test(step))
    return refuse('Its “step” must be a whole number, or the name of a step.');
  if (unknown.length > 0)
    notify(`Part of this URL means nothing to Ringscope, and is left out: ${quoted(unknown.join('&'))}.`);
  if (lesson !== undefined) {
    const { startLessonAt } = await import('../lessons/lesson-player');
    return void (await startLessonAt(lesson, /^\d/.test(step) ? Math.max(0, Number(step) - 1) : step));
  }
  const handout = values.get('handout');
  if (handout !== undefined) return openHandout(handout);
  if (page !== 'lab') return;
  if (saved !== undefined) return openSavedText(saved);
  const opening = namedOpening(values);
  if (opening === undefined) return;
  park();
  await openDocument({ ...opening, keepsPage: true });
}

/** Shows what a URL asks for. A bad one leaves what was there or, on a first load, the default preset, and says so. */
export async function followAddress(url: Pick<Location, 'hash' | 'search'>): Promise<void> {
  const address = readAddress(url);
  // The page is set now, so that a tab chosen while the worker starts is not undone.
  showPage(PAGES.find((page) => page === address.values.get('page')) ?? 'lab');
  setMode(modeOf(address.values));
  closeDialog();
  // An earlier refusal must not stand over a URL that opens.
  dismissNotice();
  const isDefault = [...address.values].every(
    ([key, value]) => key === 'at' || (key === 'preset' && value === DEFAULT_PRESET),
  );
  if (isDefault || (await loadCatalogue())) await openTarget(address);
  const { document, notice } = useLab.getState();
  const fallback = document === undefined ? presetOpening(DEFAULT_PRESET) : undefined;
  if (fallback === undefined) return;
  if (notice?.isError)
    notify(`${notice.text.replace(/[^.]$/, '$&.')} This is the default preset, not the run that was sent.`, {
      isError: true,
      action: notice.action,
    });
  await openDocument({ ...fallback, isPlaying: !notice?.isError, keepsPage: true });
}
