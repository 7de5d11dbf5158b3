import { formatBytes, formatCountOf } from '../../../content/format';
import type { SpscSettings } from '../../../pipeline/spsc/settings';
import type { SPSC_EVENTS } from '../../../pipeline/spsc/vocabulary';
import { RING_SET, RINGS } from '../../../worker/spsc/tables';
import type { Painter } from '../../canvas/painter';
import { BYTES_LEGEND } from '../../scene/bytes-view';
import type { LegendItem, Scene } from '../../scene/scene';
import { BytesPanel } from './bytes-panel';
import { drawCell } from './draw-cell';
import { drawCrowd } from './draw-crowd';
import { drawCopies, drawReader } from './draw-reader';
import { drawRegion } from './draw-region';
import type { Input } from './input';
import { layOut } from './layout';
import { ManualControls } from './manual-controls';
import { describe, hitTest, targets } from './targets';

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

function headingOf({ tables, isCompact }: Input, hasCrowd: boolean): string {
  const { capacityBytes } = tables.row(RING_SET);
  const count = tables.rows(RINGS).length;
  if (capacityBytes === 0) return 'SpscBuffer, before Init';
  const size = `${formatCountOf(count, 'ring')} of ${formatBytes(capacityBytes)}`;
  if (count === 1 || isCompact) return size;
  return `${size}, one for each writer${hasCrowd ? ' · choose one to enlarge it' : ''}`;
}

function draw(painter: Painter, input: Input): void {
  const layout = layOut(input);
  const { cells, crowd, output, reader, region } = layout;
  painter.heading(headingOf(input, crowd !== undefined), { x: 0, y: 9 });
  if (output && reader) drawReader(painter, input, layout, output, reader);
  else if (output) drawCopies(painter, input, output);
  if (crowd) drawCrowd(painter, input, crowd);
  for (const cell of cells) drawCell(painter, input, cell);
  drawRegion(painter, input, region);
}

export const scene: Scene<SpscSettings, typeof SPSC_EVENTS> = {
  kind: 'spsc',
  views: [
    { id: 'ring', label: 'Ring' },
    { id: 'rows', label: 'Rows' },
    { id: 'bytes', label: 'Bytes', Panel: BytesPanel },
  ],
  draw,
  hitTest,
  targets,
  describe,
  legend: (view) => (view === 'bytes' ? BYTES_LEGEND : LEGEND),
  Controls: ManualControls,
};
