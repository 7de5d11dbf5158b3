import type { FuchsiaSettings } from '../../../pipeline/fuchsia/settings';
import type { FUCHSIA_EVENTS } from '../../../pipeline/fuchsia/vocabulary';
import { BytesView } from '../host/bytes-view';
import type { Scene } from '../kit/scene';
import { Controls } from './controls';
import { picture } from './picture';

export const scene: Scene<FuchsiaSettings, typeof FUCHSIA_EVENTS> = {
  ...picture,
  kind: 'fuchsia',
  views: [...picture.drawnViews, { id: 'bytes', label: 'Bytes', Panel: BytesView }],
  Controls,
};
