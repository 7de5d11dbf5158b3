import type { SavedLab } from '../../formats/scenario-file';
import { engine } from '../engine/engine';
import { openDocument, type Opening } from '../state/documents';
import { currentOpening, park } from '../state/open';
import { setupOf } from '../state/setups';
import { useLab } from '../state/store';
import { changedView } from '../state/view';
import { lessonHash } from './lesson-hash';
import { packSlides, unpackSlides } from './saved-slides';

const FORMAT_VERSION: SavedLab['version'] = 1;

/** The lab as it is now, in the form that URLs and files hold. Scenarios go whole, so later defaults cannot alter them. */
export function savedLab(): SavedLab | undefined {
  const exercise = useLab.getState().lesson?.exercise;
  if (exercise !== undefined) return exercise;
  const opening = currentOpening();
  if (opening?.at === undefined || opening.playback === undefined) return undefined;
  const { document, at, playback, isPlaying = false, view = {} } = opening;
  return {
    version: FORMAT_VERSION,
    title: document.title,
    ...setupOf(document),
    ...packSlides(document),
    at,
    playback,
    isPlaying,
    view: changedView(view),
  } as SavedLab;
}

/** A stored selection may be anything, which views bear with. */
export function openingOf(saved: SavedLab): Opening {
  const { title, at, playback, isPlaying, view } = saved;
  const document = { title, ...setupOf(saved), slides: unpackSlides(saved) };
  return { document, at, playback, isPlaying, view } as Opening;
}

/** Opens a saved lab or, if it has one, its exercise. */
export async function openSaved(saved: SavedLab, keepsPage = false): Promise<void> {
  const { exercise } = saved;
  if (exercise !== undefined) return (await import('../lessons/lesson-player')).startExercise({ ...saved, exercise });
  park();
  await openDocument({ ...openingOf(saved), keepsPage });
}

/** The part of a URL after `#`. */
export async function hashOf(saved: SavedLab): Promise<string | undefined> {
  const text = await engine.call((session) => session.encodeUrlText(saved));
  return text && `s=${text}`;
}

/** It opens paused, so that the reader sees what the sender saw. */
export async function urlOf(saved: SavedLab): Promise<string | undefined> {
  const hash = await hashOf({ ...saved, isPlaying: false });
  return hash && `${location.href.split('#')[0]}#${hash}`;
}

/** A URL to this very frame or, in a lesson, to this step and its question. */
export async function urlOfNow(suffix = ''): Promise<string | undefined> {
  const step = lessonHash(useLab.getState());
  if (step !== undefined) return `${location.href.split('#')[0]}#${step}${suffix}`;
  await engine.settled();
  const saved = savedLab();
  const url = saved && (await urlOf(saved));
  return url && url + suffix;
}
