import { formatClock, formatShare } from '../../content/words/format';
import { LEDGER } from '../../worker/frame/core-tables';
import type { Box } from '../canvas/geometry';
import type { Painter, TextStyle } from '../canvas/painter';
import type { LabFrame, LaneFrame } from '../engine/lab-frame';
import { headlineOf } from '../engine/headline';
import { sceneInputOf } from '../scenes/kit/scene-input';
import { loadedScene } from '../scenes/host/use-scene';
import type { LabDocument } from '../state/store';
import { drawTimeline, xOf } from '../timeline/draw-timeline';

/** In design pixels. A clip has twice as many real ones. */
export const CLIP_SIZE = { width: 960, height: 540 };

const MARGIN_PX = 20;
const STRIP_PX = 44;

function drawSentence(painter: Painter, text: string, { x, y, width }: Box, style: TextStyle): void {
  const words = text.split(' ');
  let firstLineLength = words.length;
  while (firstLineLength > 1 && painter.measure(words.slice(0, firstLineLength).join(' '), style) > width)
    firstLineLength--;
  [words.slice(0, firstLineLength), words.slice(firstLineLength)].forEach((line, index) => {
    painter.text(line.join(' '), { x, y: y + index * (style.size ?? 12) * 1.3 }, { ...style, maxWidth: width });
  });
}

/** The scene keeps the shape that it has on the screen, since its frames were made for that. */
function drawSceneIn(painter: Painter, frame: LabFrame, lane: LaneFrame, area: Box, nowMs: number): void {
  const scene = loadedScene(lane.request?.kind ?? '');
  const input = scene && sceneInputOf(scene, lane, { nowNs: frame.position.atNs, nowMs, isPlaying: true });
  if (scene === undefined || input === undefined) return;
  const scale = Math.min(area.width / input.widthPx, area.height / input.heightPx);
  painter.context.save();
  painter.context.translate(
    area.x + (area.width - input.widthPx * scale) / 2,
    area.y + (area.height - input.heightPx * scale) / 2,
  );
  painter.context.scale(scale, scale);
  scene.draw(painter, input);
  painter.context.restore();
}

/** One picture of a clip: each lane's title, sentence, scene and "what survived" strip. */
export function drawClipFrame(painter: Painter, frame: LabFrame, { title, lanes }: LabDocument, nowMs: number): void {
  const { panel, muted, loss } = painter.palette;
  painter.clear();
  painter.box({ x: 0, y: 0, ...CLIP_SIZE }, { fill: panel }, 0);
  const pitch = (CLIP_SIZE.width - MARGIN_PX) / frame.lanes.length;
  const bottom = CLIP_SIZE.height - MARGIN_PX;
  for (const lane of frame.lanes) {
    const column = { x: MARGIN_PX + lane.index * pitch, y: 0, width: pitch - MARGIN_PX, height: 0 };
    const { lost, produced } = lane.tables.row(LEDGER);
    const outcome = lost > 0 ? `${formatShare(lost / produced)} lost` : 'None lost';
    const heading = { size: 16, weight: 700 };
    painter.text(
      outcome,
      { x: column.x + column.width, y: 24 },
      { ...heading, align: 'right', colour: lost > 0 ? loss : muted },
    );
    painter.text(
      lanes.length > 1 ? lanes[lane.index].title : title,
      { x: column.x, y: 24 },
      { ...heading, maxWidth: column.width - 100 },
    );
    drawSentence(painter, headlineOf(lane).text, { ...column, y: 48 }, { size: lanes.length > 1 ? 12 : 17 });
    drawSceneIn(painter, frame, lane, { ...column, y: 78, height: bottom - STRIP_PX - 88 }, nowMs);
    const strip = { ...column, y: bottom - STRIP_PX, height: STRIP_PX };
    drawTimeline(painter, lane, strip, 'strip');
    painter.box({ ...strip, x: xOf(lane, strip, frame.position.atNs) - 1, width: 2 }, { fill: painter.palette.ink }, 0);
  }
  const clock = formatClock(frame.position.atNs, frame.lanes[0].info.durationNs);
  painter.text(
    `What survived, by when it was written · ${clock}`,
    { x: MARGIN_PX, y: bottom + 9 },
    { size: 10.5, colour: muted },
  );
}
