import { firstTriggerMs } from '../../../content/flight/waits';
import { formatCount, formatCountOf } from '../../../content/words/format';
import { LEDGER } from '../../../worker/frame/core-tables';
import type { Row } from '../../../worker/frame/table';
import { PAGES, SERVICE, type THREADS } from '../../../worker/perfetto/tables';
import { type Box, boxAround, centreOf, clamp, inset, type Point } from '../../canvas/geometry';
import type { LabelPlacer } from '../../canvas/label-placer';
import { type Painter, BEING_WRITTEN } from '../../canvas/painter';
import { drawTape } from '../kit/draw-tape';
import { writeFirstThatFits } from '../kit/labels';
import { recordName, rowOf } from '../kit/records';
import { drawDial, formatTimeLeft } from '../kit/timers';
import { RingTrack } from '../kit/track';
import { drawWriterPill, rowNames } from '../kit/writer-pill';
import { type Input, type Layout, type MemoryLayout, pageBox } from './layout';

const NAME_HEIGHT_PX = 13;
const MAX_BARS = 12;
const DIAL_RADIUS_PX = 11;

export function threadStatus({ count, dropping, stalled, dead, backlog }: Row<typeof THREADS>): string {
  const [state, affected] = Object.entries({ dropping, stalled, dead }).find(([, each]) => each > 0) ?? [];
  const waiting = backlog > 0 ? `${formatCount(backlog)} waiting` : '';
  if (state === undefined) return waiting;
  return count > 1 ? `${affected} ${state}` : [state, waiting].filter((part) => part !== '').join(', ');
}

function drawPill(painter: Painter, input: Input, thread: Row<typeof THREADS>, box: Box, memory: Box): void {
  const { palette } = painter;
  const { row, count, dropping, stalled, dead } = thread;
  const isDead = dead === count;
  const centre = centreOf(box);
  const wire = [
    { x: box.x + box.width, y: centre.y },
    { x: memory.x, y: clamp(centre.y, memory.y + 10, memory.y + memory.height - 10) },
  ];
  const names = rowNames(input.info.roster.rows[row]);
  if (isDead) {
    painter.box(box, { fill: palette.well, stroke: palette.lineStrong }, box.height / 2);
    writeFirstThatFits(painter, names, centre, box.width - 8, { weight: 600, align: 'center', colour: palette.muted });
  } else {
    if (dropping + stalled < count) painter.line(wire, { stroke: palette.halfTones[row] });
    drawWriterPill(painter, box, row, names, stalled > 0);
  }
  const colour = dropping > 0 ? palette.loss : palette.ink;
  painter.text(
    threadStatus(thread),
    { x: centre.x, y: box.y + box.height + 8 },
    { size: 10.5, weight: 600, align: 'center', colour, maxWidth: box.width + 16 },
  );
}

function drawPage(painter: Painter, input: Input, page: Row<typeof PAGES>, box: Box): void {
  const { palette } = painter;
  const row = rowOf(input, page.writer);
  const hasName = box.width >= 24 && box.height >= 30;
  const margin = clamp(box.width / 9, 1, 3);
  const well = inset(box, margin);
  if (hasName) Object.assign(well, { y: well.y + NAME_HEIGHT_PX - 2, height: well.height - NAME_HEIGHT_PX + 2 });
  const radius = Math.min(4, box.width / 4);
  const edge = page.isReturned
    ? { fill: palette.tints[row], lineWidth: 1.5 }
    : { fill: palette.panel, dash: box.width > 14 ? BEING_WRITTEN : undefined };
  painter.box(box, { ...edge, stroke: palette.hues[row] }, radius);
  const filledHeight = well.height * page.filledShare;
  const bars = page.fragmentCount <= Math.min(MAX_BARS, filledHeight / 3) ? Math.max(1, page.fragmentCount) : 1;
  for (let bar = 0; bar < bars; bar++) {
    const y = well.y + well.height - ((bar + 1) * filledHeight) / bars;
    painter.box({ ...well, y, height: filledHeight / bars - (bar > 0 ? 1 : 0) }, { fill: palette.hues[row] }, 1);
  }
  if (hasName) {
    const style = { size: 9.5, weight: 600, align: 'center', maxWidth: box.width - 1 } as const;
    painter.text(recordName(input, page.writer, page.chunkId), { x: box.x + box.width / 2, y: box.y + 7.5 }, style);
  }
}

function drawMemory(painter: Painter, { producer, box, cells }: MemoryLayout, isOneOfMany: boolean): void {
  const { palette } = painter;
  const isFull = producer.freePages === 0;
  painter.box(box, { fill: palette.well, stroke: isFull ? palette.ink : palette.line, lineWidth: isFull ? 1.5 : 1 }, 8);
  for (const cell of cells)
    painter.box(
      cell,
      { fill: palette.panel, stroke: cell.width > 12 ? palette.line : undefined },
      Math.min(4, cell.width / 4),
    );
  const free = isFull
    ? 'no page free'
    : `${formatCount(producer.freePages)} of ${formatCount(producer.pageCount)} free`;
  const own = `process ${producer.producer}: ${producer.isAlive ? `${formatCount(producer.freePages)} free` : 'dead'}`;
  const caption = isOneOfMany || !producer.isAlive ? own : free;
  const style = {
    size: 11,
    align: 'center',
    colour: isFull ? palette.ink : palette.muted,
    weight: isFull ? 700 : 500,
  } as const;
  painter.text(caption, { x: box.x + box.width / 2, y: box.y + box.height + 10 }, style);
}

