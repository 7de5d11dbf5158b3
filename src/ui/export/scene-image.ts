import { formatClock } from '../../content/words/format';
import type { Point } from '../canvas/geometry';
import type { TextStyle } from '../canvas/painter';
import type { LabFrame } from '../engine/lab-frame';
import { headlineOf } from '../engine/headline';
import { drawSwatch, legendFor } from '../scenes/kit/legend';
import type { Scene, SceneInput } from '../scenes/kit/scene';
import { stillInputOf } from '../scenes/host/scene-canvas';
import { loadedScene } from '../scenes/host/use-scene';
import type { LabDocument } from '../state/store';
import { IMAGE_SCALE, newPicture, PADDING_PX, toPng } from './picture';

export interface DrawnLane {
  lane: number;
  scene: Scene;
  input: SceneInput;
}

const SENTENCE: TextStyle = { size: 15, weight: 600 };
const LINE_PX = 21;
const SWATCH_PX = 13;
const GAP_PX = 10;

/** The lanes whose scene is on the screen as a drawing, and not as text. */
export function drawnLanes(frame: LabFrame | undefined): DrawnLane[] {
  return (frame?.lanes ?? []).flatMap(({ request }, lane) => {
    const scene = loadedScene(request?.kind ?? '');
    const input = scene && stillInputOf(scene, frame, lane);
    const view = scene?.views.find(({ id }) => id === input?.view);
    return scene && input && view && view.Panel === undefined ? { lane, scene, input } : [];
  });
}

/** Fills lines from the left, and says where each piece goes. */
function flow(widths: number[], gapPx: number, roomPx: number): Point[] {
  const at = { x: 0, y: 0 };
  return widths.map((width) => {
    if (at.x > 0 && at.x + width > roomPx) Object.assign(at, { x: 0, y: at.y + LINE_PX });
    const place = { ...at };
    at.x += width + gapPx;
    return place;
  });
}

function heightOf(places: Point[]): number {
  return (places.at(-1)?.y ?? -LINE_PX) + LINE_PX;
}

/** One lane's caption, sentence, scene and legend, from top to bottom. */
function laneCard(frame: LabFrame, { lane, scene, input }: DrawnLane, title: string): HTMLCanvasElement {
  const { widthPx, heightPx, info } = input;
  const ruler = newPicture(1, 1);
  const words = headlineOf(frame.lanes[lane]).text.split(' ');
  const wordWidths = words.map((word) => ruler.measure(`${word} `, SENTENCE));
  const wordPlaces = flow(wordWidths, 0, widthPx);
  const legend = legendFor(scene.legend(input.view, input.info.scenario), input);
  const legendWidths = legend.map(({ label }) => SWATCH_PX + 6 + ruler.measure(label));
  const legendPlaces = flow(legendWidths, 16, widthPx);
  // Lanes side by side leave the same room for their sentences, so that their scenes line up.
  const sceneY = LINE_PX + Math.max(heightOf(wordPlaces), frame.lanes.length > 1 ? 3 * LINE_PX : 0) + GAP_PX;
  const legendY = sceneY + heightPx + GAP_PX;

  const card = newPicture(widthPx, legendY + heightOf(legendPlaces));
  const clock = `at ${formatClock(input.nowNs, info.durationNs)}`;
  const muted = { colour: card.palette.muted };
  card.text(title, { x: 0, y: 8 }, { ...muted, weight: 600, maxWidth: widthPx - card.measure(clock) - GAP_PX });
  card.text(clock, { x: widthPx, y: 8 }, { ...muted, align: 'right' });
  wordPlaces.forEach(({ x, y }, index) => card.text(words[index], { x, y: y + LINE_PX * 1.5 }, SENTENCE));
  const drawing = newPicture(widthPx, heightPx);
  scene.draw(drawing, input);
  card.context.drawImage(drawing.context.canvas, 0, sceneY, Math.ceil(widthPx), Math.ceil(heightPx));
  legendPlaces.forEach(({ x, y }, index) => {
    const middleY = legendY + y + LINE_PX / 2;
    drawSwatch(card, legend[index].look, { x: x + 1, y: middleY - SWATCH_PX / 2, width: SWATCH_PX, height: SWATCH_PX });
    card.text(legend[index].label, { x: x + SWATCH_PX + 6, y: middleY }, muted);
  });
  return card.context.canvas;
}

/** The scene at the playhead, drawn afresh at twice its size. Lanes go side by side, or four in a square. */
export function sceneImage(frame: LabFrame, { title, lanes }: LabDocument): Promise<Blob> {
  const cards = drawnLanes(frame).map((drawn) =>
    laneCard(frame, drawn, lanes.length > 1 ? lanes[drawn.lane].title : title),
  );
  if (cards.length === 0) throw new Error('no scene is on the screen');
  const columns = cards.length === 4 ? 2 : cards.length;
  const pitchX = Math.max(...cards.map(({ width }) => width)) / IMAGE_SCALE + PADDING_PX;
  const pitchY = Math.max(...cards.map(({ height }) => height)) / IMAGE_SCALE + PADDING_PX;
  const picture = newPicture(PADDING_PX + columns * pitchX, PADDING_PX + (cards.length / columns) * pitchY);
  cards.forEach((card, index) => {
    const [x, y] = [(index % columns) * pitchX, Math.floor(index / columns) * pitchY];
    picture.context.drawImage(
      card,
      PADDING_PX + x,
      PADDING_PX + y,
      card.width / IMAGE_SCALE,
      card.height / IMAGE_SCALE,
    );
  });
  return toPng(picture);
}
