import type { RowQueue } from '../../buffers/row-queue';
import { Field } from '../../buffers/sketch/ring';
import type { RecordId } from '../protocol';

/**
 * A record's serial in a queue, or -1. One writer's numbers rise along the queue, so this is a binary search that
 * steps over the other writers' records.
 */
export function findRecord(records: RowQueue, { writer, number }: RecordId): number {
  let { head: low, tail: high } = records;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    let serial = middle;
    while (serial < high && records.get(serial, Field.writer) !== writer) serial++;
    const found = serial < high ? records.get(serial, Field.number) : Infinity;
    if (found === number) return serial;
    if (found < number) low = serial + 1;
    else high = middle;
  }
  return -1;
}