function drawCaption(painter: Painter, lines: string[], at: Point, isStrong: boolean): void {
  const style = {
    size: 11,
    align: 'center',
    colour: isStrong ? painter.palette.ink : painter.palette.muted,
    weight: isStrong ? 700 : 500,
  } as const;
  lines.forEach((line, index) => painter.text(line, { x: at.x, y: at.y + index * 13 }, style));
}

export function readerStatus({ info, tables, nowNs }: Input): string[] {
  const { readerStalledUntilNs, nextReadNs, isReading, isOver } = tables.row(SERVICE);
  if (isOver) return ['finished'];
  if (readerStalledUntilNs > nowNs) return ['stalled for', formatTimeLeft(readerStalledUntilNs - nowNs)];
  if (isReading) return ['reading'];
  return nextReadNs === Infinity
    ? ['reads at', firstTriggerMs(info.scenario) === undefined ? 'the end' : 'a trigger']
    : ['next read', nextReadNs > nowNs ? `in ${formatTimeLeft(nextReadNs - nowNs)}` : 'is due'];
}

function drawService(painter: Painter, input: Input, { service, memories, rings }: Layout, labels: LabelPlacer): void {
  const { waitingMessages, serviceStalledUntilNs } = input.tables.row(SERVICE);
  const isStalled = serviceStalledUntilNs > input.nowNs;
  const [{ track }] = rings;
  const endX = track instanceof RingTrack && rings.length === 1 ? track.centre.x - track.radius - 4 : service.x + 24;
  for (const { box } of memories) {
    const from = { x: box.x + box.width, y: clamp(service.y, box.y + 10, box.y + box.height - 10) };
    painter.line([from, service, { x: endX, y: service.y }], { stroke: painter.palette.lineStrong });
  }
  drawDial(painter, { ...service, radius: DIAL_RADIUS_PX }, 0, isStalled);
  if (!isStalled)
    painter.text(formatCount(waitingMessages), service, {
      size: 10.5,
      weight: 600,
      align: 'center',
      colour: painter.palette.muted,
    });
  drawCaption(painter, ['service'], { x: service.x, y: service.y - 21 }, isStalled);
  drawCaption(
    painter,
    isStalled ? ['stalled', `${formatCount(waitingMessages)} wait`] : ['inbox'],
    { x: service.x, y: service.y + 22 },
    isStalled,
  );
  labels.reserve(boxAround({ x: service.x, y: service.y + 6 }, 46, 72));
}

export function snapshotBox({ tape }: Layout): Box | undefined {
  return tape && { x: tape.x - 14, y: tape.y + tape.height + 20, width: tape.width + 28, height: 16 };
}

/** Returns where the next packets will land. */
function drawOutput(painter: Painter, input: Input, layout: Layout, tape: Box, labels: LabelPlacer): Point {
  const { reader } = layout;
  const { readerStalledUntilNs, nextReadNs, readPeriodNs, isReading, snapshotPackets } = input.tables.row(SERVICE);
  const isStalled = readerStalledUntilNs > input.nowNs;
  painter.heading('Trace file', { x: reader.x, y: layout.headingY }, 'center');
  drawDial(
    painter,
    { ...reader, radius: DIAL_RADIUS_PX },
    nextReadNs === Infinity || isReading ? 0 : (nextReadNs - input.nowNs) / readPeriodNs,
    isStalled,
  );
  drawCaption(painter, readerStatus(input), { x: reader.x, y: reader.y + 21 }, isStalled || isReading === 1);
  const landing = drawTape(painter, input, tape);
  const count = formatCountOf(input.tables.row(LEDGER).delivered, 'packet');
  painter.text(
    count,
    { x: reader.x, y: tape.y + tape.height + 13 },
    { size: 10.5, colour: painter.palette.muted, align: 'center', maxWidth: 82 },
  );
  const snapshot = snapshotBox(layout);
  if (snapshotPackets >= 0 && snapshot !== undefined) {
    painter.box(snapshot, { stroke: painter.palette.ink }, 4);
    painter.text('snapshot', centreOf(snapshot), { size: 10.5, weight: 600, align: 'center' });
  }
  labels.reserve({
    x: tape.x - 10,
    y: layout.headingY - 8,
    width: tape.width + 28,
    height: tape.y + tape.height + 44 - layout.headingY,
  });
  return landing;
}

/** Everything around the central buffers. Returns where packets that are read should fly to. */
export function drawSession(painter: Painter, input: Input, layout: Layout, labels: LabelPlacer): Point {
  const { pills, memories, tape } = layout;
  if (tape === undefined) return layout.reader;
  if (pills.length > 0) {
    const { box } = memories[0];
    painter.heading('Writers', { x: pills[0].box.x, y: layout.headingY });
    painter.heading('Shared memory', { x: box.x + box.width / 2, y: layout.headingY }, 'center');
    labels.reserve({ x: 0, y: layout.headingY - 8, width: box.x + box.width, height: 16 });
    drawService(painter, input, layout, labels);
  }
  for (const { thread, box } of pills) {
    const { process } = input.info.roster.writers[thread.writer];
    drawPill(
      painter,
      input,
      thread,
      box,
      (memories.find(({ producer }) => producer.producer === process) ?? memories[0]).box,
    );
    labels.reserve({ ...box, width: memories[0].box.x, height: box.height + 15 });
  }
  for (const memory of memories) {
    drawMemory(painter, memory, memories.length > 1);
    labels.reserve({ ...memory.box, height: memory.box.height + 18 });
  }
  for (const page of input.tables.rows(PAGES)) {
    const box = pageBox(layout, page.producer, page.page);
    if (box !== undefined) drawPage(painter, input, page, box);
  }
  return input.hides.includes('output') ? layout.reader : drawOutput(painter, input, layout, tape, labels);
}
