import { formatBytes, formatCount } from '../../../content/words/format';
import { type Box, centreOf, inset } from '../../canvas/geometry';
import { type Painter, type ShapeStyle, type TextStyle, BEING_WRITTEN } from '../../canvas/painter';
import { drawOnHatch } from './draw-on-hatch';
import type { Input } from './input';
import { type Entry, RegionShape, WORD_BYTES } from './region-shape';
import { captionOf } from './wording';

const MIN_LABEL_PX = 9;

/** A band of the column, with a line of text if it is tall enough. */
function drawBand(painter: Painter, box: Box, shape: ShapeStyle, text: string, style: TextStyle = {}): void {
  painter.box(
    box.height > 4 ? { ...inset(box, 0.75), x: box.x, width: box.width } : box,
    shape,
    box.height > 4 ? 2.5 : 0,
  );
  if (box.height < MIN_LABEL_PX || box.width < 60) return;
  const size = Math.min(11, box.height - 1.5);
  painter.text(
    text,
    { x: box.x + 5, y: centreOf(box).y + 0.5 },
    { size, isMono: true, maxWidth: box.width - 8, ...style },
  );
}

function drawDamaged(painter: Painter, box: Box, text: string): void {
  drawBand(painter, box, { fill: painter.patterns.hatch }, '');
  if (box.height >= MIN_LABEL_PX && box.width >= 60)
    drawOnHatch(painter, text, centreOf(box), Math.min(11, box.height - 2));
}

function drawEntry(painter: Painter, shape: RegionShape, entry: Entry): void {
  const { palette } = painter;
  const { id, offset, sizeBytes, error, isPending } = entry;
  const [entryBox, blobBox] = [shape.entryBox(entry), shape.blobBox(entry)];
  if (isPending) {
    const dashed = { fill: palette.panel, stroke: palette.ink, dash: BEING_WRITTEN };
    drawBand(painter, entryBox, dashed, `${id} unpublished`);
    if (blobBox) drawBand(painter, blobBox, dashed, `${id} claimed`);
  } else if (error >= 0) {
    const text = `${id} ${shape.region.isValid ? 'corrupt' : 'unreadable'}`;
    drawDamaged(painter, entryBox, text);
  } else {
    const isHidden = shape.region.walkError >= 0 && id > shape.region.walked;
    const colour = isHidden ? palette.muted : palette.ink;
    drawBand(
      painter,
      entryBox,
      { fill: isHidden ? palette.well : palette.line },
      `${id}: ${sizeBytes} B at ${offset}`,
      { colour },
    );
    if (blobBox)
      drawBand(painter, blobBox, { fill: palette.muted }, `${id} ${shape.nameOf(entry)}`, { colour: palette.onInk });
  }
}

function drawGap(painter: Painter, shape: RegionShape): void {
  const { palette } = painter;
  const { gap, region } = shape;
  if (gap.width < 60 || gap.height < 11) return;
  const { x, y } = centreOf(gap);
  const style: TextStyle = { size: Math.min(11, gap.height - 1), colour: palette.muted, align: 'center' };
  const free = region.isValid ? `${formatBytes(shape.blobHead - shape.indexEnd)} free` : 'unknown';
  painter.text(free, { x, y }, { ...style, weight: 600, colour: palette.ink });
  if (gap.height < 44) return;
  painter.text('↓ blobs grow down', { x, y: gap.y + 9 }, { ...style, size: 10.5 });
  painter.text('↑ index grows up', { x, y: gap.y + gap.height - 9 }, { ...style, size: 10.5 });
  if (shape.isGapShortened && gap.height > 70) painter.text('(not to scale)', { x, y: y + 13 }, { ...style, size: 10 });
}

/** Joins an index entry to the blob that it points at. */
function drawPointer(painter: Painter, shape: RegionShape, entry: Entry): void {
  const [entryBox, blobBox] = [shape.entryBox(entry), shape.blobBox(entry)];
  const outline = { stroke: painter.palette.ink, lineWidth: 1.75 };
  painter.box(entryBox, outline);
  if (blobBox === undefined) return;
  painter.box(blobBox, outline);
  const { x } = shape.box;
  const [fromY, toY] = [centreOf(entryBox).y, centreOf(blobBox).y];
  painter.line(
    [
      { x, y: fromY },
      { x: x - 14, y: fromY },
      { x: x - 14, y: toY },
    ],
    { ...outline, lineWidth: 1.25 },
  );
  painter.arrow({ x: x - 14, y: toY }, { x: x - 1, y: toY }, { lineWidth: 1.25 });
}

