import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatRate } from '../../content/words/format';
import { counterTextOf } from '../../content/words/stat-fields';
import type { CounterText } from '../../content/types';
import { Segmented } from '../controls/segmented';
import { useFrame } from '../engine/frame-store';
import type { LaneFrame } from '../engine/lab-frame';
import { useLab } from '../state/store';
import { setCharted, setChartMode } from '../state/view';
import { type Line, LineChart } from './line-chart';
import { formatCounter, seriesOf } from './series';

const MODES = [
  { value: 'totals', label: 'Totals' },
  { value: 'rates', label: 'Rates' },
] as const;

/** A rate is taken over this many samples, or single chunks would make it all spikes. */
const RATE_WINDOW = 6;

function pointsOf(lane: LaneFrame, name: string, buffer: number, nowNs: number, isRate: boolean): [number, number][] {
  const { samples, value } = seriesOf(lane, name, buffer);
  const stepNs = lane.info.durationNs / lane.info.sampleCount;
  const points = samples.map((sample, index): [number, number] => [index * stepNs, sample]);
  if (!isRate) return [...points, [Math.min(nowNs, lane.info.durationNs), value]];
  return points.map(([atNs, sample], index) => {
    const [earlierNs, earlier] = points[Math.max(0, index - RATE_WINDOW)];
    return [atNs, ((sample - earlier) * 1e9) / Math.max(stepNs, atNs - earlierNs)];
  });
}

/** The chosen counters over time: one chart for each unit or, in a comparison, for each counter with a line a lane. */
export function Charts({ names }: { names?: string[] }): ReactElement | null {
  const frame = useFrame('chart');
  const charted = useLab((state) => names ?? state.charted);
  const wantsRates = useLab((state) => state.chartMode === 'rates');
  const buffer = useLab((state) => state.sceneOptions.buffer ?? 0);
  const titles = useLab((state) => state.document?.lanes);
  if (frame === undefined) return null;

  const isComparison = frame.lanes.length > 1;
  const charts = new Map<string, { text: CounterText; isRate: boolean; lines: Line[] }>();
  for (const name of charted) {
    for (const lane of frame.lanes) {
      const text = counterTextOf(lane.info.scenario.buffer.kind, name);
      if (text === undefined) continue;
      const isRate = wantsRates && !text.isGauge;
      const title = `${isComparison ? name : text.unit}${isRate ? ' a second' : ''}`;
      const chart = charts.get(title) ?? { text, isRate, lines: [] };
      charts.set(title, chart);
      chart.lines.push({
        label: isComparison ? (titles?.[lane.index]?.title ?? '') : name,
        points: pointsOf(lane, name, buffer, frame.position.atNs, isRate),
        isLoss: text.meansLoss === 'yes',
        style: isComparison ? lane.index : chart.lines.length,
      });
    }
  }
  return (
    <div className="charts">
      {[...charts].map(([title, { text, isRate, lines }]) => (
        <LineChart
          key={title}
          title={title}
          lines={lines}
          durationNs={frame.lanes[0].info.durationNs}
          format={(value) =>
            !isRate
              ? formatCounter(value, text)
              : text.unit === 'bytes'
                ? `${formatCounter(value, text)}/s`
                : formatRate(value)
          }
          isBytes={text.unit === 'bytes'}
          isStepped={!isRate && !text.isGauge}
          minTop={1}
        />
      ))}
    </div>
  );
}

export function ChartModeSwitch(): ReactElement {
  const mode = useLab((state) => state.chartMode);
  return <Segmented isSmall label="Chart" options={MODES} value={mode} onChange={setChartMode} />;
}

export function ChartPanel(): ReactElement {
  return (
    <section className="panel chart-panel" aria-label="Chart" data-part="chart">
      <Charts />
      <div className="row chart-tools">
        <ChartModeSwitch />
        <button className="button icon quiet" aria-label="Close the chart" onClick={() => setCharted([])}>
          <X />
        </button>
      </div>
    </section>
  );
}
