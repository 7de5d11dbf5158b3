import { STAT_FIELDS, type StatField } from '../../buffers/buffer-stats';
import { formatCount } from '../../content/words/format';
import { InputError } from '../../pipeline/scenario/input-error';
import type { Evidence } from '../diagnosis/evidence';
import { LIMITS } from '../limits';
import type { CpuLoss } from '../trace/kernel-losses';
import { DROP_REASONS, type DropReason } from '../trace/packet-fields';
import { excerpt, list } from '../wording';
import { parseCounter } from './counter-value';
import {
  candidatesFor,
  isImportError,
  KERNEL_COUNTER,
  KNOWN_ROWS,
  type LossRow,
  MOST_NAMED_ROWS,
  type RowSeverity,
} from './row-names';
import { FINAL_FLUSH_FAILED, SERVICE_FIELDS, type ServiceField } from './trace-stats';

export interface StatsRow {
  name: string;
  /** Empty if the row has none. */
  index: string;
  value: string;
  severity?: RowSeverity;
  where: () => string;
}

const NO_VALUE = /^(?:|\[?null\]?|none|nan|n\/a|<na>|-)$/i;
const ZERO = /^0+(?:[.,]0+)?(?:e\+?0+)?$/i;
const BUFFER_PREFIX = 'traced_buf_';
/** Rows that a cut name may stand for without leaving the question of loss open. */
const NO_SIGN_OF_LOSS = /^traced_buf_(?:chunks_(?:read|re[lw]|comm)|padding|readaheads)|^traced_(?:flushes_req|clone)/;
const MOST_ROWS_KEPT = 4096;

function describe({ name, value, where }: StatsRow, candidates: readonly string[]): string {
  const doubt = candidates.length > 0 ? `, which is cut short, and could be ${list(candidates, 3, 'or')}` : '';
  return `${excerpt(name, 80)} (${excerpt(value, 24)} at ${where()}${doubt})`;
}

/** Gathers the rows of Trace Processor's `stats` table into evidence. Every row is read, known to be harmless, or named. */
export class RowReader {
  /** How many were understood. */
  count = 0;
  readonly rows: LossRow[] = [];
  /** Each says what was not understood, and where. */
  readonly unknown: string[] = [];
  /** The first row whose name is cut short, but harmless whichever it is. */
  readonly passedOver: string[] = [];
  private readonly kernel = new Map<number, Record<string, number | undefined>>();
  private readonly nextIndex = new Map<string, number>();

  constructor(private readonly evidence: Evidence) {}

  add(row: StatsRow): void {
    const given = row.name.toLowerCase().slice(0, 200);
    const candidates = candidatesFor(given);
    const isBufferRow = given.startsWith(BUFFER_PREFIX);
    if (candidates.length === 1 && KNOWN_ROWS.get(candidates[0]) === 'read') return this.read(candidates[0], row);
    const isHarmless = (name: string): boolean => KNOWN_ROWS.get(name) === 'info' || NO_SIGN_OF_LOSS.test(name);
    if (row.severity !== 'data_loss' && candidates.length > 0 && candidates.every(isHarmless)) {
      if (candidates.length === 1) this.count++;
      else this.passedOver[0] ??= describe(row, candidates);
      return;
    }
    const known = candidates.length === 1 ? (KNOWN_ROWS.get(candidates[0]) as RowSeverity) : undefined;
    const severity =
      (known === 'data_loss' ? known : row.severity) ??
      known ??
      (candidates.length === 0 && isImportError(given) ? 'error' : undefined);
    const isZero = ZERO.test(row.value.trim()) || NO_VALUE.test(row.value);
    // Overwriting and discarding are only `info`, so that severity does not clear a buffer's row.
    if (isBufferRow && candidates.length === 0 && severity !== 'data_loss')
      return this.noteUnknown(() => describe(row, []));
    if (!isZero && (severity === undefined || (severity !== 'data_loss' && candidates.length > 1)))
      return this.noteUnknown(() => describe(row, candidates));
    this.count++;
    if (isZero || severity === 'info') return;
    const name = known ? candidates[0] : excerpt(given, 80);
    this.keep({ name, index: this.indexOf(row), value: Number(parseCounter(row.value, name, row.where)), severity });
  }

