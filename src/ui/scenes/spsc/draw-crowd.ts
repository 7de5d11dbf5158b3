import { RING_SET, RINGS } from '../../../worker/spsc/tables';
import { type Box, centreOf, inset } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawStates } from './draw-storage';
import { type Input, type Ring, tonesOf, writerOf } from './input';
import { type Crowd, gaugeBox, roundTrack } from './layout';

const MIN_ROUND_PX = 34;

function drawSmallRing(painter: Painter, input: Input, box: Box, ring: Ring, capacityBytes: number): void {
  const track = roundTrack(capacityBytes, centreOf(box), box.width * 0.44);
  drawStates(painter, track, ring, tonesOf(painter.palette, input, ring.ring));
  if (ring.lostRecords > 0)
    painter.circle(track.centre, track.radius - track.thicknessPx - 1, { fill: painter.patterns.hatch });
  const size = Math.min(13, box.width * 0.24);
  const hasHalo = ring.lostRecords > 0;
  painter.text(writerOf(input, ring.ring).letter, track.centre, { size, weight: 600, align: 'center', hasHalo });
}

/** A square that fills from the bottom, with a hatched cap once it has lost something. */
function drawSquare(painter: Painter, input: Input, outer: Box, ring: Ring, capacityBytes: number): void {
  const box = inset(outer, outer.width > 12 ? 1 : 0.5);
  const { hue, tint } = tonesOf(painter.palette, input, ring.ring);
  const height = (box.height * ring.usedBytes) / capacityBytes;
  painter.box(box, { fill: tint }, 0);
  painter.box({ ...box, y: box.y + box.height - height, height }, { fill: hue }, 0);
  if (ring.lostRecords > 0) painter.box({ ...box, height: box.height / 2 }, { fill: painter.patterns.hatch }, 0);
}

export function drawCrowd(painter: Painter, input: Input, crowd: Crowd): void {
  const { capacityBytes, focus } = input.tables.row(RING_SET);
  const drawGauge = crowd.pitchPx >= MIN_ROUND_PX ? drawSmallRing : drawSquare;
  for (const ring of input.tables.rows(RINGS))
    drawGauge(painter, input, gaugeBox(crowd, ring.ring), ring, capacityBytes);
  if (!input.isCompact || input.followed !== undefined)
    painter.box(gaugeBox(crowd, focus), { stroke: painter.palette.ink, lineWidth: 1.5 }, crowd.pitchPx / 6);
}
