import { formatCount } from '../../../../content/words/format';
import { centreOf } from '../../../canvas/geometry';
import { expectSame, tallyFaults } from '../../testing/contract';
import { gaugeBoxes } from '../draw-crowd';
import { layOut } from '../layout';

/** Unread room is coloured, free room is not, and a pointer touches each cursor. */
function* ringFaults({ drawn, simulation }, { index, track, labelArea }) {
  const { freeAt, readAt, writeAt, waiting } = simulation.adapter.sketch.rings[index];
  const { capacity, watermark, blockSize } = simulation.scenario.buffer;
  const shareFilled = (from, to) => {
    const points = Array.from({ length: 16 }, (_, step) =>
      track.pointAt((from + ((step + 0.43) / 16) * (to - from)) % capacity),
    );
    return points.filter((point) => drawn.lookAt(point) !== undefined).length / 16;
  };
  const isLong = (from, to) => (to - from) * track.pxPerByte > 30;
  if (isLong(readAt, writeAt) && shareFilled(readAt, writeAt) < 0.6)
    yield `the unread part of ring ${index} is not filled`;
  if (isLong(writeAt, freeAt + capacity) && shareFilled(writeAt, freeAt + capacity) > 0.15)
    yield `the free part of ring ${index} is filled`;

  const isNear = (a, b) => Math.hypot(a.x - b.x, a.y - b.y) < track.thicknessPx / 2 + 3.5;
  const isAt = (point, offset) => [offset, offset || capacity].some((each) => isNear(point, track.pointAt(each)));
  const startsAt = (marks, position) => marks.some(({ points }) => isAt(points[0], position % capacity));
  const pointers = (paint) => drawn.fills.filter((mark) => mark.paint === paint && mark.points.length === 4);
  if (!startsAt(pointers('ink'), writeAt)) yield `no pointer is at the write cursor of ring ${index}`;
  if (!startsAt(pointers('panel'), readAt)) yield `no pointer is at the read cursor of ring ${index}`;
  const lines = drawn.strokes.filter(({ paint, points }) => paint === 'ink' && points.length === 2);
  if (watermark > 0 && !startsAt(lines, readAt + watermark * (blockSize || 1)))
    yield `ring ${index} lacks its watermark`;
  if (labelArea && waiting.length > 0 && !drawn.says(new RegExp(`^${formatCount(waiting.length)}( waiting)?$`))) {
    yield `it does not say that ${waiting.length} wait`;
  }
}

function* crowdFaults({ drawn, simulation }, crowd) {
  const { sketch, accounts } = simulation.adapter;
  for (const [index, box] of gaugeBoxes(crowd, sketch.rings.length).slice(0, 40).entries()) {
    const isHatched = drawn.lookAt({ x: centreOf(box).x, y: box.y + box.height * 0.15 }) === 'hatch';
    yield* expectSame(`whether gauge ${index} is hatched`, isHatched, accounts.lostByRing[index] > 0);
  }
}

export function* faultsOf(still) {
  const { input, drawn, simulation } = still;
  const words = ['write', 'read', ...(simulation.scenario.buffer.watermark > 0 ? ['watermark'] : [])];
  for (const word of words) if (!drawn.says(word)) yield `it does not name “${word}”`;
  if (still.isShrunk) return;
  const { places, crowd } = layOut(input);
  yield* crowd ? crowdFaults(still, crowd) : tallyFaults(still);
  for (const place of places) yield* ringFaults(still, place);
}
