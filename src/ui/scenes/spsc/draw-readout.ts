import { formatCount } from '../../../content/words/format';
import { RING_SET } from '../../../worker/spsc/tables';
import { centreOf, type Point } from '../../canvas/geometry';
import type { Painter, TextStyle } from '../../canvas/painter';
import { writeFirstThatFits } from '../kit/labels';
import { RingTrack } from '../kit/track';
import type { Input, Ring } from './input';
import { type Cell, LINE_PX } from './layout';
import { notesOf } from './wording';

/** The widths of a pointer's value alone, with its name, and with its offset too. */
const [VALUE_PX, NAMED_VALUE_PX, FULL_VALUE_PX] = [104, 136, 210];
const GAP_PX = 14;

/** The mark of a pointer, on its ring and beside its value. */
export function drawBadge(painter: Painter, at: Point, letter: 'W' | 'R', radius: number): void {
  const { ink, panel, onInk } = painter.palette;
  const isWrite = letter === 'W';
  painter.circle(at, radius, { fill: isWrite ? ink : panel, stroke: ink, lineWidth: 1.25 });
  const style: TextStyle = { size: radius * 1.25, weight: 700, align: 'center', colour: isWrite ? onInk : ink };
  painter.text(letter, { x: at.x, y: at.y + 0.5 }, style);
}

/** "W write 4,294,967,288 offset 24", less whatever there is no room for. */
function drawPointerValue(painter: Painter, at: Point, widthPx: number, letter: 'W' | 'R', ring: Ring): void {
  const [name, value, offset] =
    letter === 'W' ? ['write', ring.writePointer, ring.writeOffset] : ['read', ring.readPointer, ring.readOffset];
  const quiet = { size: 11, colour: painter.palette.muted };
  const hasName = widthPx >= NAMED_VALUE_PX;
  const x = at.x + (hasName ? NAMED_VALUE_PX : 16);
  drawBadge(painter, { ...at, x: at.x + 7 }, letter, 6);
  if (hasName) painter.text(name, { ...at, x: at.x + 17 }, quiet);
  painter.text(
    formatCount(value),
    { ...at, x },
    { size: widthPx < VALUE_PX ? 9.5 : 11, isMono: true, align: hasName ? 'right' : 'left' },
  );
  const offsetText = `offset ${formatCount(offset)}`;
  const hasOffset = widthPx >= FULL_VALUE_PX && NAMED_VALUE_PX + 8 + painter.measure(offsetText, quiet) <= widthPx;
  if (hasOffset) painter.text(offsetText, { ...at, x: x + 8 }, quiet);
}

export function drawReadout(painter: Painter, input: Input, { ring, readout, track }: Cell): void {
  if (readout === undefined) return;
  const isOneLine = readout.height === LINE_PX;
  const isCentred = track instanceof RingTrack && Math.abs(centreOf(readout).x - track.centre.x) < 1;
  const roomPx = isOneLine ? (readout.width - 140) / 2 - GAP_PX : readout.width;
  const widthPx = [FULL_VALUE_PX, NAMED_VALUE_PX, VALUE_PX].find((each) => each <= roomPx) ?? VALUE_PX - 10;
  const left = isCentred ? centreOf(readout).x - widthPx / 2 : readout.x;
  const at = (line: number): Point => ({
    x: left + (isOneLine ? line * (widthPx + GAP_PX) : 0),
    y: readout.y + LINE_PX * (isOneLine ? 0.5 : line + 0.5),
  });
  drawPointerValue(painter, at(0), widthPx, 'W', ring);
  drawPointerValue(painter, at(1), widthPx, 'R', ring);
  const style: TextStyle = {
    size: roomPx < FULL_VALUE_PX ? 11 : 12,
    weight: 600,
    align: isCentred ? 'center' : 'left',
  };
  const noteRoomPx = isOneLine ? readout.x + readout.width - at(2).x : readout.width;
  const notes = notesOf(ring, input.tables.row(RING_SET).capacityBytes);
  writeFirstThatFits(painter, notes, { x: isCentred ? centreOf(readout).x : at(2).x, y: at(2).y }, noteRoomPx, style);
}
