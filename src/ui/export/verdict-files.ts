import { verdictMarkdown } from '../../content/verdict/layouts/markdown';
import { type Trappings, verdictPicture } from '../../content/verdict/layouts/picture';
import { verdictPage } from '../../content/verdict/layouts/web-page';
import { type Sheet, sheetOf } from '../../content/verdict/sheet';
import { currentPalette } from '../canvas/palette';
import { savedLab, urlOf } from '../sharing/saved-lab';
import { judgedLanes, useFindings } from '../state/findings';
import type { LabDocument } from '../state/store';
import { ALL_PARTS, wishFor } from '../verdict/finder';
import { pageFont, svgToPng } from './svg-file';

export const VERDICT_FILES = [
  {
    label: 'HTML page',
    ending: 'html',
    make: (sheet: Sheet, trappings: Trappings) => new Blob([verdictPage(sheet, trappings)], { type: 'text/html' }),
  },
  {
    label: 'PNG',
    ending: 'png',
    make: (sheet: Sheet, { font }: Trappings) => svgToPng(verdictPicture(sheet, currentPalette(), { font })),
  },
  {
    label: 'SVG',
    ending: 'svg',
    make: (sheet: Sheet, trappings: Trappings) =>
      new Blob([verdictPicture(sheet, currentPalette(), trappings)], { type: 'image/svg+xml' }),
  },
  {
    label: 'Markdown',
    ending: 'md',
    make: (sheet: Sheet, { url }: Trappings) => new Blob([verdictMarkdown(sheet, url)], { type: 'text/markdown' }),
  },
] as const;

/** Waits for every run, the other seeds included, so that no file holds an unfinished figure. */
function finishedSheet(
  document: LabDocument,
  onProgress: (share: number) => void,
  signal: AbortSignal,
): Promise<Sheet> {
  return new Promise((resolve, reject) => {
    const stops = [wishFor(document.lanes), useFindings.subscribe(check)];
    const stop = (): void => stops.forEach((each) => each());
    function check(): void {
      const lanes = judgedLanes(document);
      const refusal = lanes.find((lane) => lane.refusal)?.refusal;
      const known = lanes.flatMap((lane) => ALL_PARTS.map((part) => part in lane));
      if (refusal === undefined && known.includes(false))
        return onProgress(known.filter(Boolean).length / known.length);
      stop();
      if (refusal === undefined) resolve(sheetOf({ ...document, lanes }));
      else reject(Object.assign(new Error(refusal), { name: 'InputError' }));
    }
    signal.addEventListener('abort', stop);
    check();
  });
}

export async function verdictFile(
  { make }: (typeof VERDICT_FILES)[number],
  document: LabDocument,
  onProgress: (share: number) => void,
  signal: AbortSignal,
): Promise<Blob> {
  const saved = savedLab();
  const [sheet, url, font] = await Promise.all([
    finishedSheet(document, onProgress, signal),
    saved && urlOf({ ...saved, view: { ...saved.view, showsVerdict: true } }),
    pageFont(),
  ]);
  if (url === undefined) throw new Error('the simulation is not running');
  return make(sheet, { url, font });
}
