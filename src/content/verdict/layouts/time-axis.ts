import { ticks } from 'd3-array';
import { formatMs } from '../../words/format';
import type { Sheet } from '../sheet';
import type { Inks } from './inks';
import { type Block, line, widthOf } from './lettering';
import { type Markup, tag } from './markup';
import { type Fate, fillOf } from './strip';

/** What goes above and below the strips: the interventions, the times and the legend. */

export interface Axis {
  sheet: Sheet;
  widthPx: number;
  inks: Inks;
}

const SMALL_PX = 13;
const MARK_PITCH_PX = 19;
const MAX_MARK_LEVELS = 3;
const SWATCH_PX = 11;

function xOf({ sheet, widthPx }: Axis, atMs: number): number {
  return (atMs / sheet.durationMs) * widthPx;
}

/** A bar as long as each intervention, with its name beside it on the first level that has room. */
export function marksOf(axis: Axis, top: number): Block {
  const type = { size: SMALL_PX, weight: 600, colour: axis.inks.ink };
  const freeFrom: number[] = [];
  const parts = axis.sheet.marks.flatMap(({ label, fromMs, toMs }) => {
    const x = xOf(axis, fromMs);
    const width = Math.max(3, xOf(axis, toMs) - x);
    const labelPx = widthOf(label, type) + 5;
    const isInside = labelPx + 6 <= width;
    const isBefore = !isInside && x + width + labelPx > axis.widthPx && x >= labelPx;
    const [left, right] = [isBefore ? x - labelPx : x, x + width + (isInside || isBefore ? 0 : labelPx)];
    const roomy = freeFrom.findIndex((each) => each <= left);
    const level = roomy < 0 ? freeFrom.length : roomy;
    // The workload's line and the strips' guides still tell of those that find no room.
    if (level >= MAX_MARK_LEVELS) return [];
    freeFrom[level] = right + 6;
    const y = top + level * MARK_PITCH_PX;
    const words = isInside
      ? line(x + width / 2, y, { ...type, colour: axis.inks.panel, anchor: 'middle' }, label)
      : line(isBefore ? x - 5 : x + width + 5, y, { ...type, anchor: isBefore ? 'end' : undefined }, label);
    return [tag('rect', { x, y, width, height: 17, rx: Math.min(4, width / 2), fill: axis.inks.ink }), words];
  });
  return { parts, bottom: top + freeFrom.length * MARK_PITCH_PX };
}

/** The interventions again, as thin bars under a lane's strip, so that a hole can be set against its cause. */
export function guidesOf(axis: Axis, y: number): Markup[] {
  return axis.sheet.marks.map(({ fromMs, toMs }) => {
    const x = xOf(axis, fromMs);
    return tag('rect', { x, y, width: Math.max(3, xOf(axis, toMs) - x), height: 3, rx: 1.5, fill: axis.inks.ink });
  });
}

export function timesOf(axis: Axis, top: number): Block {
  const parts = ticks(0, axis.sheet.durationMs, Math.max(2, axis.widthPx / 95)).flatMap((atMs) => {
    const x = xOf(axis, atMs);
    const anchor = atMs === 0 ? undefined : x > axis.widthPx - 16 ? 'end' : 'middle';
    return [
      tag('rect', { x: Math.min(x, axis.widthPx - 1), y: top, width: 1, height: 5, fill: axis.inks.lineStrong }),
      line(x, top + 6, { size: SMALL_PX, colour: axis.inks.muted, anchor }, formatMs(atMs)),
    ];
  });
  return { parts, bottom: top + 24 };
}

const FATE_LABELS = { lost: 'lost', unusable: 'delivered but unusable', shed: 'dropped on purpose' } as const;

/** The writers, and each other fate that some record met. */
export function legendOf({ sheet, inks }: Axis, top: number, roomPx: number): Block {
  const measurements = sheet.rows.flatMap(({ measurement }) => measurement ?? []);
  const names = measurements.at(0)?.rowNames ?? [];
  const fates = (['lost', 'unusable', 'shed'] as const).filter((fate) =>
    measurements.some(({ survival }) => survival.some((cell) => cell[fate] > 0)),
  );
  const items: { label: string; fate: Fate; row: number }[] = [
    ...fates.map((fate) => ({ label: FATE_LABELS[fate], fate, row: 0 })),
    ...names.map((name, row) => ({ label: row === 0 ? `kept: ${name}` : name, fate: 'kept' as const, row })),
  ];
  const type = { size: SMALL_PX, colour: inks.muted };
  const at = { x: 0, y: top };
  const parts = items.flatMap(({ label, fate, row }) => {
    const itemPx = SWATCH_PX + 5 + widthOf(label, type);
    if (at.x > 0 && at.x + itemPx > roomPx) Object.assign(at, { x: 0, y: at.y + MARK_PITCH_PX });
    const { x, y } = at;
    at.x += itemPx + 14;
    const swatch = { x, y: y + 3, width: SWATCH_PX, height: SWATCH_PX, rx: 2, fill: fillOf(fate, row, inks) };
    return [tag('rect', swatch), line(x + SWATCH_PX + 5, y, type, label)];
  });
  return { parts, bottom: at.y + MARK_PITCH_PX };
}
