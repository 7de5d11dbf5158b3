import { ChartLine, ChevronLeft, ChevronRight, ExternalLink, X } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useState } from 'react';
import { LaneCards } from '../compare/lane-cards';
import { useFrameStore } from '../engine/frame-store';
import { FlowPanel } from '../pipeline/flow-panel';
import { LossTotal } from '../pipeline/loss-total';
import { ScenePanel } from '../scenes/host/scene-panel';
import { useActiveLane } from '../state/active-lane';
import { useLab } from '../state/store';
import { Charts } from '../stats/chart-panel';
import { SurvivalTimeline } from '../timeline/survival-timeline';
import { SurvivalLegend, TimelineBody } from '../timeline/timeline-panel';
import { Clock, PlayButton, SpeedMenu, WorkStatus } from '../timeline/transport-controls';
import { currentMoment, momentsOf, moveToMoment } from './moments';
import { MomentsMenu } from './moments-menu';
import { togglePresenting } from './presenting';
import './present.css';

const CONTROLS_SHOWN_MS = 2500;

/** True for a moment after the pointer moves. */
function useIsPointerActive(): boolean {
  const [isActive, setIsActive] = useState(true);
  useEffect(() => {
    let timer = setTimeout(setIsActive, CONTROLS_SHOWN_MS, false);
    const wake = (): void => {
      setIsActive(true);
      clearTimeout(timer);
      timer = setTimeout(setIsActive, CONTROLS_SHOWN_MS, false);
    };
    addEventListener('pointermove', wake);
    addEventListener('pointerdown', wake);
    return () => {
      clearTimeout(timer);
      removeEventListener('pointermove', wake);
      removeEventListener('pointerdown', wake);
    };
  }, []);
  return isActive;
}

function Caption(): ReactElement {
  const moments = useLab(momentsOf);
  const title = useLab(({ document }) => document?.title);
  const isComparison = useLab(({ document }) => document?.lanes.length !== 1);
  const chosen = useLab((state) => state.shownMoment);
  const index = useFrameStore(({ frame }) => (frame ? currentMoment(moments, frame.position, chosen) : -1));
  const lane = useActiveLane('summary');
  return (
    <div className="row present-head">
      <h1 className="present-caption spacer">{moments[index]?.caption || title}</h1>
      {index >= 0 && (
        <span className="muted present-count">
          {index + 1} / {moments.length}
        </span>
      )}
      {isComparison ? <SurvivalLegend /> : lane && <LossTotal lane={lane} />}
    </div>
  );
}

function Controls({
  isEmbedded,
  hasStrip,
  children,
}: {
  isEmbedded: boolean;
  hasStrip: boolean;
  children: ReactNode;
}): ReactElement {
  const hasMoments = useLab((state) => momentsOf(state).length > 0);
  const lane = useLab((state) => state.activeLane);
  return (
    <div className="row present-controls">
      <PlayButton />
      <Clock />
      <SpeedMenu />
      {hasStrip && <SurvivalTimeline lane={lane} style="strip" />}
      {hasStrip && <WorkStatus />}
      {children}
      {hasMoments && (
        <>
          <button className="button icon" aria-label="Previous moment" onClick={() => void moveToMoment(-1)}>
            <ChevronLeft />
          </button>
          <button className="button icon" aria-label="Next moment" onClick={() => void moveToMoment(1)}>
            <ChevronRight />
          </button>
        </>
      )}
      {isEmbedded ? (
        <a
          className="button"
          href={location.href.replace(/&embed\b[^&]*|(?<=#)embed\b[^&]*&?/, '')}
          target="_blank"
          rel="noreferrer"
        >
          Ringscope
          <ExternalLink />
        </a>
      ) : (
        <>
          <MomentsMenu />
          <button
            className="button icon"
            aria-label="Stop presenting"
            title="Stop presenting (Esc)"
            onClick={togglePresenting}
          >
            <X />
          </button>
        </>
      )}
    </div>
  );
}

/** The scene, the sentence and the chart, and nothing else. Embedded, its controls stay in sight. */
export function PresentScreen(): ReactElement {
  const isEmbedded = useLab(({ mode }) => mode === 'embed');
  const isComparison = useLab(({ document }) => (document?.lanes.length ?? 1) > 1);
  const showsFlow = useLab((state) => state.showsFlow);
  const hasChart = useLab(({ charted }) => charted.length > 0);
  const [isChartFolded, setIsChartFolded] = useState(false);
  const isQuiet = !useIsPointerActive() && !isEmbedded;
  return (
    <main className={`present${isEmbedded ? '' : ' large'}${isQuiet ? ' quiet' : ''}`}>
      <Caption />
      <div className={isComparison ? 'present-body compared' : 'present-body'}>
        {showsFlow ? <FlowPanel /> : isComparison ? <LaneCards /> : <ScenePanel />}
        {isComparison && hasChart && <Charts />}
      </div>
      <div className="present-foot">
        <Controls isEmbedded={isEmbedded} hasStrip={isComparison || isChartFolded}>
          {!isComparison && (
            <button
              className="button icon"
              aria-label={isChartFolded ? 'Show the chart' : 'Hide the chart'}
              title="Show or hide the chart"
              onClick={() => setIsChartFolded(!isChartFolded)}
            >
              <ChartLine />
            </button>
          )}
        </Controls>
        {!isComparison && !isChartFolded && <TimelineBody />}
      </div>
    </main>
  );
}
