import { type CSSProperties, lazy, type ReactElement, Suspense, useMemo } from 'react';
import { placesOf } from '../../content/lessons/script';
import type { Focus, LessonView } from '../../content/lessons/types';
import { formatClock } from '../../content/words/format';
import { useFrame } from '../engine/frame-store';
import { PipelineStrip } from '../pipeline/pipeline-strip';
import { SidePanel } from '../shell/side-panel';
import { useLesson } from '../state/lesson';
import { select } from '../state/selection';
import { useLab } from '../state/store';
import { seekToShare } from '../state/transport';
import { Clock } from '../timeline/clock';
import { SurvivalLegend, TimelineBody } from '../timeline/timeline-panel';
import { PlayButton, SpeedMenu, TransportControls, WorkStatus } from '../timeline/transport-controls';
import { LessonLane } from './lesson-lane';
import { LessonPanel } from './lesson-panel';
import './lesson-screen.css';

const FlowPanel = lazy(async () => ({ default: (await import('../pipeline/flow-panel')).FlowPanel }));

/** Stands in for the timeline until a lesson has introduced that. */
function PlainPlayhead(): ReactElement | null {
  const frame = useFrame('summary');
  if (frame?.lanes[0] === undefined) return null;
  const { atNs, beat } = frame.position;
  const { durationNs } = frame.lanes[0].info;
  const atMs = Math.min(atNs, durationNs) / 1e6;
  return (
    <input
      type="range"
      className="spacer"
      aria-label="Playhead"
      aria-valuenow={atMs}
      aria-valuetext={formatClock(atNs, durationNs)}
      data-position={`${atNs}+${beat}`}
      max={durationNs / 1e6}
      step="any"
      value={atMs}
      onChange={({ currentTarget }) => seekToShare((currentTarget.valueAsNumber * 1e6) / durationNs)}
    />
  );
}

function Playback({ view, laneCount }: { view: LessonView; laneCount: number }): ReactElement {
  const hasTimeline = !view.hides?.includes('timeline');
  if (hasTimeline && laneCount === 1) {
    return (
      <section className="panel timeline-panel" aria-label="Timeline">
        <TransportControls />
        <TimelineBody hasChart={view.charted !== undefined} />
      </section>
    );
  }
  return (
    <section className="panel row lesson-playback" aria-label="Playback">
      <PlayButton />
      <Clock />
      <SpeedMenu />
      {hasTimeline ? <SurvivalLegend /> : <PlainPlayhead />}
      <WorkStatus />
    </section>
  );
}

/** What is chosen in the scene is explained beside it, as in the lab. */
function Details(): ReactElement | null {
  const hasSelection = useLab(({ selection }) => selection !== undefined);
  if (!hasSelection) return null;
  return (
    <div className="stack lesson-details">
      <SidePanel />
      <button className="button small" onClick={() => select(undefined)}>
        Close the details
      </button>
    </div>
  );
}

function Stage({ view }: { view: LessonView | Focus }): ReactElement {
  const run = useLesson(({ step }) => step?.run);
  const isAsking = useLesson(
    ({ step, challenge }) => challenge === undefined && (step?.phase ?? 'asking') === 'asking',
  );
  const lanes = useLab(({ document }) => document?.lanes) ?? [];
  const showsFlow = useLab((state) => state.showsFlow);
  const pointer = useMemo(
    () => (run && 'words' in view ? { places: placesOf(view, run), tag: view.tag } : undefined),
    [run, view],
  );
  return (
    <div className="stack lesson-stage" data-pointing={'part' in view ? view.part : undefined}>
      {view.showsPipeline && <PipelineStrip />}
      <div className="lesson-middle">
        <div
          className={view.isStacked ? 'lesson-lanes stacked' : 'lesson-lanes'}
          style={{ '--lanes': lanes.length } as CSSProperties}
        >
          {showsFlow ? (
            <Suspense>
              <FlowPanel />
            </Suspense>
          ) : (
            lanes.map(({ title, scenario }, index) => (
              <LessonLane
                key={index}
                isOneOfMany={lanes.length > 1}
                {...{ index, title, scenario, view, pointer, isAsking }}
              />
            ))
          )}
        </div>
        <Details />
      </div>
      <Playback view={view} laneCount={lanes.length} />
    </div>
  );
}

/** A lesson or an exercise beside the lab that it drives. It is the same when presented or embedded. */
export function LessonScreen(): ReactElement {
  const mode = useLab((state) => state.mode);
  const view = useLesson((state) => state.view);
  return (
    <main className={`lesson-screen ${mode}-mode`}>
      <LessonPanel />
      {view && <Stage view={view} />}
    </main>
  );
}
