import type { CostedLink } from '../../pipeline/link/costed-link';
import { Item, type ItemQueue } from '../../pipeline/link/items';
import { Batch, type Lane } from '../../pipeline/link/lane';
import type { Simulation } from '../../pipeline/simulation';
import type { RecordId } from '../protocol';

export type Place = { lane: Lane } & ({ in: 'hands' | 'queue'; ahead: number } | { in: 'batch'; batch: number });

function findItem(items: ItemQueue, { writer, number }: RecordId): number | undefined {
  for (let item = items.head; item < items.tail; item++) {
    if (items.get(item, Item.number) === number && items.get(item, Item.flow) === writer) return item;
  }
  return undefined;
}

/** Where in the link a record is, if it is there. */
export function locateRecord({ ledger }: Simulation, link: CostedLink, record: RecordId): Place | undefined {
  if (ledger.fateOf(record.writer, record.number) !== 'inLink') return undefined;
  const lane = link.model.laneOf(record.writer);
  const item = findItem(lane.items, record);
  if (item === undefined) {
    const held = findItem(link.hands, record);
    return held === undefined ? undefined : { lane, in: 'hands', ahead: held - link.hands.head };
  }
  if (item >= lane.nextWaiting) return { lane, in: 'queue', ahead: item - lane.nextWaiting };
  let batch = lane.batches.tail - 1;
  while (lane.batches.get(batch, Batch.firstItem) > item) batch--;
  return { lane, in: 'batch', batch };
}

/** The writers that are hashed to each lane. */
export function writersByLane({ roster }: Simulation, { model }: CostedLink): number[][] {
  const byLane = model.lanes.map((): number[] => []);
  roster.writers.forEach((_, writer) => byLane[model.laneOf(writer).index].push(writer));
  return byLane;
}
