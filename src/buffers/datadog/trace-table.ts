/** What is known of a trace. The last four fields are the caller's: the model only carries them. */
export const TraceField = Object.freeze({
  sizeBytes: 0,
  spanCount: 1,
  priority: 2,
  forceKeep: 3,
  idHigh32: 4,
  idLow32: 5,
  thread: 6,
  sequence: 7,
  finishedAtNs: 8,
  verdict: 9,
});

const FIELD_COUNT = Object.keys(TraceField).length;

/** The traces on their way, each known by its row number. Rows are reused, so a passing trace allocates nothing. */
export class TraceTable {
  private cells = new Float64Array(64 * FIELD_COUNT);
  private rowCount = 0;
  private readonly freeRows: number[] = [];

  /** A row of zeros. */
  allocate(): number {
    const trace = this.freeRows.pop() ?? this.rowCount++;
    if (this.rowCount * FIELD_COUNT > this.cells.length) {
      const grown = new Float64Array(this.cells.length * 2);
      grown.set(this.cells);
      this.cells = grown;
    }
    this.cells.fill(0, trace * FIELD_COUNT, (trace + 1) * FIELD_COUNT);
    return trace;
  }

  release(trace: number): void {
    this.freeRows.push(trace);
  }

  get(trace: number, field: number): number {
    return this.cells[trace * FIELD_COUNT + field];
  }

  set(trace: number, field: number, value: number): void {
    this.cells[trace * FIELD_COUNT + field] = value;
  }
}

/** The low 64 bits of a trace id in decimal, as upstream prints them. */
export function formatTraceId(idHigh32: number, idLow32: number): string {
  return ((BigInt(idHigh32) << 32n) | BigInt(idLow32)).toString();
}
