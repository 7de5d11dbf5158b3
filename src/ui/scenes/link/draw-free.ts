import { LEDGER } from '../../../worker/frame/core-tables';
import { type Box, boxAround, centreOf, clamp } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { drawTape } from '../kit/draw-tape';
import { writeFirstThatFits } from '../kit/labels';
import { formatRecords } from '../kit/records';
import { type LinkInput, middleOf, rightOf } from './layout';

const SKIPPED_PARTS = [
  ['Queue', 'fills a batch'],
  ['Sender', 'pays for a call'],
  ['Wire', 'takes its time'],
  ['Receiver', 'returns credits'],
];

export function freeTapeBox({ widthPx, heightPx, isCompact }: LinkInput): Box {
  const width = isCompact ? 24 : 40;
  return boxAround({ x: widthPx - width / 2 - (isCompact ? 8 : 30), y: heightPx * 0.58 }, width, heightPx * 0.5);
}

/** The reader hands straight to the sink, over the outlines of the parts that a real link would have. */
export function drawFreeLink(painter: Painter, input: LinkInput): void {
  const { palette } = painter;
  const { widthPx, heightPx, isCompact } = input;
  const tape = freeTapeBox(input);
  const reader = { x: isCompact ? 2 : 24, y: tape.y - 4, width: isCompact ? 50 : 76, height: tape.height + 8 };
  const note = { size: isCompact ? 10.5 : 12.5, colour: palette.muted, align: 'center' } as const;
  const titleY = heightPx * 0.1;
  painter.text(
    'This link is free',
    { x: widthPx / 2, y: titleY },
    { size: isCompact ? 14 : 20, weight: 700, align: 'center' },
  );
  const reason = isCompact
    ? 'Whatever is read reaches the sink at once.'
    : 'Whatever is read reaches the sink at once, so the buffer’s figures are the original’s.';
  painter.text(reason, { x: widthPx / 2, y: titleY + (isCompact ? 17 : 26) }, note);
  painter.box(reader, { fill: palette.panel, stroke: palette.lineStrong }, 8);
  painter.text('Reader', centreOf(reader), { size: isCompact ? 11 : 13, weight: 600, align: 'center' });
  drawTape(painter, input, tape);
  painter.heading('Sink', { x: middleOf(tape), y: tape.y + tape.height + 16 }, 'center');

  const way = { x: rightOf(reader) + 8, width: tape.x - rightOf(reader) - 20 };
  const y = reader.y + reader.height * 0.26;
  painter.arrow({ x: way.x, y }, { x: rightOf(way), y }, { lineWidth: 2.5 });
  const delivered = `${formatRecords(input, input.tables.row(LEDGER).delivered)} delivered`;
  writeFirstThatFits(painter, [`${delivered}, with no delay`, delivered], { x: middleOf(way), y: y - 13 }, way.width, {
    ...note,
    colour: palette.ink,
    weight: 600,
  });
  const pitch = way.width / SKIPPED_PARTS.length;
  const height = clamp(reader.height * 0.42, 24, 84);
  const partsY = reader.y + reader.height - height / 2;
  SKIPPED_PARTS.forEach(([name, job], index) => {
    const at = { x: way.x + (index + 0.5) * pitch, y: partsY };
    painter.box(boxAround(at, pitch - (isCompact ? 3 : 14), height), { stroke: palette.line }, 7);
    painter.text(name, { ...at, y: at.y - (isCompact ? 0 : 8) }, { ...note, size: isCompact ? 10 : 12.5, weight: 600 });
    if (!isCompact) painter.text(job, { ...at, y: at.y + 9 }, { ...note, size: 11 });
  });
  painter.text(
    'What Sync or Async would add',
    { x: middleOf(way), y: partsY + height / 2 + 14 },
    { ...note, size: 11 },
  );
}
