import { MAX_SAVED_BYTES, MAX_SLIDES } from '../../content/catalogue/saved-limits';
import { formatBytes } from '../../content/words/format';
import type { Position } from '../../pipeline/run/position';
import { engine } from '../engine/engine';
import { comparePositions, START } from '../engine/positions';
import { packSlides } from '../sharing/saved-slides';
import { annotateDocument, openDocument } from './documents';
import { runsAlike, setupOf } from './setups';
import { type LabDocument, type LabState, notify, type Slide, useLab, viewStateOf } from './store';
import { changedView, isVerdictShown } from './view';

const NO_SLIDES: Slide[] = [];

export function slidesOf({ document }: { document?: LabDocument }): Slide[] {
  return document?.slides ?? NO_SLIDES;
}

/**
 * The slide whose caption is true of what is on show, or -1. It has the same runs, and the playhead is at it or has
 * passed it. Playing on from one slide leads to the next only if that is later in the same run.
 */
export function slideAt(state: LabState, position: Position): number {
  const shown = state.shownSlide.index;
  const [slides, showsVerdict] = [slidesOf(state), isVerdictShown(state)];
  const fits = (index: number): boolean =>
    index in slides &&
    runsAlike(slides[index].setup, state.document) &&
    (slides[index].view.showsVerdict ?? false) === showsVerdict;
  const hasCome = (index: number): boolean => showsVerdict || comparePositions(slides[index].at, position) <= 0;
  const leadsOn = (index: number): boolean =>
    fits(index + 1) && hasCome(index + 1) && comparePositions(slides[index].at, slides[index + 1].at) <= 0;
  if (!fits(shown)) {
    const view = JSON.stringify(changedView(viewStateOf(state)));
    const passed = [...slides.keys()].filter((index) => fits(index) && hasCome(index));
    const latest = passed.filter((a) => passed.every((b) => comparePositions(slides[a].at, slides[b].at) >= 0));
    return latest.find((index) => JSON.stringify(slides[index].view) === view) ?? latest.at(0) ?? -1;
  }
  let index = shown;
  while (fits(index) && !hasCome(index)) index--;
  if (!fits(index)) return -1;
  const hasMovedOn = !showsVerdict && comparePositions(slides[index].at, position) < 0;
  while (hasMovedOn && leadsOn(index)) index++;
  return index;
}

/** The slide that a key leads to. From part-way past a slide, going back returns to that one. */
function slideTowards(state: LabState, position: Position, direction: 1 | -1): number {
  if (state.shownSlide.isArriving) return state.shownSlide.index + direction;
  const current = slideAt(state, position);
  // After a live change, no caption is true any more, but the talk has kept its place.
  if (current < 0) return state.shownSlide.index + Math.max(0, direction);
  const isPastIt = !isVerdictShown(state) && comparePositions(slidesOf(state)[current].at, position) < 0;
  return direction === -1 && isPastIt ? current : current + direction;
}

export async function showSlide(index: number): Promise<void> {
  const state = useLab.getState();
  const [{ document }, slides] = [state, slidesOf(state)];
  if (document === undefined || !(index in slides)) return;
  const { setup, at, view } = slides[index];
  const shownSlide = { index, isArriving: true };
  useLab.setState({ shownSlide });
  const skipsUndo = slides.some((slide) => runsAlike(slide.setup, document));
  await openDocument({
    document: { ...document, ...setupOf(setup), origin: undefined },
    at,
    view,
    isPlaying: false,
    skipsUndo,
  });
  await engine.settled();
  if (useLab.getState().shownSlide === shownSlide) useLab.setState({ shownSlide: { index, isArriving: false } });
}

export function moveToSlide(direction: 1 | -1): void {
  void showSlide(slideTowards(useLab.getState(), engine.position, direction));
}

/** A verdict is of whole runs, so its slide need not wait for any playhead. */
function captured(document: LabDocument, caption: string): Slide {
  const state = useLab.getState();
  const showsVerdict = isVerdictShown(state);
  const view = changedView({ ...viewStateOf(state), showsVerdict });
  return { caption, at: showsVerdict ? START : engine.position, view, setup: setupOf(document) };
}

/** As a saved file has it, with room to spare for the view. */
function canBeSaved(document: LabDocument): boolean {
  const json = JSON.stringify({ ...setupOf(document), ...packSlides(document) }, undefined, 2);
  return new Blob([json]).size < MAX_SAVED_BYTES * 0.99;
}

/** `shown` is where the slide on show is afterwards. */
async function changeSlides(change: (slides: Slide[], document: LabDocument) => Slide[], shown: number): Promise<void> {
  await annotateDocument((document) => {
    const changed = { ...document, slides: change(slidesOf({ document }), document) };
    if (changed.slides.length < slidesOf({ document }).length || canBeSaved(changed)) return changed;
    notify(`The slides would take more than the ${formatBytes(MAX_SAVED_BYTES)} that a URL or a file can hold.`, {
      isError: true,
    });
    return document;
  });
  useLab.setState({ shownSlide: { index: shown, isArriving: false } });
}

export function addSlide(caption: string): void {
  const count = slidesOf(useLab.getState()).length;
  if (count >= MAX_SLIDES) return notify(`There can be ${MAX_SLIDES} slides at most.`, { isError: true });
  void changeSlides((slides, document) => [...slides, captured(document, caption)], count);
}

/** Makes a slide show what is on show now, under the caption that it has. */
export function retakeSlide(index: number): void {
  void changeSlides((slides, document) => slides.with(index, captured(document, slides[index].caption)), index);
}

export function setCaption(index: number, caption: string): void {
  void changeSlides((slides) => slides.with(index, { ...slides[index], caption }), useLab.getState().shownSlide.index);
}

export function swapSlides(first: number, second: number): void {
  const { index } = useLab.getState().shownSlide;
  const shown = index === first ? second : index === second ? first : index;
  void changeSlides((slides) => slides.with(first, slides[second]).with(second, slides[first]), shown);
}

export function removeSlide(removed: number): void {
  const { index } = useLab.getState().shownSlide;
  void changeSlides((slides) => slides.toSpliced(removed, 1), index >= removed ? index - 1 : index);
}
