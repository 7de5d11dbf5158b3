import { ChevronDown } from 'lucide-react';
import type { ReactElement } from 'react';
import { MenuItem, Popover } from '../../controls/popover';
import { useFrame } from '../../engine/frame-store';
import { setView } from '../../state/selection';
import { activeScenario, useLab } from '../../state/store';
import { toggleFlow } from '../../state/view';
import { legendFor } from '../kit/legend';
import { Legend } from './legend';
import { Narration } from './narration';
import type { Scene } from '../kit/scene';
import { LivePart, SceneHost, useSceneView } from './scene-host';
import { sceneKindOf, useScene } from './use-scene';
import './scene.css';

function ViewMenu({ scene }: { scene: Scene }): ReactElement {
  const view = useSceneView(scene);
  const trigger = (
    <button className="button small view-menu" aria-label={`View: ${view.label}`} title="Next view (V)">
      {view.label}
      <ChevronDown />
    </button>
  );
  return (
    <Popover isMenu label="View" trigger={trigger}>
      {scene.views.map(({ id, label }) => (
        <MenuItem key={id} isCurrent={id === view.id} onSelect={() => setView(scene.kind, id)}>
          {label}
        </MenuItem>
      ))}
      <MenuItem shortcut="F" onSelect={toggleFlow}>
        Flow: where the records went
      </MenuItem>
    </Popover>
  );
}

function SceneLegend({ scene }: { scene: Scene }): ReactElement | undefined {
  const view = useSceneView(scene);
  const lane = useFrame('summary')?.lanes[0];
  // A frame of the buffer before this one may still be on show.
  const isOwn = scene.kind === 'link' || scene.kind === lane?.info.scenario.buffer.kind;
  return lane && isOwn ? <Legend items={legendFor(scene.legend(view.id, lane.info.scenario), lane)} /> : undefined;
}

function SceneWithFooter({ scene }: { scene: Scene }): ReactElement {
  return (
    <>
      <SceneHost scene={scene} lane={0} />
      {scene.Controls && <LivePart scene={scene} lane={0} Part={scene.Controls} isCompact={false} />}
      <div className="scene-footer">
        <SceneLegend scene={scene} />
        <ViewMenu scene={scene} />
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
