import { FieldScanner, WireType } from '../../buffers/field-scanner';
import { LIMITS } from '../limits';
import type { LossRow } from '../stats/row-names';

const Perf = { cpu: 1, recordsLost: 17, skippedReason: 18 };
const SKIP_ROWS: Record<number, string | undefined> = {
  1: 'perf_samples_skipped',
  2: 'perf_samples_skipped',
  3: 'perf_samples_skipped_dataloss',
};
const Heap = { processDumps: 5, pid: 1 };
const HEAP_ROWS: Record<number, string | undefined> = {
  7: 'heapprofd_buffer_overran',
  8: 'heapprofd_buffer_corrupted',
  10: 'heapprofd_hit_guardrail',
  14: 'heapprofd_client_error',
};

/** Follows what perf and heapprofd say that they lost, as the rows that Trace Processor would make of it. */
export class ProfilerLosses {
  private readonly rows = new Map<string, LossRow>();
  private readonly outer = new FieldScanner();
  private readonly inner = new FieldScanner();

  readPerfSample(sample: FieldScanner): void {
    let [cpu, lost] = [0, 0];
    for (const fields = this.outer.enter(sample); fields.next();) {
      if (fields.isVarint(Perf.cpu)) cpu = fields.value;
      else if (fields.isVarint(Perf.recordsLost)) lost = fields.value;
      else if (fields.isVarint(Perf.skippedReason)) this.add(SKIP_ROWS[fields.value], undefined, 1);
    }
    if (lost > 0) this.add('perf_cpu_lost_records', cpu, lost);
  }

  readHeapProfile(profile: FieldScanner): void {
    const { outer, inner } = this;
    for (outer.enter(profile); outer.seek(Heap.processDumps, WireType.delimited);) {
      const pid = inner.enter(outer).seek(Heap.pid, WireType.varint) ? inner.value : undefined;
      for (inner.enter(outer); inner.next();) {
        if (inner.wireType === WireType.varint && inner.value !== 0) this.add(HEAP_ROWS[inner.field], pid, 1);
      }
    }
  }

  summarise(): LossRow[] {
    return [...this.rows.values()];
  }

  private add(name: string | undefined, index: number | undefined, value: number): void {
    if (name === undefined) return;
    const key = this.rows.size < LIMITS.cpus ? `${name} ${index}` : name;
    this.rows.set(key, { name, index, value: value + (this.rows.get(key)?.value ?? 0) });
  }
}
