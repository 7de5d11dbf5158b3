import { wrap } from '../../content/verdict/layouts/lettering';
import { summaryOf } from '../../content/verdict/sheet';
import type { SceneRequest } from '../../worker/protocol';
import type { Box } from '../canvas/geometry';
import { engine } from '../engine/engine';
import { loadScene, sceneKindOf } from '../scenes/host/use-scene';
import type { Picture } from '../scenes/kit/scene';
import { slideAt, slidesOf } from '../state/slides';
import type { LabDocument, LabState } from '../state/store';

/** Where everything goes in a picture of the lab, which is shaped like a slide. A clip is a series of them. */

/** In design pixels. */
export const BOARD = { width: 1152, height: 648, margin: 26 };
export const LINE_SPACING = 1.28;

export interface Words {
  lines: string[];
  size: number;
  weight: number;
  /** Of the first line's top. */
  y: number;
}

export interface Column {
  x: number;
  width: number;
  picture: Picture;
  request: SceneRequest;
  name: Words;
  summary: Words;
}

export interface Board {
  title: Words;
  columns: Column[];
  /** The tops of what changes as the runs go on. They are the same in every column, so that lanes line up. */
  outcomeY: number;
  headline: { y: number; size: number; lineCount: number };
  scene: Pick<Box, 'y' | 'height'>;
  timeline: Pick<Box, 'y' | 'height'>;
  legendY: number;
}

const GAP_PX = 28;
const CLOCK_PX = 190;
const LEGEND_PX = 38;
/** Longer words are set smaller, down to `LEAST_SIZE`, before they take more lines than this. */
const USUAL_LINES = 2;
const LEAST_SIZE = 11;

function wordsOf(text: string, size: number, weight: number, y: number, roomPx: number): Words {
  const lines = text === '' ? [] : wrap(text, { size, weight }, roomPx);
  return lines.length > USUAL_LINES && size > LEAST_SIZE
    ? wordsOf(text, size - 1, weight, y, roomPx)
    : { lines, size, weight, y };
}

function bottomOf(...blocks: Words[]): number {
  return Math.max(...blocks.map(({ lines, size, y }) => y + lines.length * size * LINE_SPACING));
}

/** `takesCaption` is for a still, which may be of a slide. */
export async function layOutBoard(
  state: LabState,
  { title, lanes }: LabDocument,
  takesCaption: boolean,
): Promise<Board> {
  const { width, height, margin } = BOARD;
  const caption = takesCaption ? slidesOf(state)[slideAt(state, engine.position)]?.caption : undefined;
  const heading = wordsOf(caption || title, 23, 700, margin - 6, width - 2 * margin - CLOCK_PX);
  const columnPx = (width - 2 * margin + GAP_PX) / lanes.length - GAP_PX;
  const isAlone = lanes.length === 1;
  const names = lanes.map(({ title }) =>
    wordsOf(isAlone ? '' : title, 18, 700, bottomOf(heading) + (isAlone ? 0 : 12), columnPx),
  );
  const summaries = lanes.map(({ scenario }) => wordsOf(summaryOf(scenario), 13, 500, bottomOf(...names), columnPx));
  const outcomeY = bottomOf(...summaries) + 5;
  const headline = { y: outcomeY + 32, size: isAlone ? 18 : 14, lineCount: lanes.length > 2 ? 3 : 2 };
  const sceneY = headline.y + headline.lineCount * headline.size * LINE_SPACING + 4;
  const legendY = height - margin / 2 - LEGEND_PX;
  const timelinePx = isAlone ? 96 : 84;
  const timeline = { y: legendY - timelinePx - 4, height: timelinePx };
  const scene = { y: sceneY, height: timeline.y - sceneY - 4 };

  const columns = lanes.map(async ({ scenario }, lane): Promise<Column> => {
    const kind = sceneKindOf(scenario, state.stage);
    const picture = await loadScene(kind);
    if (picture === undefined) throw new Error(`there is no scene for ${kind}`);
    const view = picture.drawnViews.find(({ id }) => id === state.views[kind]) ?? picture.drawnViews[0];
    const request = {
      kind,
      view: view.id,
      widthPx: columnPx,
      heightPx: scene.height,
      options: state.sceneOptions,
      selection: lane === state.activeLane ? state.selection : undefined,
      followed: state.followed,
    };
    return {
      x: margin + lane * (columnPx + GAP_PX),
      width: columnPx,
      picture,
      request,
      name: names[lane],
      summary: summaries[lane],
    };
  });
  return { title: heading, columns: await Promise.all(columns), outcomeY, headline, scene, timeline, legendY };
}
