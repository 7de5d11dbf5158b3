import type { SketchSettings } from '../../../pipeline/sketch/settings';
import type { SKETCH_EVENTS } from '../../../pipeline/sketch/vocabulary';
import type { Scene } from '../kit/scene';
import { picture } from './picture';

export const scene: Scene<SketchSettings, typeof SKETCH_EVENTS> = {
  ...picture,
  kind: 'sketch',
  views: picture.drawnViews,
};
