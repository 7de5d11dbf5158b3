import type { Scene } from '../kit/scene';
import { FreeControls } from './free-controls';
import { picture } from './picture';

export const scene: Scene = {
  ...picture,
  kind: 'link',
  views: picture.drawnViews,
  Controls: FreeControls,
};
