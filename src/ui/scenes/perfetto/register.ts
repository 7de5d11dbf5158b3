import type { PerfettoSettings } from '../../../pipeline/perfetto/settings';
import { BytesView } from '../host/bytes-view';
import type { Scene } from '../kit/scene';
import { Controls } from './controls';
import { type Events } from './layout';
import { picture } from './picture';

export const scene: Scene<PerfettoSettings, Events> = {
  ...picture,
  kind: 'perfetto',
  views: [...picture.drawnViews, { id: 'bytes', label: 'Bytes', Panel: BytesView }],
  Controls,
};
