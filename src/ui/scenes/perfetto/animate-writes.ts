import { easeCubicInOut, easeCubicOut } from 'd3-ease';
import { formatBytes } from '../../../content/words/format';
import { alongCurve, between, boxAround, centreOf, inset, lerp, type Point } from '../../canvas/geometry';
import { BEING_WRITTEN } from '../../canvas/painter';
import { isIntended, lossLook } from '../kit/losses';
import { drawDiamond } from '../kit/legend';
import { recordName, rowOf } from '../kit/records';
import { RingTrack } from '../kit/track';
import { isZoomedIn } from '../kit/zoom';
import { drawRange } from './draw-ring';
import { type Input, pageBox, pillBox, ringOf } from './layout';
import { callOut, callOutSlot, phase, slotOf, type Stage } from './stage';
import { BEFORE_THE_RING } from './tallies';

const ARRIVALS = ['chunk_committed', 'chunk_scraped'] as const;
const FLIGHT_MS = 480;
const DISPLACE_MS = 1100;
/** When, in a displacement, the newcomer has landed. */
const LANDING = FLIGHT_MS / DISPLACE_MS;
const UP = -Math.PI / 2;

/** The offsets in one ring whose chunk is still in the air. */
export function offsetsInFlight(input: Input, buffer: number): Set<number> {
  const flying = input.moving([...ARRIVALS], FLIGHT_MS).filter(({ event }) => event.args.buffer === buffer);
  return new Set(flying.map(({ event }) => event.args.offset));
}

/** From a page, past the service, to a point. */
function routeOf(
  { layout }: Stage,
  { producer, page }: { producer: number; page: number },
  to: Point,
  share: number,
): Point {
  const box = pageBox(layout, producer, page);
  const from = box ? centreOf(box) : layout.service;
  return alongCurve(from, between(layout.service, to, 0.1), to, easeCubicInOut(share));
}

function drawTile({ painter, input }: Stage, at: Point, writer: number, isCopy: boolean): void {
  const row = rowOf(input, writer);
  const { hues, halfTones, panel } = painter.palette;
  const size = input.isCompact ? 0.6 : 1;
  const style = isCopy
    ? { fill: halfTones[row], stroke: hues[row], dash: BEING_WRITTEN }
    : { fill: hues[row], stroke: panel };
  painter.box(boxAround(at, 20 * size, 28 * size), { ...style, lineWidth: 1.5 }, 4);
}

function animatePackets({ painter, input, layout }: Stage): void {
  for (const { event, progress } of input.showing(['packet_written', 'packet_growing'], 420)) {
    const [pill, page] = [pillBox(input, layout, event.writer), pageBox(layout, event.args.producer, event.args.page)];
    if (pill === undefined || page === undefined) continue;
    const from = { x: pill.x + pill.width, y: pill.y + pill.height / 2 };
    const bend = { x: layout.memories[0].box.x, y: from.y };
    const fill = painter.palette.hues[rowOf(input, event.writer)];
    const at = progress < 1 ? alongCurve(from, bend, centreOf(page), progress) : between(from, bend, 0.5);
    painter.box(boxAround(at, 8, 8), { fill, stroke: painter.palette.panel }, 2);
  }
}

function animateArrivals(stage: Stage): void {
  const { painter, input } = stage;
  for (const { event, progress } of input.showing([...ARRIVALS, 'chunk_rewritten'], FLIGHT_MS)) {
    const slot = slotOf(stage, event.args);
    if (slot === undefined) continue;
    const isCopy = event.name === 'chunk_scraped';
    if (progress < 1)
      drawTile(stage, routeOf(stage, event.args, slot.track.pointAt(slot.middle), progress), event.writer, isCopy);
    else drawRange(painter, slot.track, slot.offset, slot.sizeBytes, { stroke: painter.palette.ink, lineWidth: 2 });
  }
  const latest = input
    .showing([...ARRIVALS, 'chunk_rewritten', 'chunk_out_of_order', 'chunk_relocated'], 0)
    .at(-1)?.event;
  const slot = latest && slotOf(stage, latest.args);
  if (latest === undefined || slot === undefined || latest.name === 'chunk_committed') return;
  const words: Record<string, string> = {
    chunk_scraped: 'scraped',
    chunk_rewritten: 'rewritten',
    chunk_out_of_order: 'out of order',
    chunk_relocated: 'relocated',
  };
  callOutSlot(stage, `${recordName(input, latest.writer, latest.args.chunkId)} ${words[latest.name]}`, slot);
}

