import type { CostedLink } from '../../pipeline/link/costed-link';
import { Item, type ItemQueue } from '../../pipeline/link/items';
import { Batch, type Route } from '../../pipeline/link/route';
import type { Simulation } from '../../pipeline/run/simulation';
import type { RecordId } from '../protocol';

export type Place = { route: Route } & ({ in: 'hands' | 'queue'; ahead: number } | { in: 'batch'; batch: number });

function findItem(items: ItemQueue, { writer, number }: RecordId): number | undefined {
  for (let item = items.head; item < items.tail; item++) {
    if (items.get(item, Item.number) === number && items.get(item, Item.flow) === writer) return item;
  }
  return undefined;
}

/** Where in the link a record is, if it is there. */
export function locateRecord({ ledger }: Simulation, link: CostedLink, record: RecordId): Place | undefined {
  if (ledger.fateOf(record.writer, record.number) !== 'inLink') return undefined;
  const route = link.model.routeOf(record.writer);
  const item = findItem(route.items, record);
  if (item === undefined) {
    const held = findItem(link.hands, record);
    return held === undefined ? undefined : { route, in: 'hands', ahead: held - link.hands.head };
  }
  if (item >= route.nextWaiting) return { route, in: 'queue', ahead: item - route.nextWaiting };
  let batch = route.batches.tail - 1;
  while (route.batches.get(batch, Batch.firstItem) > item) batch--;
  return { route, in: 'batch', batch };
}

/** The writers that are hashed to each route. */
export function writersByRoute({ roster }: Simulation, { model }: CostedLink): number[][] {
  const byRoute = model.routes.map((): number[] => []);
  roster.writers.forEach((_, writer) => byRoute[model.routeOf(writer).index].push(writer));
  return byRoute;
}
