import type { ReactElement } from 'react';
import { Segmented } from '../../controls/segmented';
import { setView } from '../../state/selection';
import { activeScenario, useLab } from '../../state/store';
import { Legend } from './legend';
import { Narration } from './narration';
import type { Scene } from '../kit/scene';
import { LivePart, SceneHost, useSceneView } from './scene-host';
import { sceneKindOf, useScene } from './use-scene';
import './scene.css';

function SceneWithFooter({ scene }: { scene: Scene }): ReactElement {
  const view = useSceneView(scene);
  const options = scene.views.map(({ id, label }) => ({ value: id, label }));
  return (
    <>
      <SceneHost scene={scene} lane={0} />
      {scene.Controls && <LivePart scene={scene} lane={0} Part={scene.Controls} isCompact={false} />}
      <div className="scene-footer">
        <Legend items={scene.legend(view.id)} />
        {options.length > 1 && (
          <Segmented label="View" options={options} value={view.id} onChange={(id) => setView(scene.kind, id)} />
        )}
      </div>
    </>
  );
}

export function useActiveScene(): Scene | undefined {
  const kind = useLab((state) => {
    const scenario = activeScenario(state);
    return scenario === undefined ? '' : sceneKindOf(scenario, state.stage);
  });
  return useScene(kind);
}

/** The middle of the lab: the sentence, the scene, its legend and its views. */
export function ScenePanel(): ReactElement {
  const scene = useActiveScene();
  return (
    <section className="panel scene-panel" aria-label="Scene" data-part="scene">
      <Narration lane={0} />
      {scene && <SceneWithFooter scene={scene} />}
    </section>
  );
}
