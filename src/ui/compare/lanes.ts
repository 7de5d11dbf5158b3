import { bufferFor, contentOf } from '../../content/catalogue/buffers';
import { MAX_LANES } from '../../content/catalogue/lane-limit';
import { editDocument, openDocument } from '../state/documents';
import { currentOpening, park } from '../state/open';
import { select } from '../state/selection';
import { type LabDocument, useLab } from '../state/store';

/** Adds a copy of the active lane, with another kind of buffer if one is given, and makes it the one being edited. */
export async function addLane(kind?: string): Promise<void> {
  const opening = currentOpening();
  const { document, activeLane } = useLab.getState();
  if (opening === undefined || document === undefined || document.lanes.length >= MAX_LANES) return;
  const { scenario } = document.lanes[activeLane];
  const count = document.lanes.length;
  const added =
    kind === undefined
      ? { title: count === 1 ? 'Variant' : `Variant ${count}`, scenario }
      : { title: contentOf(kind).title, scenario: { ...scenario, buffer: bufferFor(kind, scenario) } };
  const lanes = [...(count === 1 ? [{ title: 'Original', scenario }] : document.lanes), added];
  park();
  const view = { activeLane: count, stage: opening.view?.stage, charted: opening.view?.charted };
  await openDocument({ ...opening, document: { ...document, lanes, origin: undefined }, view });
}

function withLanes(change: (lanes: LabDocument['lanes']) => LabDocument['lanes']): void {
  void editDocument((document) => ({ ...document, lanes: change(document.lanes) }));
}

export function removeLane(index: number): void {
  select(undefined);
  withLanes((lanes) => lanes.toSpliced(index, 1));
}

export function renameLane(index: number, title: string): void {
  withLanes((lanes) => lanes.with(index, { ...lanes[index], title }));
}
