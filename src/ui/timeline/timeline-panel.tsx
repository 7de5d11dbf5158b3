import type { ReactElement } from 'react';
import { LEDGER } from '../../worker/frame/core-tables';
import { useFrameStore } from '../engine/frame-store';
import { Legend } from '../scenes/host/legend';
import type { LegendItem } from '../scenes/kit/scene';
import { useLab } from '../state/store';
import { SurvivalTimeline } from './survival-timeline';
import { TransportControls, WorkStatus } from './transport-controls';

const DELIVERED: LegendItem = { look: 'solid', label: 'delivered', help: 'It reached the sink.' };
const HELD: LegendItem = { look: 'struck', label: 'held', help: 'It is still on its way, and may yet be lost.' };
const LOST: LegendItem = { look: 'hatch', label: 'lost', help: 'It will never arrive. Click a loss to see why.' };
const SHED: LegendItem = { look: 'dots', label: 'dropped on purpose', help: 'Sampling or policy turned it down.' };
const UNUSABLE: LegendItem = {
  look: 'grey',
  label: 'unusable',
  help: 'It arrived, but the names or state that it refers to did not.',
};

export function SurvivalLegend(): ReactElement {
  const hasShed = useFrameStore(({ frame }) => frame?.lanes.some(({ tables }) => tables.row(LEDGER).shed > 0));
  const hasUnusable = useFrameStore(({ frame }) => frame?.lanes.some(({ tables }) => tables.row(LEDGER).unusable > 0));
  return <Legend items={[DELIVERED, HELD, LOST, ...(hasShed ? [SHED] : []), ...(hasUnusable ? [UNUSABLE] : [])]} />;
}

export function TimelinePanel(): ReactElement {
  const lane = useLab((state) => state.activeLane);
  const laneTitle = useLab(({ document }) => (document?.lanes.length === 1 ? undefined : document?.lanes[lane]?.title));
  return (
    <section className="panel timeline-panel" aria-label="Timeline">
      <TransportControls />
      <div className="timeline-body" data-part="timeline">
        <div className="row timeline-head">
          <h2 className="heading">
            What survived{laneTitle !== undefined && ` in ${laneTitle}`}, by when it was written
          </h2>
          <WorkStatus />
          <span className="spacer" />
          <SurvivalLegend />
        </div>
        <SurvivalTimeline lane={lane} style="timeline" />
      </div>
    </section>
  );
}