  /** The kernel's counters can outlive a recording, so the start's is taken from the end's. */
  kernelLosses(): CpuLoss[] {
    const losses = Array.from(this.kernel, ([cpu, counters]) => {
      const kinds = ['overrun', 'commit_overrun', 'dropped_events'].map((kind) => {
        const [begin, end = 0, delta] = ['begin', 'end', 'delta'].map((phase) => counters[`${kind}_${phase}`]);
        return { lost: delta ?? Math.max(end - (begin ?? 0), 0), isBound: end > 0 && (delta ?? begin) === undefined };
      });
      const lostEvents = kinds.reduce((sum, { lost }) => sum + lost, 0);
      const isUpperBound = kinds.some(({ isBound }) => isBound);
      return { cpu, lostEvents, flaggedBundles: counters.has_data_loss ?? 0, ...(isUpperBound && { isUpperBound }) };
    });
    return losses
      .filter(({ lostEvents, flaggedBundles }) => lostEvents + flaggedBundles > 0)
      .sort((a, b) => a.cpu - b.cpu);
  }

  /** Only the first few are shown, and finding a line is slow. */
  noteUnknown(describe: () => string): void {
    if (this.unknown.length < MOST_ROWS_KEPT)
      this.unknown.push(this.unknown.length < MOST_NAMED_ROWS ? describe() : '');
  }

  private keep(row: LossRow): void {
    if (this.rows.length < MOST_ROWS_KEPT || row.severity !== 'error') this.rows.push(row);
  }

  private indexOf({ name, index, where }: StatsRow): number | undefined {
    return NO_VALUE.test(index) ? undefined : Number(parseCounter(index, `The idx of ${excerpt(name)}`, where));
  }

  private read(name: string, row: StatsRow): void {
    if (NO_VALUE.test(row.value)) return;
    this.count++;
    const given = this.indexOf(row);
    // With no idx column, a name that comes again is the next buffer's or CPU's.
    const index = given ?? this.nextIndex.get(name) ?? 0;
    this.nextIndex.set(name, index + 1);
    const exact = parseCounter(row.value, name, row.where);
    const value = Number(exact);
    const [field, serviceField] = [name.slice(BUFFER_PREFIX.length) as StatField, name.slice(7) as ServiceField];
    const isOfBuffer = name.startsWith(BUFFER_PREFIX) || name.startsWith('long_trace_');
    const most = isOfBuffer ? LIMITS.buffers : name.startsWith('ftrace_') ? LIMITS.cpus : Infinity;
    if (index >= most)
      throw new InputError(`The row at ${row.where()} is beyond ${most} ${isOfBuffer ? 'buffers' : 'CPUs'}.`);
    if (name.startsWith(BUFFER_PREFIX) && STAT_FIELDS.includes(field)) {
      const { buffers } = (this.evidence.points[0] ??= { buffers: [] });
      while (buffers.length <= index) buffers.push({});
      const earlier = buffers[index][field];
      // Rows of two traces in one paste would hide each other.
      if (earlier !== undefined && earlier !== exact)
        throw new InputError(
          `${name} of buffer ${index} comes again at ${row.where()}, after a value of ${formatCount(Number(earlier))}. Paste one trace's rows at a time.`,
        );
      buffers[index][field] = exact;
    } else if (KERNEL_COUNTER.test(name) || name === 'ftrace_cpu_has_data_loss') {
      this.kernel.set(index, { ...this.kernel.get(index), [name.slice('ftrace_cpu_'.length)]: value });
    } else if (Object.hasOwn(SERVICE_FIELDS, serviceField)) this.evidence.service[serviceField] = value;
    else if (value > 0) this.readSign(name, given, value);
  }

  private readSign(name: string, index: number | undefined, value: number): void {
    const { totals, service } = this.evidence;
    const reason = name.replace('traced_buf_data_loss_', '') as DropReason;
    if (name === 'traced_final_flush_failed') service.final_flush_outcome = FINAL_FLUSH_FAILED;
    else if (name.startsWith('traced_clone_')) this.evidence.isSnapshot = true;
    else if (name === 'traced_buf_sequence_packet_loss') totals.gaps = (totals.gaps ?? 0) + value;
    else if (name.endsWith('sequences_dropped')) totals.unusableWriters = (totals.unusableWriters ?? 0) + value;
    else if (/^(?:packet|tokenizer)_skipped/.test(name))
      totals.unusablePackets = Math.max(totals.unusablePackets ?? 0, value);
    else if (Object.hasOwn(DROP_REASONS, reason))
      totals.writersByReason = { ...totals.writersByReason, [reason]: value };
    else this.keep({ name, index, value });
  }
}
