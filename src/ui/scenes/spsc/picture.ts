import type { SpscSettings } from '../../../pipeline/spsc/settings';
import type { SPSC_EVENTS } from '../../../pipeline/spsc/vocabulary';
import { inset } from '../../canvas/geometry';
import type { Painter } from '../../canvas/painter';
import { definePicture } from '../kit/define-picture';
import { BYTES_LEGEND } from '../kit/legend';
import type { LegendItem, Picture } from '../kit/scene';
import { firstThatFits } from '../kit/labels';
import { drawCell } from './draw-cell';
import { drawCopies } from './draw-copies';
import { drawCrowd } from './draw-crowd';
import { drawReader } from './draw-reader';
import { drawRegion } from './draw-region';
import type { Input } from './input';
import { layOut, type Layout } from './layout';
import { describe, landmarks, targets } from './targets';
import { headingsOf } from './wording';

const LEGEND: LegendItem[] = [
  {
    look: 'dashed',
    label: 'reserved',
    help: 'Promised to the writer. The reader cannot see it until Commit moves write (W) past it.',
  },
  { look: 'solid', label: 'unread', help: 'Committed: the bytes from read (R) up to write (W).' },
  {
    look: 'pale',
    label: 'just read',
    help: 'Free again. Nothing is erased, so the bytes stay until they are written over.',
  },
  {
    look: 'outline',
    label: 'copy failed',
    help: 'The latest Read was offered these bytes, and consumed none of them.',
  },
  {
    look: 'hatch',
    label: 'lost',
    help: 'Dropped or drained records, a drop summary (−6 stands for six records), or a corrupt entry.',
  },
];

function draw(painter: Painter, input: Input, layout: Layout): void {
  const { cells, crowd, output, reader, region } = layout;
  const heading = firstThatFits(painter, headingsOf(input, layout), layout.rings.width, { weight: 600 });
  painter.heading(heading, { x: 0, y: 9 });
  if (output && reader) drawReader(painter, input, layout, output, reader);
  else if (output) drawCopies(painter, input, output);
  if (crowd) drawCrowd(painter, input, crowd);
  for (const cell of cells) drawCell(painter, input, cell);
  if (region) drawRegion(painter, input, region);
}

export const picture: Picture<SpscSettings, typeof SPSC_EVENTS> = definePicture({
  leastWidthPx: 230,
  drawnViews: [
    { id: 'ring', label: 'Ring' },
    { id: 'rows', label: 'Rows' },
    { id: 'names', label: 'Names' },
  ],
  layOut,
  draw,
  targets,
  landmarks,
  outcomeArea: (_, { rings }) => inset(rings, 4),
  describe,
  legend: (view) => (view === 'bytes' ? BYTES_LEGEND : LEGEND),
});
