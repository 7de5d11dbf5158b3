import { bufferBeside, contentOf } from '../../content/catalogue/buffers';
import { MAX_LANES } from '../../content/catalogue/lane-limit';
import { editDocument, openDocument } from './documents';
import { currentOpening, park } from './open';
import { select } from './selection';
import { useLab } from './store';

/** Adds a copy of the active lane, or another kind of buffer on the same terms, and makes it the one being edited. */
export async function addLane(kind?: string): Promise<void> {
  const opening = currentOpening();
  const { document, activeLane } = useLab.getState();
  if (opening === undefined || document === undefined || document.lanes.length >= MAX_LANES) return;
  const { scenario } = document.lanes[activeLane];
  const count = document.lanes.length;
  const added =
    kind === undefined
      ? { title: count === 1 ? 'Variant' : `Variant ${count}`, scenario }
      : { title: contentOf(kind).title, scenario: { ...scenario, buffer: bufferBeside(kind, scenario) } };
  const lanes = [...(count === 1 ? [{ title: 'Original', scenario }] : document.lanes), added];
  park();
  const { stage, charted, showsVerdict } = useLab.getState();
  const view = { activeLane: count, stage, charted, showsVerdict: showsVerdict && count > 1 };
  await openDocument({ ...opening, document: { ...document, lanes, origin: undefined }, view });
}

export function removeLane(index: number): void {
  select(undefined);
  void editDocument((document) => ({ ...document, lanes: document.lanes.toSpliced(index, 1) }));
}
