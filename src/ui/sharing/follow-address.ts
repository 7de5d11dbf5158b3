import { DEFAULT_PRESET } from '../../content/catalogue/presets';
import { engine } from '../engine/engine';
import { openDocument, type Opening } from '../state/documents';
import { setMode, showPage } from '../state/navigation';
import { comparisonOpening, park, presetOpening } from '../state/open';
import { closeDialog, type LabState, notify, useLab } from '../state/store';
import { openingOf } from './saved-lab';

function refuse(reason: string): undefined {
  notify(`This URL cannot be opened. ${reason}`, { isError: true });
}

function namedOpening(address: URLSearchParams): Opening | undefined {
  const comparison = address.get('compare');
  const preset = address.get('preset') ?? DEFAULT_PRESET;
  const opening = comparison === null ? presetOpening(preset) : comparisonOpening(comparison);
  if (opening === undefined)
    return refuse(
      `There is no ${comparison === null ? 'preset' : 'comparison'} called “${(comparison ?? preset).slice(0, 80)}”.`,
    );
  if (!address.has('at')) return opening;
  const atNs = Math.round(Number(address.get('at')) * 1e9);
  return Number.isSafeInteger(atNs) && atNs >= 0
    ? { ...opening, at: { atNs, beat: 0 }, isPlaying: false }
    : refuse('Its “at” must be a time in seconds.');
}

async function savedOpening(text: string): Promise<Opening | undefined> {
  const outcome = await engine.attempt((session) => session.decodeUrlText(text));
  return outcome && ('result' in outcome ? openingOf(outcome.result) : refuse(outcome.refusal));
}

function modeOf(address: URLSearchParams): LabState['mode'] {
  return address.has('embed') ? 'embed' : address.has('present') ? 'present' : 'full';
}

/** Shows what a hash asks for. A bad one leaves what was there or, on a first load, the default preset. */
export async function followAddress(hash: string): Promise<void> {
  const address = new URLSearchParams(hash);
  const [saved, lesson, page] = [address.get('s'), address.get('lesson'), address.get('page')];
  const isOtherPage = page === 'lessons' || page === 'open';
  // The page is set now, so that a tab chosen while the worker starts is not undone.
  showPage(isOtherPage ? page : 'lab');
  setMode(modeOf(address));
  closeDialog();
  if (lesson !== null) {
    await (
      await import('../lessons/lesson-player')
    ).startLesson(lesson, Math.max(0, Math.floor(Number(address.get('step') ?? 1)) - 1) || 0);
  } else if (!isOtherPage) {
    const opening = saved === null ? namedOpening(address) : await savedOpening(saved);
    if (opening !== undefined) {
      park();
      await openDocument({ ...opening, keepsPage: true });
    }
  }
  const fallback = useLab.getState().document === undefined ? presetOpening(DEFAULT_PRESET) : undefined;
  if (fallback !== undefined) await openDocument({ ...fallback, keepsPage: true });
}
