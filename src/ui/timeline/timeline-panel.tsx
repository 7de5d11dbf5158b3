import type { ReactElement } from 'react';
import { PlainLegend } from '../scenes/host/legend';
import { useLab } from '../state/store';
import { RunChart } from './run-chart';
import { useSurvivalLegend } from './survival-legend';
import { SurvivalTimeline } from './survival-timeline';
import { TransportControls, WorkStatus } from './transport-controls';

export function SurvivalLegend(): ReactElement {
  return <PlainLegend items={useSurvivalLegend()} />;
}

/** The chart over the timeline. A comparison has a chart of its own, with a line for each lane. */
export function TimelineBody({ hasChart = true }: { hasChart?: boolean }): ReactElement {
  const lane = useLab((state) => state.activeLane);
  const laneTitle = useLab(({ document }) => (document?.lanes.length === 1 ? undefined : document?.lanes[lane]?.title));
  return (
    <div className="timeline-body">
      {hasChart && laneTitle === undefined && <RunChart />}
      <div className="timeline-rows" data-part="timeline">
        <SurvivalTimeline lane={lane} style="timeline" />
        <div className="row timeline-caption">
          <h2 className="heading">
            What survived{laneTitle !== undefined && ` in ${laneTitle}`}, by when it was written
          </h2>
          <SurvivalLegend />
          <span className="spacer" />
          <WorkStatus />
        </div>
      </div>
    </div>
  );
}

export function TimelinePanel(): ReactElement {
  return (
    <section className="panel timeline-panel" aria-label="Timeline">
      <TransportControls />
      <TimelineBody />
    </section>
  );
}
