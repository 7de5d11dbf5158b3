import { engine } from '../engine/engine';
import { useFrameStore } from '../engine/frame-store';
import { comparisonOpening, presetOpening } from '../state/open';
import { type LabState, useLab } from '../state/store';
import { changedView } from '../state/view';
import { followAddress } from './follow-address';
import { lessonHash } from './lesson-hash';
import { hashOf, savedLab } from './saved-lab';

/** Browsers limit how often the address may change. */
const WRITE_EVERY_MS = 400;
/** Each address also goes into the browser's history, so a playhead that is just moving is noted seldom. */
const WRITE_IN_PLAY_EVERY_MS = 5000;

let timer: ReturnType<typeof setTimeout> | undefined;
let navigations = 0;
let isFollowing = false;
let written = { place: '', hash: '', atMs: 0 };

/** What Back goes between. Changes within a place rewrite its entry, and are for Undo. */
function placeOf({ page, handout, lesson, document }: LabState): string {
  return page !== 'lab' ? `${page} ${handout}` : (lesson?.id ?? `${document?.title} ${document?.lanes.length === 1}`);
}

/** A preset that is just playing keeps its short address. */
function shortHash(state: LabState): string | undefined {
  const origin = state.document?.origin;
  if (origin === undefined) return undefined;
  const [key, name, opening] =
    'preset' in origin
      ? ['preset', origin.preset, presetOpening(origin.preset)]
      : ['compare', origin.comparison, comparisonOpening(origin.comparison)];
  const saved = savedLab();
  const isUntouched =
    JSON.stringify([saved?.view, saved?.playback]) ===
    JSON.stringify([changedView(opening?.view ?? {}), opening?.playback]);
  return isUntouched && (state.isPlaying || saved?.at.atNs === 0) ? `${key}=${name}` : undefined;
}

async function hashNow(state: LabState): Promise<string | undefined> {
  const { page, handout, mode } = state;
  if (page === 'lessons' && handout !== undefined) return `handout=${encodeURIComponent(handout)}`;
  if (page !== 'lab') return `page=${page}`;
  const saved = savedLab();
  const hash = lessonHash(state) ?? shortHash(state) ?? (saved && (await hashOf(saved)));
  return hash && (mode === 'full' ? hash : `${hash}&${mode}`);
}

/** With `isBaseline` it only notes how things stand, so that a URL stays in the bar as given, even a damaged one. */
async function write(isBaseline = false): Promise<void> {
  const state = useLab.getState();
  const before = navigations;
  const [place, hash] = [placeOf(state), await hashNow(state)];
  if (hash === undefined || navigations !== before) return;
  // An embedded lab must not fill the history of the page around it.
  if (!isBaseline && hash !== written.hash && state.mode !== 'embed') {
    history[place === written.place ? 'replaceState' : 'pushState'](undefined, '', `#${hash}`);
  }
  written = { place, hash, atMs: performance.now() };
}

function writeSoon(): void {
  if (isFollowing || timer !== undefined) return;
  const isNewPlace = placeOf(useLab.getState()) !== written.place;
  timer = setTimeout(
    () => {
      timer = undefined;
      void write();
    },
    isNewPlace ? 0 : WRITE_EVERY_MS,
  );
}

async function follow(): Promise<void> {
  const mine = ++navigations;
  clearTimeout(timer);
  timer = undefined;
  isFollowing = true;
  await followAddress(location);
  if (useLab.getState().document !== undefined) await engine.settled();
  if (mine !== navigations) return;
  await write(true);
  // The viewer may have gone to another page while the URL was still opening.
  const { page, mode } = useLab.getState();
  if (mine === navigations && page !== 'lab' && mode !== 'embed' && !location.hash.includes(written.hash)) {
    history.replaceState(undefined, '', `#${written.hash}`);
  }
  isFollowing = false;
  writeSoon();
}

/** Keeps the address and the lab in step, in both directions. */
export function startAddressBar(): void {
  // A host that serves the page at any path may have been sent a URL whose # was escaped.
  const [page, ...escaped] = location.href.split(/%(?:25)*23/);
  if (escaped.length > 0 && !page.includes('#')) history.replaceState(undefined, '', `${page}#${escaped.join('')}`);
  addEventListener('hashchange', () => void follow());
  useLab.subscribe(writeSoon);
  useFrameStore.subscribe(() => {
    if (!useLab.getState().isPlaying || performance.now() - written.atMs > WRITE_IN_PLAY_EVERY_MS) writeSoon();
  });
  useLab.subscribe(({ document: lab, page }) => {
    document.title = page === 'lab' && lab !== undefined ? `${lab.title} · Ringscope` : 'Ringscope';
  });
  void follow();
}
