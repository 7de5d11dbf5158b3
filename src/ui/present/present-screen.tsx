import { ChartLine, ChevronLeft, ChevronRight, ExternalLink, X } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useState } from 'react';
import { ViewSwitch } from '../compare/compare-bar';
import { LaneCards } from '../compare/lane-cards';
import { FlowPanel } from '../pipeline/flow-panel';
import { LossTotal } from '../pipeline/loss-total';
import { ScenePanel } from '../scenes/host/scene-panel';
import { useActiveLane } from '../state/active-lane';
import { moveToSlide, slidesOf } from '../state/slides';
import { useLab } from '../state/store';
import { isVerdictShown } from '../state/view';
import { VerdictView } from '../verdict/verdict-view';
import { Charts } from '../stats/chart-panel';
import { SurvivalTimeline } from '../timeline/survival-timeline';
import { SurvivalLegend, TimelineBody } from '../timeline/timeline-panel';
import { Clock } from '../timeline/clock';
import { PlayButton, SpeedMenu, WorkStatus } from '../timeline/transport-controls';
import { LaneFigures } from './lane-figures';
import { togglePresenting } from './presenting';
import { SlidesMenu } from './slides-menu';
import { useCurrentSlide } from './use-current-slide';
import { useNextSlideReady } from './use-next-slide-ready';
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

/** A verdict has its question for a heading, so it needs no other unless it was given a caption. */
function Caption({ index }: { index: number }): ReactElement {
  const slides = useLab(slidesOf);
  const showsVerdict = useLab(isVerdictShown);
  const title = useLab(({ document }) => document?.title);
  const isComparison = useLab(({ document }) => (document?.lanes.length ?? 1) > 1);
  const lane = useActiveLane('summary');
  const caption = slides[index]?.caption;
  return (
    <div className="row present-head">
      <h1 className={caption || !showsVerdict ? 'present-caption spacer' : 'visually-hidden'}>{caption || title}</h1>
      {!showsVerdict && (isComparison ? <SurvivalLegend /> : lane && <LossTotal lane={lane} />)}
      {index >= 0 && (
        <span className="muted present-count">
          {index + 1} / {slides.length}
        </span>
      )}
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
  const hasSlides = useLab((state) => slidesOf(state).length > 0);
  const lane = useLab((state) => state.activeLane);
  const isComparison = useLab(({ document }) => (document?.lanes.length ?? 1) > 1);
  const showsVerdict = useLab(isVerdictShown);
  return (
    <div className="row present-controls">
      {!showsVerdict && (
        <>
          <PlayButton />
          <Clock />
          <SpeedMenu />
        </>
      )}
      {isComparison && <ViewSwitch isSmall />}
      {hasStrip && <SurvivalTimeline lane={lane} style="narrow" />}
      {(hasStrip || isComparison) && <WorkStatus />}
      {isComparison && <span className="spacer" />}
      {children}
      {hasSlides && (
        <>
          <button className="button icon" aria-label="Previous slide" onClick={() => moveToSlide(-1)}>
            <ChevronLeft />
          </button>
          <button className="button icon" aria-label="Next slide" onClick={() => moveToSlide(1)}>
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
          <SlidesMenu isCompact />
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
  const judged = useLab((state) => (isVerdictShown(state) ? state.document : undefined));
  const slide = useCurrentSlide();
  useNextSlideReady(slide);
  const isQuiet = !useIsPointerActive() && !isEmbedded;
  return (
    <main className={`present${isEmbedded ? '' : ' large'}${isQuiet ? ' quiet' : ''}`}>
      <Caption index={slide} />
      {judged ? (
        <VerdictView document={judged} isEditable={false} />
      ) : (
        <div className={isComparison ? 'present-body compared' : 'present-body'}>
          {showsFlow ? <FlowPanel /> : isComparison ? <LaneCards Figures={LaneFigures} /> : <ScenePanel />}
          {isComparison && hasChart && <Charts />}
        </div>
      )}
      <div className="present-foot">
        <Controls isEmbedded={isEmbedded} hasStrip={!isComparison && isChartFolded}>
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
