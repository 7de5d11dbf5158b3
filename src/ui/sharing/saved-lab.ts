import type { SavedLab } from '../../formats/scenario-file';
import { engine } from '../engine/engine';
import type { Opening } from '../state/documents';
import { currentOpening } from '../state/open';
import { DEFAULT_VIEW, type ViewState } from '../state/store';

const FORMAT_VERSION: SavedLab['version'] = 1;

/** Only what differs from a fresh view, as JSON would keep it. */
export function changedView(view: Partial<ViewState>): Partial<ViewState> {
  const isChanged = ([key, value]: [string, unknown]): boolean =>
    JSON.stringify(value) !== JSON.stringify(DEFAULT_VIEW[key as keyof ViewState]);
  return JSON.parse(JSON.stringify(Object.fromEntries(Object.entries(view).filter(isChanged)))) as Partial<ViewState>;
}

/** The lab as it is now, in the form that URLs and files hold. Scenarios go whole, so later defaults cannot alter them. */
export function savedLab(): SavedLab | undefined {
  const opening = currentOpening();
  if (opening?.at === undefined || opening.playback === undefined) return undefined;
  const { document, at, playback, isPlaying = false, view = {} } = opening;
  const { title, lanes, moments = [] } = document;
  return {
    version: FORMAT_VERSION,
    title,
    lanes,
    moments,
    at,
    playback,
    isPlaying,
    view: changedView(view),
  } as SavedLab;
}

/** A stored selection may be anything, which views bear with. */
export function openingOf({ title, lanes, moments, at, playback, isPlaying, view }: SavedLab): Opening {
  return { document: { title, lanes, moments }, at, playback, isPlaying, view } as Opening;
}

/** The part of a URL after `#`. */
export async function hashOf(saved: SavedLab): Promise<string | undefined> {
  const text = await engine.call((session) => session.encodeUrlText(saved));
  return text && `s=${text}`;
}

/** A URL to this very frame. It opens paused, so that the reader sees what the sender saw. */
export async function urlOfNow(suffix = ''): Promise<string | undefined> {
  await engine.settled();
  const saved = savedLab();
  const hash = saved && (await hashOf({ ...saved, isPlaying: false }));
  return hash && `${location.href.split('#')[0]}#${hash}${suffix}`;
}
