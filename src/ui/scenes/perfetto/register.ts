import { formatCount } from '../../../content/words/format';
import type { PerfettoSettings } from '../../../pipeline/perfetto/settings';
import { PRODUCERS, RINGS, THREADS } from '../../../worker/perfetto/tables';
import { BYTES_LEGEND, BytesView } from '../host/bytes-view';
import type { LegendItem, Scene } from '../kit/scene';
import { summaryLines } from './draw-ring';
import { drawScene } from './draw-scene';
import { readerStatus, threadStatus } from './draw-session';
import type { Events, Input } from './layout';
import { hitTest, targets } from './targets';
import { zoomAt } from './zoom';
import { ZoomControls } from './zoom-controls';

const LEGEND: LegendItem[] = [
  {
    look: 'solid',
    label: 'unread',
    help: 'A chunk with packets still to be read. Its ticks part one fragment from the next.',
  },
  { look: 'pale', label: 'read', help: 'Everything in it has been read, so overwriting it loses nothing.' },
  {
    look: 'dashed',
    label: 'being written',
    help: 'A chunk that its writer still holds or, in the ring, a scraped copy of one.',
  },
  {
    look: 'diamond',
    label: 'patch',
    help: 'A length to be filled in later. Hollow, it is still awaited; solid, it is landing.',
  },
  {
    look: 'dots',
    label: 'padding',
    help: 'Filler, such as a tail too short for a chunk. V2 also turns chunks that it has read into padding.',
  },
  {
    look: 'hatch',
    label: 'lost',
    help: 'It will never reach the trace. Along the inside of a chunk: fragments of packets that are already lost.',
  },
];

function describe(input: Input): string {
  const { tables, info } = input;
  const rings = tables.rows(RINGS).map((ring) => {
    const summary = summaryLines(input, { ring }).filter((line) => line !== '');
    return `Buffer ${ring.buffer}: ${summary.join(', ')}. The write cursor is at offset ${formatCount(ring.cursor)}.`;
  });
  const memories = tables
    .rows(PRODUCERS)
    .map(({ freePages, pageCount }) => `Shared memory has ${freePages} of ${pageCount} pages free.`);
  const troubled = tables.rows(THREADS).filter((thread) => threadStatus(thread) !== '');
  const writers = troubled.map((thread) => `Writer ${info.roster.rows[thread.row].name}: ${threadStatus(thread)}.`);
  return [...rings, ...memories, ...writers, `The reader: ${readerStatus(input).join(' ')}.`].join(' ');
}

export const scene: Scene<PerfettoSettings, Events> = {
  kind: 'perfetto',
  views: [
    { id: 'ring', label: 'Ring' },
    { id: 'rows', label: 'Rows' },
    { id: 'bytes', label: 'Bytes', Panel: BytesView },
  ],
  draw: drawScene,
  hitTest,
  targets,
  describe,
  legend: (view) => (view === 'bytes' ? BYTES_LEGEND : LEGEND),
  zoom: zoomAt,
  Controls: ZoomControls,
};
