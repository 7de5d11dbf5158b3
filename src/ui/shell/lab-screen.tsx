import { lazy, type ReactElement, Suspense } from 'react';
import { FirstVisitOffer } from '../lessons/first-visit-offer';
import { PipelineStrip } from '../pipeline/pipeline-strip';
import { ScenePanel } from '../scenes/host/scene-panel';
import { SettingsPanel } from '../settings/settings-panel';
import { useLab } from '../state/store';
import { TimelinePanel } from '../timeline/timeline-panel';
import { SidePanel } from './side-panel';

const CompareScreen = lazy(async () => ({ default: (await import('../compare/compare-screen')).CompareScreen }));
const FlowPanel = lazy(async () => ({ default: (await import('../pipeline/flow-panel')).FlowPanel }));

export function LabScreen(): ReactElement {
  const showsFlow = useLab((state) => state.showsFlow);
  const isComparison = useLab(({ document }) => (document?.lanes.length ?? 1) > 1);
  if (isComparison) return <CompareScreen />;
  return (
    <main className="lab">
      <PipelineStrip />
      <SettingsPanel />
      <div className="lab-middle">
        <FirstVisitOffer />
        <Suspense>{showsFlow ? <FlowPanel /> : <ScenePanel />}</Suspense>
      </div>
      <SidePanel />
      <TimelinePanel />
    </main>
  );
}
