import type { SpscSettings } from '../../../pipeline/spsc/settings';
import type { SPSC_EVENTS } from '../../../pipeline/spsc/vocabulary';
import type { Scene } from '../kit/scene';
import { BytesPanel } from './bytes-panel';
import { ManualControls } from './manual-controls';
import { picture } from './picture';

export const scene: Scene<SpscSettings, typeof SPSC_EVENTS> = {
  ...picture,
  kind: 'spsc',
  views: [...picture.drawnViews, { id: 'bytes', label: 'Bytes', Panel: BytesPanel }],
  Controls: ManualControls,
};
