import { lazy, type ReactElement, Suspense } from 'react';
import { FirstVisitOffer } from '../lessons/first-visit-offer';
import { PipelineStrip } from '../pipeline/pipeline-strip';
import { Announcer } from '../scene/narration';
import { ScenePanel } from '../scene/scene-panel';
import { SettingsPanel } from '../settings/settings-panel';
import { useLab } from '../state/store';
import { TimelinePanel } from '../timeline/timeline-panel';
import { SidePanel } from './side-panel';

const ChartPanel = lazy(async () => ({ default: (await import('../stats/chart-panel')).ChartPanel }));
const LessonPanel = lazy(async () => ({ default: (await import('../lessons/lesson-panel')).LessonPanel }));
const FlowPanel = lazy(async () => ({ default: (await import('../pipeline/flow-panel')).FlowPanel }));

export function LabScreen(): ReactElement {
  const showsFlow = useLab((state) => state.showsFlow);
  const hasChart = useLab((state) => state.charted.length > 0);
  const isInLesson = useLab((state) => state.lesson !== undefined);
  return (
    <main className={isInLesson ? 'lab in-lesson' : 'lab'}>
      <PipelineStrip />
      <Suspense>{isInLesson ? <LessonPanel /> : <SettingsPanel />}</Suspense>
      <div className="lab-middle">
        <Suspense>{showsFlow ? <FlowPanel /> : <ScenePanel />}</Suspense>
        <Suspense>{hasChart && <ChartPanel />}</Suspense>
      </div>
      <SidePanel />
      <TimelinePanel />
      <Announcer />
      <FirstVisitOffer />
    </main>
  );
}
