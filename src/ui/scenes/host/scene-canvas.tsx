import { type MouseEvent, type ReactElement, useCallback, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { Subject } from '../../../worker/protocol';
import { Canvas, pointOf } from '../../canvas/canvas';
import type { Painter } from '../../canvas/painter';
import { type Tip, Tooltip } from '../../controls/tooltip';
import type { Size } from '../../controls/use-size';
import { engine } from '../../engine/engine';
import { useFrame } from '../../engine/frame-store';
import type { LabFrame } from '../../engine/lab-frame';
import { loadCatalogue } from '../../state/catalogue';
import { select, setSceneOptions } from '../../state/selection';
import { useLab } from '../../state/store';
import type { Scene, SceneInput } from '../kit/scene';
import { canDraw, sceneInputOf } from '../kit/scene-input';
import { type Target, targetAt } from '../kit/targets';

interface Props {
  scene: Scene;
  lane: number;
  size: Size;
}

const ZOOM_PER_WHEEL_PX = 1.003;

/** A frame as a scene sees it when nothing is moving. */
export function stillInputOf(scene: Scene, frame: LabFrame | undefined, lane: number): SceneInput | undefined {
  return sceneInputOf(scene, frame?.lanes[lane], {
    nowNs: frame?.position.atNs ?? 0,
    nowMs: Infinity,
    isPlaying: false,
  });
}

function Description({ scene, lane }: Omit<Props, 'size'>): ReactElement {
  const input = stillInputOf(scene, useFrame('chart'), lane);
  return <p className="visually-hidden scene-description">{input && scene.describe(input)}</p>;
}

export function SceneCanvas({ scene, lane, size }: Props): ReactElement {
  const [tip, setTip] = useState<Tip>();
  const hovered = useRef<Subject>(undefined);
  const surface = useRef<HTMLDivElement>(null);

  const isReady = useCallback(
    ({ lanes }: LabFrame) => {
      const view = scene.views.find(({ id }) => id === lanes[lane]?.request?.view);
      return canDraw(scene, lanes[lane]) && view !== undefined && view.Panel === undefined;
    },
    [scene, lane],
  );
  const draw = useCallback(
    (painter: Painter, { lanes, position }: LabFrame, nowMs: number) => {
      const { isPlaying } = useLab.getState();
      const input = sceneInputOf(scene, lanes[lane], {
        nowNs: position.atNs,
        nowMs,
        isPlaying,
        hovered: hovered.current,
      });
      if (input === undefined) return;
      scene.draw(painter, input);
      // With a picture up, the rest of the page's text can come.
      void loadCatalogue();
    },
    [scene, lane],
  );

  const targetUnder = (event: MouseEvent): Target | undefined => {
    const input = stillInputOf(scene, engine.latest, lane);
    return input && targetAt(scene.targets(input), pointOf(event, size));
  };
  const hover = (target: Target | undefined, { clientX, clientY }: MouseEvent): void => {
    hovered.current = target?.subject;
    setTip(target && { text: target.label, clientX, clientY });
    engine.repaint();
  };
  const zoom = useEffectEvent((event: WheelEvent, currentTarget: Element) => {
    const input = stillInputOf(scene, engine.latest, lane);
    const point = pointOf({ clientX: event.clientX, clientY: event.clientY, currentTarget }, size);
    const changes = input && scene.zoom(input, point, ZOOM_PER_WHEEL_PX ** -event.deltaY);
    if (changes === undefined) return;
    event.preventDefault();
    setSceneOptions(changes);
  });
  useEffect(() => {
    const element = surface.current;
    if (element === null) return;
    const listener = (event: WheelEvent): void => zoom(event, element);
    // React's own wheel listener is passive, and could not keep the page from scrolling.
    element.addEventListener('wheel', listener, { passive: false });
    return () => element.removeEventListener('wheel', listener);
  }, []);

  return (
    <div
      ref={surface}
      className="scene-surface"
      style={{ cursor: tip && 'pointer' }}
      onMouseMove={(event) => hover(targetUnder(event), event)}
      onMouseLeave={(event) => hover(undefined, event)}
      onClick={(event) => select(targetUnder(event)?.subject, lane)}
    >
      <Canvas className="scene-canvas" size={size} priority="scene" isReady={isReady} draw={draw} aria-hidden />
      <Description scene={scene} lane={lane} />
      {tip && <Tooltip tip={tip} />}
    </div>
  );
}