/** The entry that the viewer points at, or else the one that the latest event or the iterator is about. */
function pointedId(input: Input, { region }: RegionShape): number {
  const pointed = [input.hovered, input.selection].find((subject) => subject?.type === 'entry');
  const cue = input
    .showing(['name_interned', 'call_allocate', 'entry_claimed', 'entry_published', 'entry_corrupted'], 900)
    .at(-1);
  return Number(pointed?.id ?? cue?.event.args.id ?? region.iteratorId);
}

/** A line up the side of the index as far as a walk gets, with a bar where an error stops it. */
function drawWalk(painter: Painter, shape: RegionShape): void {
  const { walked, walkError } = shape.region;
  if (walkError < 0) return;
  const reach = shape.boxOf(WORD_BYTES, WORD_BYTES * (walked + 1));
  const x = reach.x + reach.width + 8;
  const y = reach.y - (WORD_BYTES * shape.pxPerByte) / 2;
  const style = { stroke: painter.palette.ink, lineWidth: 1.75 };
  painter.rule(x, shape.box.y + shape.box.height + 6, x, y, style);
  painter.rule(x - 4.5, y, x + 4.5, y, { ...style, lineWidth: 3 });
}

function drawCaption(painter: Painter, input: Input, shape: RegionShape): void {
  const { x, y, width, height } = shape.box;
  const { walkError, isOutOfMemory } = shape.region;
  const [first, second] = captionOf(input);
  const isTrouble = walkError >= 0 || isOutOfMemory === 1;
  const at = { x: x + width / 2, y: y + height + 12 };
  if (width < 60)
    return painter.text(walkError >= 0 ? 'error' : isTrouble ? 'full' : '', at, {
      size: 10,
      weight: 700,
      align: 'center',
    });
  const { ink, muted } = painter.palette;
  painter.text(first, at, { size: 11, weight: 600, align: 'center' });
  painter.text(
    second,
    { x: at.x, y: at.y + 15 },
    { size: 11, weight: isTrouble ? 700 : 500, colour: isTrouble ? ink : muted, align: 'center' },
  );
}

export function drawRegion(painter: Painter, input: Input, box: Box): void {
  const { palette } = painter;
  const shape = new RegionShape(input, box);
  const { region, entries } = shape;
  const isNarrow = box.width < 60;
  painter.heading(isNarrow ? 'Names' : 'Name region', { x: centreOf(box).x - (isNarrow ? 1 : 0), y: 9 }, 'center');
  painter.box(inset(box, -2), { fill: palette.panel, stroke: palette.lineStrong }, 5);
  const blobs = shape.boxOf(shape.blobHead, region.sizeBytes);
  const isAggregated = entries.length < region.nextId;
  // Dots stand for blob space that no good entry points at.
  if (isAggregated || (region.isValid && entries.some(({ error }) => error >= 0))) {
    const style = { fill: isAggregated ? palette.muted : painter.patterns.dots };
    drawBand(painter, blobs, style, isAggregated ? `${formatCount(region.nextId)} blobs` : '', {
      colour: palette.onInk,
    });
  }
  if (isAggregated) drawBand(painter, shape.boxOf(WORD_BYTES, shape.indexEnd), { fill: palette.line }, 'index');
  for (const entry of entries) drawEntry(painter, shape, entry);
  const header = shape.boxOf(0, WORD_BYTES);
  if (region.isValid) drawBand(painter, header, { fill: palette.ink }, 'header', { colour: palette.onInk });
  else drawDamaged(painter, header, 'header corrupt');
  drawGap(painter, shape);
  drawCaption(painter, input, shape);
  if (isNarrow) return;
  drawWalk(painter, shape);
  const pointedAt = entries[pointedId(input, shape)];
  if (pointedAt !== undefined) drawPointer(painter, shape, pointedAt);
}
