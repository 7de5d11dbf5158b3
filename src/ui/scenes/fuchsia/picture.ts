import type { FuchsiaSettings } from '../../../pipeline/fuchsia/settings';
import type { FUCHSIA_EVENTS } from '../../../pipeline/fuchsia/vocabulary';
import { inset } from '../../canvas/geometry';
import { definePicture } from '../kit/define-picture';
import { BYTES_LEGEND } from '../kit/legend';
import type { LegendItem, Picture } from '../kit/scene';
import { draw } from './draw';
import { DURABLE, layOut, zoomableOf } from './layout';
import { landmarks, targets } from './targets';
import { describe } from './wording';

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

const ASIDE: LegendItem = {
  look: 'hollow-arrow',
  label: 'FIFO or reply',
  help: 'A packet on the FIFO, or a reply. A request has a solid head.',
};

export const picture: Picture<FuchsiaSettings, typeof FUCHSIA_EVENTS> = definePicture({
  leastWidthPx: 260,
  drawnViews: [
    { id: 'buffer', label: 'Buffer' },
    { id: 'protocol', label: 'Protocol' },
  ],
  layOut,
  draw,
  targets,
  landmarks,
  outcomeArea: (_, layout) => layout?.flow && layout.buffer && inset(layout.buffer.box, 1),
  zoomable: (layout) =>
    (layout?.buffer?.areas ?? [])
      .filter(({ row }) => row.area !== DURABLE)
      .map(({ row, grid }) => ({ ...zoomableOf(row, layout?.provider.slot ?? 0), track: grid })),
  describe,
  legend: (view) => (view === 'bytes' ? BYTES_LEGEND : view === 'protocol' ? [...LEGEND, ASIDE] : LEGEND),
});