/** The old chunk stays until the new one lands, then is pushed out of the ring. */
function animateOverwrites(stage: Stage): void {
  const { painter, input, labels } = stage;
  const { palette } = painter;
  const cues = input.showing(['chunk_overwritten'], DISPLACE_MS);
  const reach = input.isCompact ? 0.42 : 0.46;
  cues.forEach(({ event, progress }, index) => {
    const slot = slotOf(stage, event.args);
    if (slot === undefined) return;
    const { track, offset, sizeBytes } = slot;
    if (progress < LANDING)
      return drawRange(painter, track, offset, sizeBytes, { fill: palette.hues[rowOf(input, event.writer)] });
    const out = easeCubicOut(phase(progress, LANDING, 0.85));
    drawRange(
      painter,
      track,
      offset,
      sizeBytes,
      { ...lossLook(painter, input, 'overwritten'), lineWidth: 1.25 },
      lerp(0, 1.1, out),
      lerp(1, 1 + reach, out),
    );
    const size = Math.min(sizeBytes * track.pxPerByte, track instanceof RingTrack ? track.thicknessPx * 0.8 : Infinity);
    labels.reserve(boxAround(track.pointAt(slot.middle, 1 + reach / 2), size, track instanceof RingTrack ? size : 10));
    const name = recordName(input, event.writer, event.args.chunkId);
    if (index === cues.length - 1)
      callOutSlot(
        stage,
        `${name} overwritten${input.isCompact ? '' : ' unread'}`,
        slot,
        !isIntended(input, 'overwritten'),
        1 + reach,
      );
  });
}

/** An arrow sweeps over the tail and back to the start. */
function animateWraps(stage: Stage): void {
  const { painter, input, layout } = stage;
  for (const { event, progress } of input.showing(['wrapped'], 900)) {
    const { track, ring } = ringOf(layout, event.args.buffer) ?? {};
    if (track === undefined || ring === undefined || isZoomedIn(ring)) continue;
    const { offset, tailBytes } = event.args;
    const from = Math.min(offset, ring.sizeBytes * 0.95);
    const whole = track instanceof RingTrack ? track.hop(from, ring.sizeBytes * 1.025) : track.hop(offset, 0);
    const points = whole.slice(0, Math.max(3, Math.ceil(whole.length * easeCubicOut(progress))));
    painter.line(points.slice(0, -1), { stroke: painter.palette.ink, lineWidth: 2.25 });
    painter.arrow(points[points.length - 3], points[points.length - 1], { lineWidth: 2.25 });
    if (tailBytes > 0) drawRange(painter, track, offset, tailBytes, { stroke: painter.palette.ink, lineWidth: 1.5 });
    const text = tailBytes > 0 && !input.isCompact ? `wrap: ${formatBytes(tailBytes)} of padding` : 'wrap';
    callOut(stage, text, track.pointAt(offset + tailBytes / 2, 1.02), UP - 0.9);
  }
}

/** The chunk flies up to the buffer, and bounces off. */
function animateDiscards(stage: Stage): void {
  const { painter, input, layout, labels } = stage;
  const cues = input.showing(['chunk_discarded'], DISPLACE_MS);
  cues.forEach(({ event, progress }, index) => {
    const { track, ring } = ringOf(layout, event.args.buffer) ?? {};
    if (track === undefined || ring === undefined) return;
    const wall =
      track instanceof RingTrack
        ? track.pointAt(ring.sizeBytes * 0.74, 1.2)
        : { x: layout.service.x + 30, y: layout.service.y };
    if (progress < LANDING)
      return drawTile(stage, routeOf(stage, event.args, wall, progress / LANDING), event.writer, false);
    const floor = {
      x: Math.max(14, Math.min(wall.x - 8, layout.service.x + 6)),
      y: Math.min(input.heightPx - 56, wall.y + input.heightPx * 0.27),
    };
    const bend = { x: floor.x, y: wall.y };
    const box = boxAround(alongCurve(wall, bend, floor, phase(progress, LANDING, 0.9)), 20, 28);
    if (progress === 1) painter.arrow(wall, { x: floor.x, y: box.y - 3 }, { stroke: painter.palette.loss }, bend);
    painter.box(box, { fill: painter.patterns.hatch, stroke: painter.palette.loss, lineWidth: 1.25 }, 4);
    if (index < cues.length - 1) return;
    labels.reserve(boxAround(floor, 20, 28));
    callOut(
      stage,
      `${recordName(input, event.writer, event.args.chunkId)} turned away`,
      { x: floor.x, y: floor.y + 15 },
      -UP,
      true,
    );
  });
}

