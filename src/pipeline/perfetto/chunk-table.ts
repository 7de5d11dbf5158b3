import { MAX_WRITERS } from '../scenario/limits';
import { NONE } from '../events/vocabulary';

/** The columns of a row. */
export const Chunk = {
  WRITER: 0,
  ID: 1,
  /** The records of its first and last fragments, and how many fragments there are, not counting an empty last one. */
  FIRST_RECORD: 2,
  LAST_RECORD: 3,
  COUNT: 4,
  /** The page of the original, or NONE once it can never be offered to the buffer again. */
  PAGE: 5,
  /** The copy in the ring: its offset or NONE, its size, its flags, and how many fragments it holds. */
  OFFSET: 6,
  SIZE_BYTES: 7,
  STORED_FLAGS: 8,
  STORED_COUNT: 9,
  /** How many fragments the buffer has ever been offered. */
  OFFERED_COUNT: 10,
} as const;
export type ChunkColumn = (typeof Chunk)[keyof typeof Chunk];

const ROW_LENGTH = 11;

/** A live chunk, as the inspector sees it. `records` has the record number of each fragment. */
export interface ChunkInfo {
  writer: number;
  chunkId: number;
  records: number[];
  page: number;
  offset: number;
}

/** Which records are in each chunk that still exists, in shared memory, in a ring or in both. */
export class ChunkTable {
  private cells = new Int32Array(64 * ROW_LENGTH);
  private readonly rowByKey = new Map<number, number>();
  private readonly spareRows: number[] = [];
  /** Every record number of the chunks whose numbers have holes, as they do behind a sampler. */
  private readonly sparseRecords = new Map<number, number[]>();
  /** One chunk is usually asked for several times in a row. */
  private foundKey = NaN;
  private foundRow = NONE;

  /** A chunk's row, or NONE. */
  find(writer: number, chunkId: number): number {
    const key = chunkId * MAX_WRITERS + writer;
    if (key !== this.foundKey) this.foundRow = this.rowByKey.get((this.foundKey = key)) ?? NONE;
    return this.foundRow;
  }

  rows(): number[] {
    return [...this.rowByKey.values()];
  }

  /** Every row is below this. One that is spare has neither a page nor an offset. */
  get rowLimit(): number {
    return this.rowByKey.size + this.spareRows.length;
  }

  /** NONE for the row NONE, which suits an event about a chunk that is gone. */
  get(row: number, column: ChunkColumn): number {
    return row === NONE ? NONE : this.cells[row * ROW_LENGTH + column];
  }

  set(row: number, column: ChunkColumn, value: number): void {
    this.cells[row * ROW_LENGTH + column] = value;
  }

  add(writer: number, chunkId: number, page: number): number {
    const row = this.spareRows.pop() ?? this.rowByKey.size;
    if (row * ROW_LENGTH === this.cells.length) {
      const cells = new Int32Array(this.cells.length * 2);
      cells.set(this.cells);
      this.cells = cells;
    }
    this.rowByKey.set(chunkId * MAX_WRITERS + writer, row);
    this.foundKey = NaN;
    for (let column = 0; column < ROW_LENGTH; column++) this.cells[row * ROW_LENGTH + column] = 0;
    this.set(row, Chunk.WRITER, writer);
    this.set(row, Chunk.ID, chunkId);
    this.set(row, Chunk.FIRST_RECORD, NONE);
    this.set(row, Chunk.LAST_RECORD, NONE);
    this.set(row, Chunk.PAGE, page);
    this.set(row, Chunk.OFFSET, NONE);
    return row;
  }

  remove(row: number): void {
    this.rowByKey.delete(this.get(row, Chunk.ID) * MAX_WRITERS + this.get(row, Chunk.WRITER));
    this.foundKey = NaN;
    if (this.sparseRecords.size > 0) this.sparseRecords.delete(row);
    this.spareRows.push(row);
  }

  /** The chunk's next fragment belongs to this record. */
  addFragment(row: number, record: number): void {
    const { cells } = this;
    const at = row * ROW_LENGTH;
    const count = cells[at + Chunk.COUNT];
    if (count === 0) {
      cells[at + Chunk.FIRST_RECORD] = record;
    } else if (record !== cells[at + Chunk.FIRST_RECORD] + count) {
      const records = this.sparseRecords.get(row) ?? this.recordsOf(row);
      records.push(record);
      this.sparseRecords.set(row, records);
    }
    cells[at + Chunk.LAST_RECORD] = record;
    cells[at + Chunk.COUNT] = count + 1;
  }

  /** The record of a fragment, or NONE if the chunk has no such fragment. */
  recordAt(row: number, fragmentIndex: number): number {
    const count = this.get(row, Chunk.COUNT);
    if (fragmentIndex < 0 || fragmentIndex >= count) return NONE;
    const first = this.get(row, Chunk.FIRST_RECORD);
    if (this.get(row, Chunk.LAST_RECORD) === first + count - 1) return first + fragmentIndex;
    return this.sparseRecords.get(row)?.[fragmentIndex] ?? NONE;
  }

  describe(writer: number, chunkId: number): ChunkInfo | undefined {
    const row = this.find(writer, chunkId);
    if (row === NONE) return undefined;
    const [page, offset] = [this.get(row, Chunk.PAGE), this.get(row, Chunk.OFFSET)];
    return { writer, chunkId, records: this.recordsOf(row), page, offset };
  }

  /** The live chunks that hold a fragment of a record, in id order. */
  chunksOfRecord(writer: number, record: number): ChunkInfo[] {
    const chunks: ChunkInfo[] = [];
    for (let row = this.rowLimit - 1; row >= 0; row--) {
      if (this.get(row, Chunk.WRITER) !== writer) continue;
      if (record < this.get(row, Chunk.FIRST_RECORD) || record > this.get(row, Chunk.LAST_RECORD)) continue;
      const chunk = this.describe(writer, this.get(row, Chunk.ID));
      if (chunk?.records.includes(record)) chunks.push(chunk);
    }
    return chunks.sort((a, b) => a.chunkId - b.chunkId);
  }

  private recordsOf(row: number): number[] {
    return Array.from({ length: this.get(row, Chunk.COUNT) }, (_, index) => this.recordAt(row, index));
  }
}
