import type { ReactElement } from 'react';
import { useFrame } from '../engine/frame-store';
import { useLab } from '../state/store';
import { type CounterLine, counterLineOf } from './counter-lines';
import { LineChart } from './line-chart';

/** The chosen counters over time: one chart for each unit or, in a comparison, for each counter with a line a lane. */
export function Charts({ names }: { names?: string[] }): ReactElement | null {
  const frame = useFrame('chart');
  const charted = useLab((state) => names ?? state.charted);
  const wantsRates = useLab((state) => state.chartMode === 'rates');
  const buffer = useLab((state) => state.sceneOptions.buffer ?? 0);
  const titles = useLab((state) => state.document?.lanes);
  if (frame === undefined) return null;

  const isComparison = frame.lanes.length > 1;
  const charts = new Map<string, CounterLine[]>();
  for (const name of charted) {
    for (const lane of frame.lanes) {
      const line = counterLineOf(lane, name, { wantsRates, buffer, nowNs: frame.position.atNs });
      if (line === undefined) continue;
      const title = isComparison ? `${name}${line.unit.endsWith(' a second') ? ' a second' : ''}` : line.unit;
      const lines = charts.get(title) ?? [];
      const look = isComparison
        ? { label: titles?.[lane.index]?.title ?? '', style: lane.index }
        : { style: lines.length };
      charts.set(title, [...lines, { ...line, ...look }]);
    }
  }
  return (
    <div className="charts result">
      {[...charts].map(([title, lines]) => (
        <LineChart
          key={title}
          title={title}
          lines={lines}
          durationNs={frame.lanes[0].info.durationNs}
          format={lines[0].format}
          isBytes={lines[0].unit.startsWith('bytes')}
          isStepped={lines[0].isStepped}
          minTop={1}
        />
      ))}
    </div>
  );
}
