import type { Row } from '../../../worker/frame/table';
import { BATCHES } from '../../../worker/link/tables';
import { type Box, boxAround, clamp, lerp } from '../../canvas/geometry';
import { type RouteLayout, type Layout, type LinkInput, rightOf } from './layout';

type BatchRow = Row<typeof BATCHES>;

export interface PlacedBatch {
  batch: BatchRow;
  box: Box;
  step: 'sender' | 'beforeWire' | 'wire' | 'flight' | 'beforeReceiver' | 'receiver';
}

const PILE_STEP_PX = 4;

export function progressOf(nowNs: number, fromNs: number, toNs: number): number {
  return toNs > fromNs ? clamp((nowNs - fromNs) / (toNs - fromNs), 0, 1) : 1;
}

/** The last step whose start the model has reported. */
function stepOf(batch: BatchRow, nowNs: number): PlacedBatch['step'] {
  if (batch.receivingNs < Infinity) return 'receiver';
  if (batch.arrivedNs < Infinity) return batch.arrivedNs <= nowNs ? 'beforeReceiver' : 'flight';
  if (batch.crossingNs < Infinity) return 'wire';
  return batch.sentNs <= nowNs ? 'beforeWire' : 'sender';
}

/** Where each of a route's batches is at the playhead, oldest first. */
export function placeBatches({ tables, nowNs }: LinkInput, layout: Layout, at: RouteLayout): PlacedBatch[] {
  const { width, height } = layout.batch;
  const { wire, sender, receiver } = layout.columns;
  const margin = width / 2 + 5;
  const piles = { beforeWire: 0, beforeReceiver: 0 };
  const xOf = (batch: BatchRow, step: PlacedBatch['step']): number => {
    const along = (fromX: number, toX: number, fromNs: number, toNs: number): number =>
      lerp(fromX, toX, progressOf(nowNs, fromNs, toNs));
    switch (step) {
      case 'sender':
        return along(sender.x + margin, rightOf(sender) - margin, batch.startedNs, batch.sentNs);
      case 'beforeWire':
        return wire.x - margin + 2 - Math.min(2, piles[step]++) * (PILE_STEP_PX - 1);
      case 'wire':
        return along(wire.x + width / 2, rightOf(wire) - width / 2, batch.crossingNs, batch.crossedNs);
      case 'flight':
        return along(rightOf(wire) + width / 2, receiver.x - margin, batch.crossedNs, batch.arrivedNs);
      case 'beforeReceiver':
        return receiver.x - margin - piles[step]++ * PILE_STEP_PX;
      case 'receiver':
        return along(receiver.x + margin, rightOf(receiver) - margin, batch.receivingNs, batch.deliveredNs);
    }
  };
  return tables
    .rows(BATCHES)
    .filter(({ route, isDelivered }) => route === at.route.route && !isDelivered)
    .map((batch) => {
      const step = stepOf(batch, nowNs);
      return { batch, step, box: boxAround({ x: xOf(batch, step), y: at.outY }, width, height) };
    });
}
