import type { LabApi } from '../../worker/lab.worker';
import LabWorker from '../../worker/lab.worker?worker';
import { engine } from '../engine/engine';
import { newPicture, toPng } from '../export/picture';
import { Workers } from '../jobs/workers';
import { type LabDocument, useLab } from '../state/store';
import { BOARD, layOutBoard } from './board';
import { Camera } from './camera';
import { drawBoard } from './draw-board';

/** The lab at the playhead, as a PNG in the shape of a slide. */
export async function takeStill(
  document: LabDocument,
  onProgress: (share: number) => void,
  signal: AbortSignal,
): Promise<Blob> {
  const workers = new Workers<LabApi>(LabWorker);
  signal.addEventListener('abort', () => workers.cancel());
  const outcome = await workers.runAlone(async ({ worker }) => {
    await engine.settled();
    const board = await layOutBoard(useLab.getState(), document, true);
    const camera = new Camera(
      worker(),
      document.lanes,
      board.columns.map(({ request }) => request),
    );
    const frame = await camera.start(engine.position, onProgress);
    const painter = newPicture(BOARD.width, BOARD.height);
    drawBoard(painter, board, frame, { nowMs: Infinity, isPlaying: false });
    return toPng(painter);
  });
  if (outcome !== undefined && 'result' in outcome) return outcome.result;
  throw Object.assign(new Error(outcome?.refusal), { name: 'InputError' });
}
