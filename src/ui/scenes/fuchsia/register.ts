import type { FuchsiaSettings } from '../../../pipeline/fuchsia/settings';
import type { FUCHSIA_EVENTS } from '../../../pipeline/fuchsia/vocabulary';
import { BYTES_TAB } from '../host/bytes-tab';
import type { Scene } from '../kit/scene';
import { Controls } from './controls';
import { picture } from './picture';

export const scene: Scene<FuchsiaSettings, typeof FUCHSIA_EVENTS> = {
  ...picture,
  kind: 'fuchsia',
  views: [...picture.drawnViews, BYTES_TAB],
  Controls,
};
