import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { contentOf } from '../../content/catalogue/buffers';
import { formatCount, formatShare } from '../../content/words/format';
import { STAGES } from '../../content/catalogue/stages';
import { useSize } from '../controls/use-size';
import { Legend } from '../scenes/host/legend';
import type { LegendItem } from '../scenes/kit/scene';
import { useActiveLane } from '../state/active-lane';
import { explainRecord } from '../state/selection';
import { toggleFlow } from '../state/view';
import { layOutFlow, NODE_WIDTH, type Offshoot } from './flow-layout';
import { stageFiguresOf } from './stage-figures';

const LEGEND: LegendItem[] = [
  { look: 'pale', label: 'still held', help: 'On its way: it may yet be delivered or lost.' },
  { look: 'dots', label: 'dropped on purpose', help: 'Sampling or policy turned it down.' },
  { look: 'hatch', label: 'lost', help: 'It was meant to arrive, and never will. Choose it to see why.' },
];

const FILLS = { lost: 'url(#flow-hatch)', shed: 'url(#flow-dots)', held: 'var(--held)' };
/** Even one record in a million should be seen to leave. */
const MIN_THICKNESS = 1.5;

function bandPath({ from, to, thickness }: Offshoot): string {
  const down = Math.max(MIN_THICKNESS, thickness);
  const bend = (from.x + to.x) / 2;
  return `M${from.x},${from.y} C${bend},${from.y} ${bend},${to.y} ${to.x},${to.y} v${down} C${bend},${to.y + down} ${bend},${from.y + down} ${from.x},${from.y + down} Z`;
}

function Band({ offshoot, produced, width }: { offshoot: Offshoot; produced: number; width: number }): ReactElement {
  const { look, count, label, example, to, thickness } = offshoot;
  const explain = example && ((): void => explainRecord(example));
  const fitsRight = to.x + 230 < width;
  const text = `${formatCount(count)} ${label} · ${formatShare(count / produced)}`;
  return (
    <g
      className={`flow-band ${look}`}
      {...(explain && { role: 'button', tabIndex: 0, 'aria-label': `${text}. Why?`, onClick: explain })}
      onKeyDown={({ key }) => key === 'Enter' && explain?.()}
    >
      <path d={bandPath(offshoot)} fill={FILLS[look]} />
      <text
        x={fitsRight ? to.x + 6 : width}
        y={fitsRight ? to.y + thickness / 2 + 4 : to.y + thickness + 13}
        textAnchor={fitsRight ? 'start' : 'end'}
      >
        {text}
      </text>
    </g>
  );
}

/** The pipeline opened out: where every record has gone, with widths that are counts. */
export function FlowPanel(): ReactElement {
  const lane = useActiveLane('chart');
  const [ref, { widthPx, heightPx }] = useSize<HTMLDivElement>();
  const flow = lane && widthPx > 0 ? layOutFlow(stageFiguresOf(lane), widthPx, heightPx) : undefined;
  const produced = flow?.nodes[0].figure.entered ?? 0;
  return (
    <section className="panel scene-panel" aria-label="Flow" data-part="scene">
      <div className="row">
        <h2 className="flow-title spacer">
          Where did the {lane && contentOf(lane.info.scenario.buffer.kind).recordNoun.many} go?
        </h2>
        <button className="button icon quiet" aria-label="Close the flow diagram" onClick={toggleFlow}>
          <X />
        </button>
      </div>
      <div ref={ref} className="scene-host">
        <svg className="scene-surface flow" viewBox={`0 0 ${widthPx} ${heightPx}`}>
          <pattern id="flow-hatch" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
            <rect width="5" height="5" fill="var(--loss-tint)" />
            <rect width="1.5" height="5" fill="var(--loss)" />
          </pattern>
          <pattern id="flow-dots" width="6" height="6" patternUnits="userSpaceOnUse">
            <rect width="6" height="6" fill="var(--well)" />
            <circle cx="3" cy="3" r="0.9" fill="var(--muted)" />
          </pattern>
          {flow?.offshoots.map((offshoot) => (
            <Band key={offshoot.key} offshoot={offshoot} produced={produced} width={widthPx} />
          ))}
          {flow?.nodes.map(({ figure, x, thickness, passedThickness }, index) => (
            <g key={figure.stage}>
              <rect
                className="flow-stream"
                x={x}
                y={flow.top}
                width={(flow.nodes[index + 1]?.x ?? widthPx) - x}
                height={passedThickness}
              />
              <rect
                className="flow-node"
                x={x}
                y={flow.top}
                width={NODE_WIDTH}
                height={Math.max(2, thickness)}
                rx="2"
              />
              <text x={x} y={flow.top - 26} fontWeight="600">
                {STAGES[index].title}
              </text>
              <text x={x} y={flow.top - 9} className="mono">
                {formatCount(figure.stage === 'sink' ? figure.passed : figure.entered)}
              </text>
            </g>
          ))}
        </svg>
      </div>
      <Legend items={LEGEND} />
    </section>
  );
}
