import { formatCount } from '../../../content/words/format';
import type { PerfettoSettings } from '../../../pipeline/perfetto/settings';
import { PRODUCERS, RINGS, THREADS } from '../../../worker/perfetto/tables';
import { type Box, inset } from '../../canvas/geometry';
import { definePicture } from '../kit/define-picture';
import { BYTES_LEGEND } from '../kit/legend';
import type { LegendItem, Picture } from '../kit/scene';
import { drawScene } from './draw-scene';
import { readerStatus, threadStatus } from './draw-session';
import { summaryLines } from './draw-summary';
import { type Events, type Input, type Layout, layOut, zoomableOf } from './layout';
import { landmarks, targets } from './targets';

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

function outcomeArea({ rings }: Layout): Box {
  const [{ area }, last] = [rings[0], rings[rings.length - 1].area];
  return inset({ ...area, width: last.x + last.width - area.x, height: last.y + last.height - area.y }, 2);
}

export const picture: Picture<PerfettoSettings, Events> = definePicture({
  leastWidthPx: 200,
  drawnViews: [
    { id: 'ring', label: 'Ring' },
    { id: 'rows', label: 'Rows' },
  ],
  layOut,
  draw: drawScene,
  targets,
  landmarks,
  outcomeArea: (_, layout) => outcomeArea(layout),
  describe,
  legend: (view) => (view === 'bytes' ? BYTES_LEGEND : LEGEND),
  zoomable: ({ rings }) => rings.map(({ ring, track }) => ({ ...zoomableOf(ring), track })),
});
