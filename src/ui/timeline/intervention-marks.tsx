import { Zap } from 'lucide-react';
import { lazy, type ReactElement } from 'react';
import { interventionLabel } from '../../content/catalogue/interventions';
import { formatClock, formatMs } from '../../content/words/format';
import type { Scenario } from '../../pipeline/scenario/scenario';
import type { RunInfo } from '../../worker/protocol';
import { Popover } from '../controls/popover';
import type { Size } from '../controls/use-size';
import type { LaneFrame } from '../engine/lab-frame';
import { editInterventions } from '../state/edits';
import { activeScenario, useLab } from '../state/store';
import { interventionGroups, type PlacedIntervention, plotArea } from './draw-timeline';
import { useDrag } from './use-drag';

const InterventionEditor = lazy(async () => ({ default: (await import('./intervention-editor')).InterventionEditor }));

/** A drag rounds to a power of ten that cuts the run into at least this many steps. */
const LEAST_STEPS = 200;

interface MarkProps {
  info: RunInfo;
  group: PlacedIntervention[];
  /** In CSS pixels. */
  plot: { left: number; width: number };
}

function endOf({ atMs, durationMs = 0 }: PlacedIntervention): number {
  return atMs + Number(durationMs);
}

function describe(scenario: Scenario, { action, atMs, durationMs }: PlacedIntervention): string {
  const length = typeof durationMs === 'number' ? `, for ${formatMs(durationMs)}` : '';
  return `${interventionLabel(scenario, action)} at ${formatClock(atMs * 1e6, scenario.durationMs * 1e6)}${length}`;
}

/** Dragging the mark moves all that it stands for. Dragging the end of its bar changes the length of the last to end. */
function Mark({ info, group, plot }: MarkProps): ReactElement {
  const { scenario } = info;
  const runMs = scenario.durationMs;
  const [first, last, longest] = [
    group[0],
    group[group.length - 1],
    group.reduce((a, b) => (endOf(b) > endOf(a) ? b : a)),
  ];
  const stepMs = 10 ** Math.floor(Math.log10(runMs / LEAST_STEPS));
  const tidy = (ms: number): number => Number(ms.toPrecision(12));
  const dragged = (ms: number, px: number): number => Math.round((ms + (px / plot.width) * runMs) / stepMs) * stepMs;
  const shiftFor = (px: number): number =>
    Math.max(0, Math.min(dragged(first.atMs, px), runMs - stepMs - (last.atMs - first.atMs))) - first.atMs;
  const lengthFor = (px: number): number =>
    tidy(Math.max(stepMs, Math.min(dragged(Math.min(endOf(longest), runMs) - longest.atMs, px), runMs - longest.atMs)));

  const move = useDrag((px) =>
    editInterventions(
      Object.fromEntries(group.map(({ index, atMs }) => [index, { atMs: tidy(atMs + shiftFor(px)) }])),
      true,
    ),
  );
  const stretch = useDrag((px) => editInterventions({ [longest.index]: { durationMs: lengthFor(px) } }, true));
  const shiftMs = move.offsetPx === undefined ? 0 : shiftFor(move.offsetPx);
  const endMs = stretch.offsetPx === undefined ? endOf(longest) + shiftMs : longest.atMs + lengthFor(stretch.offsetPx);
  const [left, right] = [first.atMs + shiftMs, endMs].map((ms) => plot.left + Math.min(1, ms / runMs) * plot.width);
  const label = group.map((each) => describe(scenario, each)).join('; ');
  return (
    <>
      <span className="intervention-span" style={{ left, width: right - left }} />
      {'durationMs' in longest && (
        <span
          className="intervention-end"
          style={{ left: right }}
          title="Drag to change its length"
          {...stretch.handlers}
        />
      )}
      <Popover
        label="Interventions"
        trigger={
          <button className="intervention-mark" style={{ left }} aria-label={label} title={label} {...move.handlers}>
            <span>{group.length > 1 ? group.length : <Zap />}</span>
          </button>
        }
      >
        <InterventionEditor info={info} group={group} />
      </Popover>
      {(move.offsetPx ?? stretch.offsetPx) !== undefined && (
        <span className="intervention-readout" style={{ left: move.offsetPx === undefined ? right : left }}>
          {move.offsetPx === undefined
            ? `for ${formatMs(endMs - longest.atMs)}`
            : `at ${formatMs(first.atMs + shiftMs)}`}
        </span>
      )}
    </>
  );
}

/** The scenario's interventions, above the rows. Those too close to tell apart share a mark. */
export function InterventionMarks({ lane, size }: { lane: LaneFrame; size: Size }): ReactElement {
  // The document has an edit before any frame does.
  const info = { ...lane.info, scenario: useLab(activeScenario) ?? lane.info.scenario };
  const area = plotArea(lane, size.widthPx, size.heightPx, 'timeline');
  const plot = { left: area.x * size.zoom, width: area.width * size.zoom };
  return (
    <>
      {interventionGroups({ ...lane, info }, area).map((group) => (
        <Mark key={Math.min(...group.map(({ index }) => index))} info={info} group={group} plot={plot} />
      ))}
    </>
  );
}
