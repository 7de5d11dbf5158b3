import { easeCubicInOut, easeCubicOut } from 'd3-ease';
import { OBSTACLES } from '../../../content/perfetto/phrases';
import { between, boxAround, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { isSameBeat } from '../../engine/positions';
import { drawTag } from '../kit/labels';
import { recordName, rowOf } from '../kit/records';
import { drawRange } from './draw-ring';
import { callOutSlot, phase, type Slot, slotOf, type Stage } from './stage';

const HOPS_MS = 700;
const MAX_PACKETS_DRAWN = 5;
/** How far a readahead is drawn as reaching, in chunks, for one that is not there. */
const REACH_CHUNKS = 1.3;

function drawHop(painter: Painter, curve: Point[], share: number): void {
  if (share === 0) return;
  const points = curve.slice(0, Math.max(3, Math.ceil(curve.length * share)));
  painter.line(points.slice(0, -1), { stroke: painter.palette.ink, lineWidth: 2 });
  painter.arrow(points[points.length - 2], points[points.length - 1], { lineWidth: 2 }, points[points.length - 3]);
}

function outline({ painter }: Stage, { track, offset, sizeBytes }: Slot): void {
  drawRange(painter, track, offset, sizeBytes, { stroke: painter.palette.ink, lineWidth: 2.5 });
}

/** Hops from chunk to chunk along a packet. If it fails, the last hop ends in a question mark, or a word on what is wrong. */
function animateReadahead(stage: Stage): void {
  const { painter, input } = stage;
  const cue = input.showing(['readahead_succeeded', 'readahead_failed'], HOPS_MS).at(-1);
  const start = cue && slotOf(stage, cue.event.args);
  if (cue === undefined || start === undefined) return;
  const { event, progress } = cue;
  const { chunkId, lastChunkId, lastOffset } = event.args;
  const hops = input
    .recent(['readahead_hop'])
    .filter((hop) => isSameBeat(hop, event) && hop.writer === event.writer && hop.args.firstChunkId === chunkId)
    .flatMap((hop) => slotOf(stage, hop.args) ?? []);
  // An older readahead's hops may have left the list of recent events.
  const last =
    hops.length === 0 && lastOffset !== start.offset ? slotOf(stage, { ...event.args, offset: lastOffset }) : undefined;
  const stops = [start, ...hops, ...(last ? [last] : [])];
  const reason = 'reason' in event.args ? event.args.reason : undefined;
  const end = stops[stops.length - 1];
  const isMissing = reason !== undefined && lastOffset < 0;
  const targets = [
    ...stops.slice(1).map(({ middle }) => middle),
    ...(isMissing ? [end.middle + end.sizeBytes * REACH_CHUNKS] : []),
  ];
  outline(stage, start);
  targets.forEach((to, index) => {
    const share = easeCubicOut(phase(progress, index / targets.length, (index + 1) / targets.length));
    const curve = start.track.hop(stops[index].middle, to);
    const isAtFault = reason !== undefined && index === targets.length - 1;
    drawHop(painter, isAtFault && isMissing ? curve.slice(0, 16) : curve, share);
    if (share === 1 && index + 1 < stops.length) outline(stage, stops[index + 1]);
    if (share === 1 && isAtFault && isMissing) drawTag(painter, '?', curve[19], 11, 'strong');
  });
  if (input.isCompact) return;
  if (reason === undefined) callOutSlot(stage, 'packet stitched', end);
  else callOutSlot(stage, `${recordName(input, event.writer, lastChunkId)} ${OBSTACLES[reason]}`, end);
}

function animatePacketsOut(stage: Stage): void {
  const { painter, input, output } = stage;
  for (const { event, progress } of input.moving(['packets_read'], 700)) {
    const slot = slotOf(stage, event.args);
    if (slot === undefined) continue;
    const count = Math.min(MAX_PACKETS_DRAWN, event.args.packetCount);
    for (let packet = 0; packet < count; packet++) {
      const share = phase(progress, packet * 0.07, 0.7 + packet * 0.07);
      if (share === 0 || share === 1) continue;
      const at = between(slot.track.pointAt(slot.middle), output, easeCubicInOut(share));
      painter.box(
        boxAround(at, 13, 7),
        { fill: painter.palette.hues[rowOf(input, event.writer)], stroke: painter.palette.panel },
        2,
      );
    }
  }
}

function animateObstacles(stage: Stage): void {
  const { input } = stage;
  const event = input.showing(['sequence_blocked', 'fragments_skipped'], 0).at(-1)?.event;
  const slot = event && slotOf(stage, event.args);
  const isExplained = input.showing(['readahead_failed'], 0).some((cue) => isSameBeat(cue.event, event));
  if (event === undefined || slot === undefined || isExplained || input.isCompact) return;
  outline(stage, slot);
  callOutSlot(stage, event.name === 'sequence_blocked' ? 'reading waits here' : 'fragment skipped', slot);
}

export const READ_ANIMATIONS = [animateReadahead, animateObstacles, animatePacketsOut];
