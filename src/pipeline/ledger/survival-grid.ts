import type { Roster } from '../stages/roster';

export const BUCKET_COUNT = 120;

/** What a cell counts. The example is its first record lost by accident or, failing that, on purpose. */
export const Cell = { produced: 0, delivered: 1, unusable: 2, lost: 3, shed: 4, exampleWriter: 5, exampleRecord: 6 };
export const CELL_LENGTH = 7;

/** What became of records, by when they were written: a row for each band of writers, a column for each time bucket. */
export class SurvivalGrid {
  readonly cells: Float64Array;
  private readonly rowStarts: Int32Array;
  private readonly bucketsPerNs: number;

  constructor(roster: Roster, durationNs: number) {
    this.cells = new Float64Array(roster.rows.length * BUCKET_COUNT * CELL_LENGTH);
    this.rowStarts = Int32Array.from(roster.writers, ({ row }) => row * BUCKET_COUNT * CELL_LENGTH);
    this.bucketsPerNs = BUCKET_COUNT / durationNs;
  }

  bucketOf(atNs: number): number {
    return Math.min(BUCKET_COUNT - 1, Math.floor(atNs * this.bucketsPerNs));
  }

  count(writer: number, bucket: number, field: number): void {
    this.cells[this.rowStarts[writer] + bucket * CELL_LENGTH + field]++;
  }

  countLoss(writer: number, number: number, bucket: number, isIntended: boolean): void {
    const { cells } = this;
    const at = this.rowStarts[writer] + bucket * CELL_LENGTH;
    if (cells[at + Cell.lost] === 0 && (!isIntended || cells[at + Cell.shed] === 0)) {
      cells[at + Cell.exampleWriter] = writer;
      cells[at + Cell.exampleRecord] = number;
    }
    cells[at + (isIntended ? Cell.shed : Cell.lost)]++;
  }
}
