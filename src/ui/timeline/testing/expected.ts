import { Simulation } from '../../../pipeline/run/simulation';
import { Recording } from '../../canvas/testing/recording';
import { expectSame } from '../../scenes/testing/contract';
import { laneOf } from '../../scenes/testing/stills';
import { cellAt, rowBox } from '../draw-survival';
import { drawTimeline, plotArea } from '../draw-timeline';

const SIZES = [
  ['timeline', 1150, 110],
  ['strip', 290, 44],
  ['timeline', 620, 90],
];
/** A longer run is only checked for loss, as following each record again would be slow. */
const MAX_FOLLOWED = 20_000;

/** Each cell's looks, from a replay that follows every record from when it was written to its fate. */
function looksByCell({ simulation: { scenario, position, roster, durationNs }, info }) {
  const replay = new Simulation(scenario);
  const records = new Map();
  const settle = (writer, number, look) => (records.get(`${writer} ${number}`).look = look);
  replay.reporter.observer = {
    onProduced({ writer, number, atNs }) {
      const { row } = roster.writers[writer];
      const bucket = Math.min(info.bucketCount - 1, Math.floor(atNs * (info.bucketCount / durationNs)));
      records.set(`${writer} ${number}`, { cell: `${row} ${bucket}`, look: `half${row}` });
    },
    onDelivered: (writer, number, _size, _atNs, isUsable) =>
      settle(writer, number, isUsable ? `hue${roster.writers[writer].row}` : 'mesh'),
    onLost: (writer, number, cause) => settle(writer, number, cause.intended ? 'stripes' : 'hatch'),
  };
  while (replay.isShortOf(position)) replay.step();
  const looks = new Map();
  for (const { cell, look } of records.values()) looks.set(cell, (looks.get(cell) ?? new Set()).add(look));
  return looks;
}

export function* timelineFaults(moment, turn) {
  const [style, widthPx, heightPx] = SIZES[turn % SIZES.length];
  const lane = laneOf(moment, undefined);
  const area = plotArea(lane, widthPx, heightPx, style);
  const drawn = new Recording((painter) => drawTimeline(painter, lane, area, style));
  const { ledger } = moment.simulation;
  yield* drawn.textFaults(widthPx, heightPx).map((fault) => `on the timeline, ${fault}`);
  yield* expectSame(
    'whether the timeline shows loss',
    drawn.fills.some(({ paint }) => paint === 'hatch'),
    ledger.lostByAccident > 0,
  );
  if (ledger.produced > MAX_FOLLOWED || turn % 2 === 0) return;
  for (const [cell, looks] of looksByCell(moment)) {
    const [row, bucket] = cell.split(' ').map(Number);
    const { y, height } = rowBox(lane, area, row);
    const x = area.x + ((bucket + 0.5) / lane.info.bucketCount) * area.width;
    const isInCell = ({ box }) =>
      box.x < x && x < box.x + box.width && box.y > y - 0.01 && box.y + box.height < y + height + 0.01;
    // The line through held records is 2 px high.
    const parts = drawn.fills.filter(
      (mark) => isInCell(mark) && mark.paint !== 'well' && Math.abs(mark.box.height - 2) > 1e-6,
    );
    const painted = [...new Set(parts.map(({ paint }) => paint))].sort().join();
    yield* expectSame(`the timeline’s cell ${cell}`, painted, [...looks].sort().join());
    const hit = cellAt(lane, area, { x, y: y + height / 2 });
    yield* expectSame('the cell under the pointer', `${hit?.row} ${hit?.bucket}`, cell);
  }
}
