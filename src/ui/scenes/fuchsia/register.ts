import type { FuchsiaSettings } from '../../../pipeline/fuchsia/settings';
import type { FUCHSIA_EVENTS } from '../../../pipeline/fuchsia/vocabulary';
import { BYTES_LEGEND, BytesView } from '../host/bytes-view';
import type { LegendItem, Scene } from '../kit/scene';
import { shrinkToFit } from '../kit/shrink-to-fit';
import { draw } from './draw';
import { RequestButtons } from './request-buttons';
import { hitTest, targets } from './targets';
import { describe } from './wording';

const LEAST_WIDTH_PX = 260;

const LEGEND: LegendItem[] = [
  { look: 'solid', label: 'unsaved', help: 'An event that is only in the buffer so far, in its thread’s colour.' },
  {
    look: 'pale',
    label: 'saved',
    help: 'The manager has copied it to the archive. Its bytes stay until written over.',
  },
  { look: 'grey', label: 'definition', help: 'A string, thread or initialization record, which events refer to.' },
  {
    look: 'dots',
    label: 'unused',
    help: 'The rest of an area that has been marked full. Not even a small record may use it.',
  },
  { look: 'hatch', label: 'lost', help: 'Events that were dropped or thrown away, and will never reach the archive.' },
];

export const scene: Scene<FuchsiaSettings, typeof FUCHSIA_EVENTS> = shrinkToFit(LEAST_WIDTH_PX, {
  kind: 'fuchsia',
  views: [
    { id: 'buffer', label: 'Buffer' },
    { id: 'protocol', label: 'Protocol' },
    { id: 'bytes', label: 'Bytes', Panel: BytesView },
  ],
  draw,
  hitTest,
  targets,
  describe,
  legend: (view) => (view === 'bytes' ? BYTES_LEGEND : LEGEND),
  Controls: RequestButtons,
});
