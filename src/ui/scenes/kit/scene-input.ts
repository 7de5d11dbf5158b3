import type { LaneFrame } from '../../engine/lab-frame';
import { isPresenting } from '../../present/presenting';
import { type Moment, pictureInputOf } from './picture-input';
import type { Scene, SceneInput } from './scene';

const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');

/** Whether a frame has the tables that this scene draws from. */
export function canDraw(scene: Scene, lane: LaneFrame | undefined): boolean {
  const fitsRun = scene.kind === 'link' || scene.kind === lane?.info.scenario.buffer.kind;
  return fitsRun && lane?.request?.kind === scene.kind;
}

/** Undefined until the worker has sent the scene's tables. */
export function sceneInputOf(scene: Scene, lane: LaneFrame | undefined, moment: Moment): SceneInput | undefined {
  if (lane?.request === undefined || !canDraw(scene, lane)) return undefined;
  return pictureInputOf(lane, lane.request, {
    ...moment,
    isPresented: isPresenting(),
    prefersStill: reducedMotion.matches,
  });
}
