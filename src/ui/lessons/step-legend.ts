import type { LessonView } from '../../content/lessons/types';
import type { LaneFrame } from '../engine/lab-frame';
import { legendFor } from '../scenes/kit/legend';
import type { LegendItem, Scene } from '../scenes/kit/scene';

/** A scene's legend, without the marks that the lesson has not introduced. */
export function stepLegend(scene: Scene, viewId: string, lane: LaneFrame, { hides = [] }: LessonView): LegendItem[] {
  const own = scene.legend(viewId, lane.info.scenario).filter(({ label }) => !hides.includes(label));
  return legendFor(own, lane);
}
