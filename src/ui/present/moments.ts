import type { Position } from '../../pipeline/run/position';
import { engine } from '../engine/engine';
import { comparePositions } from '../engine/positions';
import { changedView } from '../sharing/saved-lab';
import { editDocument } from '../state/documents';
import { markMomentShown } from '../state/navigation';
import { notify, type SavedMoment, useLab, viewStateOf } from '../state/store';
import { jumpTo } from '../state/transport';
import { showView } from '../state/view';

const MAX_MOMENTS = 100;
const NO_MOMENTS: SavedMoment[] = [];

export function momentsOf({ document }: { document?: { moments?: SavedMoment[] } }): SavedMoment[] {
  return document?.moments ?? NO_MOMENTS;
}

/** The moment that the playhead is at or has last passed, or -1. */
export function currentMoment(moments: SavedMoment[], position: Position, chosen: number): number {
  const isChosen = chosen in moments && comparePositions(moments[chosen].at, position) === 0;
  return isChosen ? chosen : moments.findLastIndex(({ at }) => comparePositions(at, position) <= 0);
}

export async function saveMoment(caption: string): Promise<void> {
  const state = useLab.getState();
  if (momentsOf(state).length >= MAX_MOMENTS)
    return notify(`A scenario holds ${MAX_MOMENTS} moments at most.`, { isError: true });
  const moment = { caption, at: engine.position, view: changedView(viewStateOf(state)) };
  await editDocument((document) => ({
    ...document,
    moments: [...momentsOf({ document }), moment].sort((a, b) => comparePositions(a.at, b.at)),
  }));
}

export function removeMoment(index: number): void {
  void editDocument((document) => ({ ...document, moments: momentsOf({ document }).toSpliced(index, 1) }));
}

export function showMoment(index: number): void {
  const { at, view } = momentsOf(useLab.getState())[index];
  markMomentShown(index);
  showView(view);
  jumpTo(at);
}

export async function moveToMoment(direction: 1 | -1): Promise<void> {
  const position = (await engine.settled())?.position;
  const moments = momentsOf(useLab.getState());
  if (position === undefined) return;
  const current = currentMoment(moments, position, useLab.getState().shownMoment);
  const isPastIt = current >= 0 && comparePositions(moments[current].at, position) < 0;
  const next = direction === -1 && isPastIt ? current : current + direction;
  if (next in moments) showMoment(next);
}
