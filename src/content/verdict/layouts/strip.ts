import type { Measurement, SurvivalCell } from '../../../pipeline/verdict/measure';
import type { Inks } from './inks';
import { type Markup, tag } from './markup';

export interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

const FATES = ['lost', 'unusable', 'shed', 'kept'] as const;
export type Fate = (typeof FATES)[number];

/** A slow writer leaves buckets empty between its records. Short gaps are bridged, so that only silence shows as one. */
const BRIDGED_BUCKETS = 3;
/** However few were lost, it must show. */
const MIN_LOSS_SHARE = 0.2;
const ROW_GAP_PX = 1.5;

/** As on the page: red hatching is loss, grey stripes the other way are on purpose, and a mesh is unusable. */
export function patternsOf({ loss, lossTint, muted, well, line, lineStrong }: Inks): Markup {
  const tile = { width: 5, height: 5 };
  const pattern = (
    fate: Fate,
    degrees: number,
    background: string,
    ...bars: Record<string, string | number>[]
  ): Markup =>
    tag(
      'pattern',
      { ...tile, id: `verdict-${fate}`, patternUnits: 'userSpaceOnUse', patternTransform: `rotate(${degrees})` },
      ...[{ fill: background }, ...bars].map((bar) => tag('rect', { ...tile, ...bar })),
    );
  return tag(
    'defs',
    {},
    pattern('lost', 45, lossTint, { width: 1.7, fill: loss }),
    pattern('shed', -45, well, { width: 1.4, fill: lineStrong }),
    pattern('unusable', 45, line, { width: 1, fill: muted }, { height: 1, fill: muted }),
  );
}

export function fillOf(fate: Fate, row: number, { hues }: Inks): string {
  return fate === 'kept' ? hues[row] : `url(#verdict-${fate})`;
}

function sharesOf({ produced, lost, unusable, shed }: SurvivalCell): Record<Fate, number> {
  const lostShare = lost === 0 ? 0 : Math.max(MIN_LOSS_SHARE, lost / produced);
  const ofRest = (count: number): number => (count === 0 ? 0 : ((1 - lostShare) * count) / (produced - lost));
  return {
    lost: lostShare,
    unusable: ofRest(unusable),
    shed: ofRest(shed),
    kept: ofRest(produced - lost - unusable - shed),
  };
}

/** One path for each fate, with alike neighbours joined, so that no seams show between buckets. */
function rowOf(cells: readonly SurvivalCell[], bucketPx: number, area: Area, row: number, inks: Inks): Markup[] {
  const runs: { from: number; to: number; shares: Record<Fate, number> }[] = [];
  cells.forEach((cell, index) => {
    const nextBucket = cells[index + 1]?.bucket ?? area.width / bucketPx;
    const to = nextBucket - cell.bucket <= BRIDGED_BUCKETS + 1 ? nextBucket : cell.bucket + 1;
    const [last, shares] = [runs.at(-1), sharesOf(cell)];
    if (last?.to === cell.bucket && FATES.every((fate) => last.shares[fate] === shares[fate])) last.to = to;
    else runs.push({ from: cell.bucket, to, shares });
  });
  const px = (value: number): string => value.toFixed(2);
  return FATES.flatMap((fate, order) => {
    const boxes = runs
      .filter(({ shares }) => shares[fate] > 0)
      .map(({ from, to, shares }) => {
        const top = area.y + area.height * FATES.slice(0, order).reduce((sum, above) => sum + shares[above], 0);
        const [left, right] = [from, to].map((bucket) => px(area.x + bucket * bucketPx));
        return `M${left} ${px(top)}H${right}v${px(area.height * shares[fate])}H${left}z`;
      });
    return boxes.length === 0
      ? []
      : [tag('path', { d: boxes.join(''), fill: fillOf(fate, row, inks), 'data-fate': fate })];
  });
}

/** What survived, by when it was written: a row for each writer. */
export function stripOf({ survival, rowNames, bucketCount }: Measurement, area: Area, inks: Inks): Markup[] {
  const pitch = (area.height + ROW_GAP_PX) / rowNames.length;
  return rowNames.flatMap((_, row) => {
    const box = { ...area, y: area.y + row * pitch, height: pitch - ROW_GAP_PX };
    const cells = survival.filter((cell) => cell.row === row);
    return [tag('rect', { ...box, fill: inks.well }), ...rowOf(cells, area.width / bucketCount, box, row, inks)];
  });
}
