import { X } from 'lucide-react';
import { type PointerEvent, type ReactElement, useCallback, useMemo, useState } from 'react';
import { formatNs } from '../../content/words/format';
import { Canvas, pointOf } from '../canvas/canvas';
import type { Painter } from '../canvas/painter';
import { useSize } from '../controls/use-size';
import { engine } from '../engine/engine';
import { useFrame } from '../engine/frame-store';
import type { LabFrame } from '../engine/lab-frame';
import { useLab } from '../state/store';
import { seekToShare } from '../state/transport';
import { resetChart, setCharted } from '../state/view';
import { ChartModeSwitch } from '../stats/chart-mode-switch';
import { type ChartView, runChartOf } from '../stats/counter-lines';
import { KeyEntry } from '../stats/key-entry';
import { chartArea, drawRunChart } from './draw-run-chart';
import { PlayheadLine } from './playhead-line';

type Choices = Omit<ChartView, 'nowNs'>;

/** Its tools come with the first field that is chosen. */
function Key({ choices, hoverNs }: { choices: Choices; hoverNs: number | undefined }): ReactElement {
  const frame = useFrame('chart');
  const isBare = useLab(({ mode }) => mode !== 'full');
  // In play the key would trail the values that are drawn at the lines' ends.
  const isPlaying = useLab((state) => state.isPlaying);
  const nowNs = frame?.position.atNs ?? 0;
  const lines = frame ? runChartOf(frame.lanes[0], { ...choices, nowNs }).lines : [];
  const hasTools = !isBare && (choices.charted.length > 0 || choices.wantsRates);
  const isHovered = hoverNs !== undefined && hoverNs < nowNs;
  return (
    <div className="chart-key">
      {lines.map((line) => (
        <KeyEntry key={line.name} line={line} atNs={isHovered ? hoverNs : isPlaying ? undefined : Infinity}>
          {line.unit !== lines[0].unit && <span className="muted result"> · scale 0–{line.format(line.top)}</span>}
          {hasTools && lines.length > 1 && (
            <button
              aria-label={`Remove ${line.name} from the chart`}
              onClick={() => setCharted(lines.filter((each) => each !== line).map(({ name }) => name))}
            >
              <X />
            </button>
          )}
        </KeyEntry>
      ))}
      <span className="muted spacer">
        {isHovered ? `at ${formatNs(hoverNs)}` : !hasTools && !isBare && 'Choose any field to add it'}
      </span>
      {hasTools && (
        <span className="row">
          <ChartModeSwitch />
          <button className="button small quiet" aria-label="Reset the chart" onClick={resetChart}>
            Reset
          </button>
        </span>
      )}
    </div>
  );
}

/** The lab's chart. It stands on the timeline, whose axis and playhead it shares, and dragging it scrubs too. */
export function RunChart(): ReactElement {
  const [ref, size] = useSize<HTMLDivElement>();
  const [hoverNs, setHoverNs] = useState<number>();
  const charted = useLab((state) => state.charted);
  const wantsRates = useLab((state) => state.chartMode === 'rates');
  const buffer = useLab((state) => state.sceneOptions.buffer ?? 0);
  const choices = useMemo(() => ({ charted, wantsRates, buffer }), [charted, wantsRates, buffer]);
  const draw = useCallback(
    (painter: Painter, { lanes: [lane], position }: LabFrame) =>
      drawRunChart(painter, lane, { ...choices, nowNs: position.atNs }, size.widthPx, size.heightPx),
    [choices, size],
  );

  const follow = (event: PointerEvent): void => {
    const lane = engine.latest?.lanes[0];
    if (lane === undefined) return;
    const area = chartArea(lane, size.widthPx, size.heightPx);
    const share = (pointOf(event, size).x - area.x) / area.width;
    if (event.type === 'pointerdown') event.currentTarget.setPointerCapture(event.pointerId);
    const isScrubbing = event.currentTarget.hasPointerCapture(event.pointerId);
    if (isScrubbing) seekToShare(share);
    setHoverNs(isScrubbing || share > 1 ? undefined : Math.max(0, share) * lane.info.durationNs);
  };

  return (
    <section className="run-chart" aria-label="Chart" data-part="chart">
      <Key choices={choices} hoverNs={hoverNs} />
      <div ref={ref} className="run-plot">
        <Canvas
          className="result"
          size={size}
          priority="backdrop"
          draw={draw}
          aria-hidden
          onPointerDown={follow}
          onPointerMove={follow}
          onPointerLeave={() => setHoverNs(undefined)}
        />
        <PlayheadLine lane={0} size={size} style="timeline" />
      </div>
    </section>
  );
}
