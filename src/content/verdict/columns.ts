import type { Measurement } from '../../pipeline/verdict/measure';
import { NS_PER_SECOND } from '../../units';
import { causeTextOf } from '../words/causes';
import { formatBytes, formatCount, formatNs, formatShare, UNSET } from '../words/format';
import { historyKeptNs, type JudgedLane, lostShareOf, rangeOf, type Score, type Spread } from './findings';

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

/** Other seeds are mentioned beside a figure only if they change it by more than this share of itself. */
const NOTABLE_SPREAD = 0.1;
const LOPSIDED_RATIO = 1.5;

function rangeNotes(spread: Spread = [], part: keyof Score, format: (value: number) => string): Figure['notes'] {
  const [least, most] = rangeOf(spread, part) ?? [0, 0];
  const isNotable = most - least > most * NOTABLE_SPREAD && format(least) !== format(most);
  return isNotable ? [{ text: `${format(least)} to ${format(most)} over ${spread.length} seeds` }] : [];
}

function formatSeconds(seconds: number): string {
  return formatNs(seconds * NS_PER_SECOND);
}

function lossFigure({ scenario, measurement: { ledger, lostByteShare }, spread }: MeasuredLane): Figure {
  const causes = Object.entries(ledger.lost).map(([cause, count]) => ({
    label: causeTextOf(scenario.buffer.kind, cause).label,
    count,
    isLoss: !ledger.intended.includes(cause),
  }));
  if (ledger.unusable > 0) causes.push({ label: 'delivered but unusable', count: ledger.unusable, isLoss: true });
  causes.sort((a, b) => b.count - a.count);
  const withShare = ({ label, count }: (typeof causes)[number]): string =>
    `${formatShare(count / ledger.produced)} ${label}`;
  const [accidents, meant] = [true, false].map((wanted) => causes.filter(({ isLoss }) => isLoss === wanted));
  const notes: Figure['notes'] = accidents.map((cause) => ({
    text: accidents.length === 1 ? cause.label : withShare(cause),
    isLoss: true,
  }));
  if (meant.length > 0) notes.push({ text: `on purpose: ${meant.map(withShare).join('; ')}` });
  const share = lostShareOf(ledger);
  // Losing a few large records can be worse than losing many small ones.
  const isLopsided = Math.max(share, lostByteShare) > LOPSIDED_RATIO * Math.min(share, lostByteShare);
  if (isLopsided)
    notes.push({ text: `about ${formatShare(Number(lostByteShare.toPrecision(2)))} of the bytes`, isLoss: true });
  notes.push(...rangeNotes(spread, 'lostShare', formatShare));
  return { text: lossWords(share), isLoss: share > 0, notes };
}

export function keptNsOf({ scenario, measurement: { survival, bucketCount } }: MeasuredLane): number {
  return historyKeptNs(survival, { bucketCount, scenario });
}

const LOST: Column = { title: 'Lost', rank: ({ measurement }) => lostShareOf(measurement.ledger), figure: lossFigure };

const HISTORY: Column = {
  title: 'History kept',
  rank: (lane) => -keptNsOf(lane),
  figure: (lane) => plain(formatNs(keptNsOf(lane))),
};

const COSTS: readonly Column[] = [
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

const BEFORE_TRIGGER: Column = {
  title: 'Kept before the trigger',
  rank: ({ measurement }) => -(measurement.flight?.usable_seconds ?? NaN),
  figure: ({ measurement: { flight }, spread }) =>
    flight === undefined
      ? plain(UNSET, 'takes no trigger')
      : {
          text: formatSeconds(flight.usable_seconds),
          notes: [
            {
              text:
                flight.triggers.length > 1
                  ? `the least of ${flight.triggers.length}`
                  : flight.usable_seconds > 0
                    ? 'with no gap'
                    : 'nothing usable',
            },
            ...rangeNotes(spread, 'keptSeconds', formatSeconds),
          ],
        },
};

/** The first is what the designs are judged by. For flight recorders, that is not loss, which is mostly meant. */
export function columnsFor(lanes: readonly JudgedLane[]): readonly Column[] {
  const isFlight = lanes.some(({ measurement }) => measurement?.flight !== undefined);
  return isFlight ? [BEFORE_TRIGGER, LOST, ...COSTS] : [LOST, HISTORY, ...COSTS];
}

function isMeasured(lane: JudgedLane): lane is MeasuredLane {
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
  const columns = columnsFor(lanes);
  const bestTexts = lanes.every(isMeasured) ? columns.map((column) => bestTextOf(column, lanes)) : [];
  return lanes.map((lane) =>
    isMeasured(lane)
      ? columns.map(({ figure }) => figure(lane)).map((each, at) => ({ ...each, isBest: each.text === bestTexts[at] }))
      : undefined,
  );
}
