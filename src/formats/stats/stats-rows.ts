/** The rows of Trace Processor's `stats` table. */
import { STAT_FIELDS } from '../../buffers/buffer-stats';
import { InputError } from '../../pipeline/scenario/input-error';
import type { Evidence } from '../diagnosis/evidence';
import { LIMITS } from '../limits';
import { DROP_REASONS, type DropReason } from '../trace/packet-fields';
import { excerpt } from '../wording';
import { parseCounter } from './counter-value';
import { FINAL_FLUSH_FAILED, SERVICE_FIELDS, type ServiceField } from './trace-stats';

export interface StatsRow {
  name: string;
  /** Empty if the row has none. */
  index: string;
  value: string;
  where: () => string;
}

export const ROW_NAME = /\b(?:traced_|ftrace_cpu_|packet_skipped_seq_)\w{1,80}/i;
const NO_VALUE = /^(?:|\[?null\]?|none|nan|n\/a|<na>|-)$/i;
const KERNEL_DELTAS = /^ftrace_cpu_(?:overrun|commit_overrun|dropped_events)_delta$/;
/** The interactive shell cuts every cell to this width. */
const SHELL_COLUMN_WIDTH = 20;

function addToTotals({ totals }: Evidence, name: string, value: number): void {
  const reason = name.replace('traced_buf_data_loss_', '') as DropReason;
  if (name === 'traced_buf_sequence_packet_loss') totals.gaps = (totals.gaps ?? 0) + value;
  else if (name === 'traced_buf_incremental_sequences_dropped')
    totals.unusableWriters = (totals.unusableWriters ?? 0) + value;
  else if (name === 'packet_skipped_seq_needs_incremental_state_invalid') totals.unusablePackets = value;
  else if (Object.hasOwn(DROP_REASONS, reason)) totals.writersByReason = { ...totals.writersByReason, [reason]: value };
}

function addToKernel({ kernel }: Evidence, cpu: number, field: 'lostEvents' | 'flaggedBundles', value: number): void {
  const entry =
    kernel.find((other) => other.cpu === cpu) ?? kernel[kernel.push({ cpu, lostEvents: 0, flaggedBundles: 0 }) - 1];
  entry[field] += value;
}

function addBufferRow(evidence: Evidence, row: StatsRow, name: string, index: number, value: bigint): boolean {
  const isCut = name.length === SHELL_COLUMN_WIDTH;
  const fields = STAT_FIELDS.filter(
    (field) => `traced_buf_${field}`.slice(0, isCut ? name.length : undefined) === name,
  );
  if (fields.length === 0) return false;
  if (fields.length > 1) {
    const problem = `The name "${name}" at ${row.where()} is cut short, and could be ${fields.join(' or ')}`;
    throw new InputError(`${problem}. Run trace_processor with -q to get whole names.`);
  }
  const { buffers } = (evidence.points[0] ??= { buffers: [] });
  // With no idx column, a name that comes again is the next buffer's.
  if (row.index === '') while (buffers[index]?.[fields[0]] !== undefined) index++;
  if (index >= LIMITS.buffers) throw new InputError(`The row at ${row.where()} is beyond ${LIMITS.buffers} buffers.`);
  while (buffers.length <= index) buffers.push({});
  buffers[index][fields[0]] = value;
  return true;
}

/** Adds a row to the evidence. Rows that say nothing about loss are passed over. */
export function addRow(evidence: Evidence, given: StatsRow): void {
  const name = ROW_NAME.exec(given.name)?.[0].toLowerCase();
  if (!name || NO_VALUE.test(given.value)) return;
  const row = NO_VALUE.test(given.index) ? { ...given, index: '' } : given;
  const isWanted = name.startsWith('traced_') || KERNEL_DELTAS.test(name) || /has_data_loss|^packet_skipped/.test(name);
  if (!isWanted) return;
  const index = Number(parseCounter(row.index || '0', `The idx of ${excerpt(name)}`, row.where));
  const exact = parseCounter(row.value, name, row.where);
  if (addBufferRow(evidence, row, name, index, exact)) return;
  const value = Number(exact);
  const serviceField = name.replace('traced_', '') as ServiceField;
  if (Object.hasOwn(SERVICE_FIELDS, serviceField)) evidence.service[serviceField] = value;
  else if (value === 0) return;
  else if (name === 'traced_final_flush_failed') evidence.service.final_flush_outcome = FINAL_FLUSH_FAILED;
  else if (!name.startsWith('ftrace_')) addToTotals(evidence, name, value);
  else if (index < LIMITS.cpus)
    addToKernel(evidence, index, KERNEL_DELTAS.test(name) ? 'lostEvents' : 'flaggedBundles', value);
}
