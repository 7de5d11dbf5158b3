import { SEGMENT_HEADER_LENGTH, type Table } from './table';

const INITIAL_BYTES = 256 * 1024;

export class FrameWriter {
  length = 0;
  private data: Float64Array<ArrayBuffer>;
  private segment = -1;

  constructor(recycled = new ArrayBuffer(INITIAL_BYTES)) {
    this.data = new Float64Array(recycled);
  }

  get buffer(): ArrayBuffer {
    return this.data.buffer;
  }

  /** Booleans are stored as 0 and 1. */
  add<Column extends string>(table: Table<Column>, row: Readonly<Record<NoInfer<Column>, number | boolean>>): void {
    const { columns } = table;
    const at = this.claim(table, columns.length);
    for (let index = 0; index < columns.length; index++) this.data[at + index] = Number(row[columns[index]]);
  }

  /** Appends to a table of plain numbers. */
  addNumbers(table: Table<never>, numbers: ArrayLike<number>): void {
    const at = this.claim(table, numbers.length);
    this.data.set(numbers, at);
  }

  /** Stores a small piece of plain data that has no fixed shape, as the characters of its JSON. */
  addValue(table: Table<never>, value: unknown): void {
    const text = JSON.stringify(value);
    const at = this.claim(table, text.length);
    for (let index = 0; index < text.length; index++) this.data[at + index] = text.charCodeAt(index);
  }

  private claim(table: Table, count: number): number {
    const needed = this.length + SEGMENT_HEADER_LENGTH + count;
    if (needed > this.data.length) {
      const data = new Float64Array(needed * 2);
      data.set(this.data);
      this.data = data;
    }
    if (this.segment < 0 || this.data[this.segment] !== table.id) {
      this.segment = this.length;
      this.data[this.length++] = table.id;
      this.data[this.length++] = 0;
    }
    this.data[this.segment + 1] += count;
    this.length += count;
    return this.length - count;
  }
}
