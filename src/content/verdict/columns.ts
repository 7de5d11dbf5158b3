import type { Measurement } from '../../pipeline/verdict/measure';
import { msToNs } from '../../units';
import { causeTextOf } from '../words/causes';
import { formatBytes, formatCount, formatNs, formatShare, UNSET } from '../words/format';
import { historyKeptNs, type JudgedLane, lostShareOf } from './findings';

/** One figure of the verdict, with the small print under it. */
export interface Figure {
  text: string;
  notes: { text: string; isLoss?: boolean }[];
  isLoss?: boolean;
  isBest?: boolean;
}

type MeasuredLane = JudgedLane & { measurement: Measurement };

interface Column {
  title: string;
  /** Less is better. NaN cannot be the best. */
  rank(lane: MeasuredLane): number;
  figure(lane: MeasuredLane): Figure;
}

export function lossWords(share: number): string {
  return share === 0 ? 'none' : formatShare(share);
}

function plain(text: string, ...notes: string[]): Figure {
  return { text, notes: notes.map((note) => ({ text: note })) };
}

function lossFigure({ scenario, measurement: { ledger }, spread }: MeasuredLane): Figure {
  const causes = Object.entries(ledger.lost).map(([cause, count]) => ({
    label: causeTextOf(scenario.buffer.kind, cause).label,
    count,
    isLoss: !ledger.intended.includes(cause),
  }));
  if (ledger.unusable > 0) causes.push({ label: 'delivered but unusable', count: ledger.unusable, isLoss: true });
  const hasOneCause = causes.filter(({ isLoss }) => isLoss).length === 1;
  const notes: Figure['notes'] = causes
    .sort((a, b) => Number(b.isLoss) - Number(a.isLoss) || b.count - a.count)
    .map(({ label, count, isLoss }) => {
      const withShare = `${formatShare(count / ledger.produced)} ${label}`;
      return { text: isLoss ? (hasOneCause ? label : withShare) : `${withShare}, on purpose`, isLoss };
    });
  if (spread !== undefined && formatShare(spread.least) !== formatShare(spread.most)) {
    notes.push({ text: `${formatShare(spread.least)} to ${formatShare(spread.most)} over ${spread.seeds} seeds` });
  }
  const share = lostShareOf(ledger);
  return { text: lossWords(share), isLoss: share > 0, notes };
}

export function keptNsOf({ scenario, measurement: { survival, bucketCount } }: MeasuredLane): number {
  return historyKeptNs(survival, { bucketCount, durationNs: msToNs(scenario.durationMs) });
}

const COLUMNS: readonly Column[] = [
  { title: 'Lost', rank: ({ measurement }) => lostShareOf(measurement.ledger), figure: lossFigure },
  { title: 'History kept', rank: (lane) => -keptNsOf(lane), figure: (lane) => plain(formatNs(keptNsOf(lane))) },
  {
    title: 'Memory',
    rank: ({ measurement }) => measurement.cost.memory_bytes,
    figure: ({ measurement }) => plain(formatBytes(measurement.cost.memory_bytes)),
  },
  {
    title: 'Peak fill',
    rank: ({ measurement }) => measurement.cost.peak_fill,
    figure: ({ measurement: { cost } }) =>
      plain(formatShare(cost.peak_fill < 0.01 ? cost.peak_fill : Math.round(cost.peak_fill * 100) / 100)),
  },
  {
    title: 'Delay, p99',
    rank: ({ measurement }) => measurement.cost.p99_delay_ns ?? NaN,
    figure: ({ measurement: { cost } }) => plain(cost.p99_delay_ns === null ? UNSET : formatNs(cost.p99_delay_ns)),
  },
  {
    title: 'Writes',
    rank: ({ measurement }) => measurement.cost.writes || NaN,
    figure: ({ measurement: { cost } }) => {
      const [mean, largest] = [cost.mean_write_bytes, cost.largest_write_bytes].map(formatBytes);
      const isUneven = cost.largest_write_bytes > 1.5 * cost.mean_write_bytes;
      return cost.writes === 0
        ? plain('none')
        : plain(formatCount(cost.writes), `of ${mean}`, ...(isUneven ? [`up to ${largest}`] : []));
    },
  },
  {
    title: 'Writers blocked',
    rank: ({ measurement }) => measurement.cost.writers_blocked_ns,
    figure: ({ measurement: { cost } }) =>
      plain(cost.writers_blocked_ns === 0 ? 'never' : formatNs(cost.writers_blocked_ns)),
  },
];

export const COLUMN_TITLES = COLUMNS.map(({ title }) => title);

export function isMeasured(lane: JudgedLane): lane is MeasuredLane {
  return lane.measurement !== undefined;
}

/** Figures that read the same are equally good, and where all do, none is singled out. */
function bestTextOf({ rank, figure }: Column, lanes: readonly MeasuredLane[]): string | undefined {
  const [best] = lanes.filter((lane) => !Number.isNaN(rank(lane))).sort((a, b) => rank(a) - rank(b));
  const texts = new Set(lanes.map((lane) => figure(lane).text));
  return best === undefined || texts.size === 1 ? undefined : figure(best).text;
}

/** A figure for each column, for each lane that has been measured. None is the best until all have been. */
export function figuresOf(lanes: readonly JudgedLane[]): (Figure[] | undefined)[] {
  const bestTexts = lanes.every(isMeasured) ? COLUMNS.map((column) => bestTextOf(column, lanes)) : [];
  return lanes.map((lane) =>
    isMeasured(lane)
      ? COLUMNS.map(({ figure }) => figure(lane)).map((each, at) => ({ ...each, isBest: each.text === bestTexts[at] }))
      : undefined,
  );
}
