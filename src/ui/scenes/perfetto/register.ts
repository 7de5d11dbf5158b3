import type { PerfettoSettings } from '../../../pipeline/perfetto/settings';
import { BYTES_TAB } from '../host/bytes-tab';
import type { Scene } from '../kit/scene';
import { Controls } from './controls';
import { type Events } from './layout';
import { picture } from './picture';

export const scene: Scene<PerfettoSettings, Events> = {
  ...picture,
  kind: 'perfetto',
  views: [...picture.drawnViews, BYTES_TAB],
  Controls,
};
