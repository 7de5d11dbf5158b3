import { type ComponentType, type ReactElement, useEffect, Suspense } from 'react';
import { useSize } from '../../controls/use-size';
import { engine } from '../../engine/engine';
import { useFrameStore } from '../../engine/frame-store';
import { useLab } from '../../state/store';
import { isCompactSize } from '../kit/picture-input';
import type { Scene, ScenePanelProps, SceneView } from '../kit/scene';
import { SceneCanvas } from './scene-canvas';
import { canDraw } from '../kit/scene-input';

export function useSceneView(scene: Scene): SceneView {
  const id = useLab(({ views }) => views[scene.kind]);
  return scene.views.find((view) => view.id === id) ?? scene.views[0];
}

interface LiveProps {
  scene: Scene;
  lane: number;
  Part: ComponentType<ScenePanelProps>;
  isCompact: boolean;
  /** Waits for a frame made for this view. */
  view?: string;
}

/** Gives a scene's React part the frames that were made for it. */
export function LivePart({ scene, lane, Part, isCompact, view }: LiveProps): ReactElement | null {
  const frame = useFrameStore((state) => state.chart?.lanes[lane]);
  const isReady = frame !== undefined && canDraw(scene, frame) && (view === undefined || frame.request?.view === view);
  return isReady ? (
    <Suspense>
      <Part lane={frame} isCompact={isCompact} />
    </Suspense>
  ) : null;
}

/** Shows one lane's scene in all the room it is given, and tells the worker what that needs. */
export function SceneHost({
  scene,
  lane,
  hides,
}: {
  scene: Scene;
  lane: number;
  hides?: readonly string[];
}): ReactElement {
  const [ref, size] = useSize<HTMLDivElement>();
  const view = useSceneView(scene);
  const options = useLab((state) => state.sceneOptions);
  const followed = useLab((state) => state.followed);
  const selection = useLab((state) => (state.activeLane === lane ? state.selection : undefined));
  const { widthPx, heightPx } = size;

  useEffect(() => {
    if (widthPx === 0 || heightPx === 0) return;
    engine.setSceneRequest(lane, {
      kind: scene.kind,
      view: view.id,
      widthPx,
      heightPx,
      options,
      selection,
      followed,
      hides,
    });
  }, [lane, scene, view, widthPx, heightPx, options, selection, followed, hides]);

  return (
    <div ref={ref} className="scene-host">
      {view.Panel === undefined ? (
        <SceneCanvas key={scene.kind} scene={scene} lane={lane} size={size} />
      ) : (
        <div className="scene-surface scene-text" tabIndex={0} role="group" aria-label={view.label}>
          <LivePart
            scene={scene}
            lane={lane}
            Part={view.Panel}
            view={view.id}
            isCompact={isCompactSize(widthPx, heightPx)}
          />
        </div>
      )}
    </div>
  );
}
