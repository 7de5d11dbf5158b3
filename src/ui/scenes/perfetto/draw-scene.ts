import { PROGRESS } from '../../../worker/frame/core-tables';
import { boxAround } from '../../canvas/geometry';
import { LabelPlacer } from '../../canvas/label-placer';
import type { Painter } from '../../canvas/painter';
import { drawTally } from '../kit/losses';
import { RingTrack, RowsTrack } from '../kit/track';
import { READ_ANIMATIONS } from './animate-reads';
import { offsetsInFlight, WRITE_ANIMATIONS } from './animate-writes';
import { drawRing } from './draw-ring';
import { drawSession } from './draw-session';
import { drawRingSummary, drawRowsSummary } from './draw-summary';
import { type Input, type RingLayout, type Layout } from './layout';
import { callOut, type Stage } from './stage';
import { talliesOf } from './tallies';

interface Pointer {
  layout: RingLayout;
  offset: number;
  label: string;
}

function pointersOf(layout: RingLayout): Pointer[] {
  const { cursor, readOffset, isSealed, isBanded } = layout.ring;
  const nudge = isBanded ? 0 : 14 / layout.track.pxPerByte;
  return [
    { offset: cursor, label: isSealed ? 'sealed' : 'write' },
    { offset: readOffset < 0 ? -1 : readOffset + nudge, label: 'read' },
  ]
    .filter(({ offset }) => layout.track.shows(offset))
    .map((pointer) => ({ ...pointer, layout }));
}

function tailDepth({ input }: Stage, { layout: { track } }: Pointer): number {
  const lengthPx = input.isCompact || !(track instanceof RingTrack) ? 13 : 21;
  return 1 + lengthPx / track.thicknessPx;
}

function drawPointer(stage: Stage, pointer: Pointer): void {
  const { track } = pointer.layout;
  stage.painter.arrow(track.pointAt(pointer.offset, tailDepth(stage, pointer)), track.pointAt(pointer.offset, 1.02), {
    lineWidth: 2,
  });
}

function reserveForPointer(stage: Stage, pointer: Pointer): void {
  const middle = pointer.layout.track.pointAt(pointer.offset, (1 + tailDepth(stage, pointer)) / 2);
  stage.labels.reserve(boxAround(middle, 10, 10));
}

function labelPointer(stage: Stage, pointer: Pointer): void {
  const { layout, offset, label } = pointer;
  const { track } = layout;
  const isRing = track instanceof RingTrack;
  callOut(
    stage,
    label,
    track.pointAt(offset, tailDepth(stage, pointer) - (isRing ? 0 : 4 / track.thicknessPx)),
    isRing ? track.outwardAt(offset) : 0,
  );
}

export function drawScene(painter: Painter, input: Input, layout: Layout): void {
  const isEnded = input.tables.row(PROGRESS).isEnded === 1;
  const bounds = { x: 0, y: 0, width: input.widthPx, height: input.heightPx };
  const labels = new LabelPlacer(painter, bounds, (box) => layout.rings.some(({ track }) => track.covers(box)));
  const stage = { painter, input, layout, labels, output: drawSession(painter, input, layout, labels) };
  for (const ring of layout.rings) {
    drawRing(painter, input, ring, offsetsInFlight(input, ring.ring.buffer));
    if (ring.track instanceof RingTrack && !isEnded) drawRingSummary(painter, input, ring, ring.track);
    if (!(ring.track instanceof RowsTrack)) continue;
    drawRowsSummary(painter, input, ring, ring.track);
    labels.reserve({ ...ring.area, height: ring.overview ? 42 : 22 });
    labels.reserve({ ...ring.area, width: ring.track.area.x - ring.area.x - 4 });
  }
  if (isEnded) return;
  for (const tally of talliesOf(input, layout)) {
    drawTally(painter, tally);
    labels.reserve(tally.box);
  }
  const pointers = layout.rings.flatMap(pointersOf);
  for (const pointer of pointers) reserveForPointer(stage, pointer);
  for (const pointer of pointers) labelPointer(stage, pointer);
  for (const animate of [...WRITE_ANIMATIONS, ...READ_ANIMATIONS]) animate(stage);
  for (const pointer of pointers) drawPointer(stage, pointer);
}