/** A diamond flies to its chunk and settles there, or finds nothing and falls. */
function animatePatches(stage: Stage): void {
  const { painter, input, layout } = stage;
  const { ink, panel, loss } = painter.palette;
  const cues = input.showing(['patch_applied', 'patch_failed', 'patch_lost'], 900);
  cues.forEach(({ event, progress }, index) => {
    const slot = slotOf(stage, event.args);
    const lands = event.name === 'patch_applied';
    if (lands && slot === undefined) return;
    const miss = { x: layout.service.x + 14, y: layout.service.y - Math.min(80, input.heightPx * 0.25) };
    const to = lands && slot ? slot.track.pointAt(slot.offset + slot.sizeBytes * 0.78, 0.88) : miss;
    const at = between(layout.service, to, easeCubicInOut(phase(progress, 0.15, 0.7)));
    const hasEnded = progress >= 0.7;
    drawDiamond(
      painter,
      at,
      hasEnded && !lands ? 9 : 5.5,
      hasEnded && !lands ? { fill: painter.patterns.hatch, stroke: loss } : { fill: ink, stroke: panel },
    );
    if (hasEnded && progress < 1)
      painter.circle(at, lerp(6, 18, phase(progress, 0.7, 1)), {
        stroke: lands ? ink : loss,
        alpha: 1 - phase(progress, 0.7, 1),
      });
    if (index < cues.length - 1) return;
    const name = recordName(input, event.writer, event.args.chunkId);
    if (!lands) {
      stage.labels.reserve(boxAround(miss, 18, 18));
      callOut(
        stage,
        `patch ${event.name === 'patch_lost' ? 'lost for' : 'misses'} ${name}`,
        { x: miss.x, y: miss.y - 9 },
        UP,
        true,
      );
    } else if (slot && progress === 1 && !input.isCompact) callOutSlot(stage, `${name} patched`, slot);
  });
}

/** A packet that finds no page falls short of shared memory. A damaged page is hatched. */
function animateTrouble(stage: Stage): void {
  const { painter, input, layout } = stage;
  const lost = { fill: painter.patterns.hatch, stroke: painter.palette.loss };
  for (const { event, progress } of input.showing(['records_lost'], 600)) {
    const pill = pillBox(input, layout, event.writer);
    if (pill === undefined || !BEFORE_THE_RING.includes(input.info.causes[event.args.cause].name)) continue;
    const from = { x: pill.x + pill.width, y: pill.y + pill.height / 2 };
    const wall = { x: layout.memories[0].box.x - 6, y: from.y };
    painter.box(boxAround(alongCurve(from, wall, { x: wall.x - 2, y: wall.y + 20 }, progress), 10, 10), lost, 2);
  }
  for (const { event } of input.showing(['chunk_corrupted'], 900)) {
    const box = pageBox(layout, event.args.producer, event.args.page);
    if (box !== undefined) painter.box(inset(box, 2), lost);
  }
  for (const { event } of input.showing(['abi_violation', 'packet_garbled', 'drop_marker_seen'], 900).slice(-1)) {
    const slot = slotOf(stage, event.args);
    if (slot === undefined) continue;
    drawRange(painter, slot.track, slot.offset, slot.sizeBytes, { stroke: painter.palette.loss, lineWidth: 2.5 });
    const words: Record<string, string> = {
      abi_violation: 'ABI violation',
      packet_garbled: 'garbled packet',
      drop_marker_seen: 'drop marker',
    };
    callOutSlot(stage, `${words[event.name]} in ${recordName(input, event.writer, event.args.chunkId)}`, slot, true);
  }
}

/** Losses come first, so that their labels get the best places. */
export const WRITE_ANIMATIONS = [
  animateOverwrites,
  animateDiscards,
  animateTrouble,
  animateWraps,
  animateArrivals,
  animatePatches,
  animatePackets,
];
