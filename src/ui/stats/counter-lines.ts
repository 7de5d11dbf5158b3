import { contentOf } from '../../content/catalogue/buffers';
import { formatRate } from '../../content/words/format';
import { counterTextOf } from '../../content/words/stat-fields';
import type { LaneFrame } from '../engine/lab-frame';
import { lossesOf } from '../pipeline/stage-figures';
import { type Chart, peakOf, type ScaledLine, ticksUpTo } from './draw-chart';
import { countsLoss, formatCounter, isSet, mainLossOf, seriesOf } from './series';

const FILL = 'utilisation';
/** Keeps a counter's line off the top of the plot, where it would read as 100%. */
const HEADROOM = 1.2;
/** A rate is taken over this many samples, or single chunks would make it all spikes. */
const RATE_WINDOW = 6;

export interface ChartView {
  /** Empty for the buffer's own choice. */
  charted: readonly string[];
  wantsRates: boolean;
  /** Which set of BufferStats. */
  buffer: number;
  nowNs: number;
}

export interface CounterLine extends Omit<ScaledLine, 'top'> {
  name: string;
  /** Lines of one unit share a scale. */
  unit: string;
}

/** A counter up to the playhead, or undefined if this buffer has none of that name. */
export function counterLineOf(
  lane: LaneFrame,
  name: string,
  view: Omit<ChartView, 'charted'>,
): CounterLine | undefined {
  const { scenario, durationNs, sampleCount } = lane.info;
  const text = counterTextOf(scenario.buffer.kind, name);
  if (text === undefined) return undefined;
  const { samples, value } = seriesOf(lane, name, view.buffer);
  const stepNs = durationNs / sampleCount;
  const totals = samples.map((sample, index): [number, number] => [index * stepNs, sample]);
  // The ledger's records are the buffer's own packets or traces, so they share a scale.
  const unit = text.unit === 'records' ? contentOf(scenario.buffer.kind).recordNoun.many : text.unit;
  const line = { name, label: name, isLoss: countsLoss(lane, name, text), style: 0 };
  const format = (amount: number): string => formatCounter(amount, text);
  if (!view.wantsRates || text.isGauge) {
    // During a long move the playhead is ahead of the run.
    const endNs = Math.min(view.nowNs, durationNs, samples.length * stepNs);
    return { ...line, unit, points: [...totals, [endNs, value]], isStepped: !text.isGauge, format };
  }
  const points = totals.map(([atNs, sample], index): [number, number] => {
    const [earlierNs, earlier] = totals[Math.max(0, index - RATE_WINDOW)];
    return [atNs, ((sample - earlier) * 1e9) / Math.max(stepNs, atNs - earlierNs)];
  });
  const formatAsRate = text.unit === 'bytes' ? (rate: number): string => `${format(rate)}/s` : formatRate;
  return { ...line, unit: `${unit} a second`, points, isStepped: false, format: formatAsRate };
}

/** The fill and the main loss counter. Once there is loss that this misses, also all loss, and what filled up instead. */
export function defaultCharted(lane: LaneFrame, buffer: number): string[] {
  const { counterCauses, counters } = contentOf(lane.info.scenario.buffer.kind);
  const main = mainLossOf(lane, buffer);
  const missed = lossesOf(lane).filter(({ name, intended }) => !intended && !counterCauses[main]?.includes(name));
  const otherFills = Object.entries(counters)
    .filter(([, { isGauge, unit }]) => isGauge && (unit === 'share' || unit === 'bytes'))
    .map(([name]) => name)
    .filter((name) => missed.some((loss) => counterCauses[name]?.includes(loss.name)));
  return [FILL, main, ...(missed.length > 0 ? ['lost', ...otherFills] : [])];
}

/** What was chosen may all belong to another buffer. */
export function shownCharted(lane: LaneFrame, charted: readonly string[], buffer: number): string[] {
  const known = charted.filter((name) => counterTextOf(lane.info.scenario.buffer.kind, name) !== undefined);
  return known.length > 0 ? known : defaultCharted(lane, buffer);
}

/** One lane's counters in one plot. Each unit has its own scale, and the axis shows the first. */
export function runChartOf(
  lane: LaneFrame,
  view: ChartView,
): Omit<Chart, 'lines'> & { lines: (CounterLine & ScaledLine)[] } {
  const { scenario, durationNs, bufferCount } = lane.info;
  const names = shownCharted(lane, view.charted, view.buffer);
  const lines = names.flatMap((name) => counterLineOf(lane, name, view) ?? []);
  const main = mainLossOf(lane, view.buffer);
  const topOf = (unit: string): number => {
    const alike = lines.filter((line) => line.unit === unit);
    const peak = Math.max(1, peakOf(alike));
    // Beside the fill, bytes lost are to the same scale for as long as they fit it.
    const isBesideFill = unit === 'bytes' && names.includes(FILL) && alike.some(({ name }) => name === main);
    const sizeBytes =
      isBesideFill && isSet(lane, 'buffer_size', view.buffer) ? seriesOf(lane, 'buffer_size', view.buffer).value : 0;
    return peak <= sizeBytes
      ? sizeBytes
      : Math.max(...ticksUpTo(unit === 'share' ? peak : peak * HEADROOM, unit.startsWith('bytes'), 4));
  };
  const whichBuffer = bufferCount > 1 ? ` (buffer ${Math.min(view.buffer, bufferCount - 1)})` : '';
  const marked = names.filter((name) => name !== FILL);
  const scaled = lines.map((line) => ({
    ...line,
    top: topOf(line.unit),
    ...(line.name === FILL
      ? { label: contentOf(scenario.buffer.kind).gauges.fill + whichBuffer, isFill: true }
      : { style: marked.indexOf(line.name) }),
  }));
  return { lines: scaled, ticks: [0, scaled[0].top], durationNs };
}
