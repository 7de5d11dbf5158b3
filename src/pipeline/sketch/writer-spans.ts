import type { RowQueue } from '../../buffers/row-queue';
import { Field } from '../../buffers/sketch/ring';

/** Sorts a stretch of a shared ring by writer, since an event or a loss is about one writer's range of records. */
export class WriterSpans {
  /** Those that have a record in the stretch, in the order of their first. */
  readonly writers: number[] = [];
  readonly firsts: Float64Array;
  readonly lasts: Float64Array;
  sizeBytes = 0;

  constructor(writerCount: number) {
    this.firsts = new Float64Array(writerCount);
    this.lasts = new Float64Array(writerCount);
  }

  of(records: RowQueue, start: number, end: number): this {
    const { writers, firsts, lasts } = this;
    for (const writer of writers) lasts[writer] = 0;
    writers.length = 0;
    this.sizeBytes = 0;
    for (let serial = start; serial < end; serial++) {
      const writer = records.get(serial, Field.writer);
      const number = records.get(serial, Field.number);
      if (lasts[writer] === 0) {
        writers.push(writer);
        firsts[writer] = number;
      }
      lasts[writer] = number;
      this.sizeBytes += records.get(serial, Field.sizeBytes);
    }
    return this;
  }
}
