import { SEGMENT_HEADER_LENGTH, type Table } from './table';

const NO_NUMBERS = new Float64Array(0);

/** Reads one lane's tables. Each is decoded when first asked for, and only once. */
export class FrameReader {
  private readonly segments = new Map<number, Float64Array[]>();
  private readonly decoded = new Map<Table, unknown[]>();

  constructor(readonly data: Float64Array) {
    for (let at = 0; at < data.length;) {
      const start = at + SEGMENT_HEADER_LENGTH;
      const segments = this.segments.get(data[at]) ?? [];
      this.segments.set(data[at], segments);
      at = start + data[at + 1];
      segments.push(data.subarray(start, at));
    }
  }

  rows<Column extends string>(table: Table<Column>): readonly Readonly<Record<Column, number>>[] {
    let rows = this.decoded.get(table) as Record<Column, number>[] | undefined;
    if (rows !== undefined) return rows;
    this.decoded.set(table, (rows = []));
    for (const segment of this.segments.get(table.id) ?? []) {
      for (let at = 0; at < segment.length;) {
        const row = {} as Record<Column, number>;
        for (const column of table.columns) row[column] = segment[at++];
        rows.push(row);
      }
    }
    return rows;
  }

  /** The row of a table that always has exactly one. */
  row<Column extends string>(table: Table<Column>): Readonly<Record<Column, number>> {
    return this.rows(table)[0];
  }

  /** What `addValue` stored, or undefined. */
  value(table: Table<never>): unknown {
    const codes = this.numbers(table);
    if (codes.length > 0 && !this.decoded.has(table))
      this.decoded.set(table, [JSON.parse(String.fromCharCode(...codes))]);
    return this.decoded.get(table)?.[0];
  }

  /** Plain numbers that were written one after another. They are valid only as long as the frame is. */
  numbers(table: Table<never>): Float64Array {
    return this.segments.get(table.id)?.[0] ?? NO_NUMBERS;
  }
}
