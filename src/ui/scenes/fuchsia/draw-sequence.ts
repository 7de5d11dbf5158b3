import { easeCubicOut } from 'd3-ease';
import { formatClock } from '../../../content/words/format';
import { MESSAGE_KINDS, MESSAGES, PROVIDERS } from '../../../worker/fuchsia/tables';
import { between, type Box, boxAround, clamp, type Point } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { HEADING_PX, type Input, type Shown } from './layout';
import { type Line, linesOf } from './messages';

const ARROW_MS = 450;
const PROVIDER_PITCH_PX = 84;

interface Lifelines {
  registry: number;
  manager: number;
  /** By provider id. */
  providers: Map<number, number>;
  /** A wide diagram also has the time of each row, and more providers than the one shown. */
  isWide: boolean;
}

function textSize(input: Input): number {
  return input.isPresented && !input.isCompact ? 13 : 10;
}

export function lifelinesIn(input: Input, { provider }: Shown, box: Box): Lifelines {
  const isWide = box.width >= 360 && box.height >= 200;
  const others = [
    ...input.tables.rows(PROVIDERS).map(({ id }) => id),
    ...input.tables.rows(MESSAGES).map((row) => row.provider),
  ];
  const room = isWide ? clamp(Math.floor((box.width - 220) / PROVIDER_PITCH_PX), 2, 5) : 1;
  const newestFirst = [...new Set(others)].filter((id) => id > 0 && id !== provider.id).sort((a, b) => b - a);
  const ids = [provider.id, ...newestFirst].slice(0, room).sort((a, b) => a - b);
  const registry = box.x + (isWide ? 76 : 25);
  const last = box.x + box.width - 32;
  const pitch = Math.min(PROVIDER_PITCH_PX, (last - registry - 190) / Math.max(1, ids.length - 1));
  const providers = new Map(ids.map((id, index) => [id, last - (ids.length - 1 - index) * Math.max(64, pitch)]));
  return { registry, manager: registry + 58, providers, isWide };
}

function drawNote(painter: Painter, line: Line, { x, y }: Point, size: number, box: Box): void {
  const { palette } = painter;
  const colour = line.isLoss ? palette.loss : line.isIgnored ? palette.onInk : palette.ink;
  const style = { size, weight: line.isIgnored || line.isLoss ? 700 : 500, colour, align: 'center' as const };
  const width = Math.min(box.width - 2, painter.measure(line.label, style) + 12);
  const at = { x: clamp(x, box.x + width / 2 + 1, box.x + box.width - width / 2 - 1), y };
  const plate = line.isIgnored
    ? { fill: palette.ink }
    : { fill: palette.well, stroke: line.isLoss ? colour : palette.lineStrong };
  painter.box(boxAround(at, width, size + 5), plate, 4);
  painter.text(line.label, at, { ...style, maxWidth: width - 4 });
}

interface Arrow {
  fromX: number;
  toX: number;
  y: number;
  progress: number;
  isLatest: boolean;
  size: number;
}

function drawArrow(painter: Painter, line: Line, { fromX, toX, y, progress, isLatest, size }: Arrow, box: Box): void {
  const { palette } = painter;
  const stroke = isLatest ? palette.ink : palette.muted;
  const from = { x: fromX, y: y + size / 2 };
  const tip = between(from, { x: toX, y: from.y }, Math.max(0.1, easeCubicOut(progress)));
  const style = { size, weight: isLatest ? 700 : 500, colour: stroke, align: 'center' as const, hasHalo: true };
  const half = painter.measure(line.label, style) / 2;
  painter.text(line.label, { x: Math.min((fromX + toX) / 2, box.x + box.width - half), y: y - size * 0.3 }, style);
  painter.arrow(from, tip, { stroke, lineWidth: isLatest ? 1.4 : 1, fill: line.isAside ? palette.panel : undefined });
}

function drawLifelines(painter: Painter, { registry, manager, providers }: Lifelines, box: Box): void {
  const names = [...providers].map(([id, x]) => [id === 0 ? 'Provider' : `Provider ${id}`, x] as const);
  for (const [name, x] of [['Registry', registry] as const, ['Manager', manager] as const, ...names]) {
    painter.heading(name, { x, y: box.y + 9 }, 'center');
    painter.rule(x, box.y + HEADING_PX - 1, x, box.y + box.height, { stroke: painter.palette.line, lineWidth: 2 });
  }
}

/** The latest messages between the registry, the manager and the providers, newest at the bottom. */
export function drawSequence(painter: Painter, input: Input, shown: Shown, box: Box): void {
  const lifelines = lifelinesIn(input, shown, box);
  const cues = input.moving([...MESSAGE_KINDS], ARROW_MS);
  const size = textSize(input);
  const rowCount = Math.max(1, Math.floor((box.height - HEADING_PX) / (size * (lifelines.isWide ? 2.3 : 1.95))));
  const pitch = (box.height - HEADING_PX) / rowCount;
  const rows = input.tables
    .rows(MESSAGES)
    .filter(({ provider }) => provider === 0 || lifelines.providers.has(provider))
    .flatMap((message) => linesOf(message).map((line) => ({ message, line })))
    .slice(-rowCount);
  drawLifelines(painter, lifelines, box);
  rows.forEach(({ message, line }, index) => {
    const y = box.y + HEADING_PX + (index + 0.5) * pitch;
    const xs = { ...lifelines, provider: lifelines.providers.get(message.provider) ?? lifelines.manager };
    if (lifelines.isWide && message.atNs !== rows[index - 1]?.message.atNs) {
      const time = formatClock(message.atNs, input.info.durationNs);
      painter.text(time, { x: box.x, y: y + 2 }, { size: 10, isMono: true, colour: painter.palette.muted });
    }
    if (line.to === undefined) return drawNote(painter, line, { x: xs[line.from], y }, size, box);
    const progress = cues.find(({ event }) => event.serial === message.serial)?.progress ?? 1;
    drawArrow(
      painter,
      line,
      { fromX: xs[line.from], toX: xs[line.to], y, progress, isLatest: index === rows.length - 1, size },
      box,
    );
  });
}
