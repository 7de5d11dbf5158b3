import { toBufferStats, Stat } from '../../buffers/buffer-stats';
import { varintBytes } from '../../buffers/perfetto/varint';
import { formatBytes, formatCountOf } from '../../content/words/format';
import type { PerfettoSettings } from '../../pipeline/perfetto/settings';
import { offeredLoad } from '../../pipeline/scenario/offered-load';
import type { Simulation } from '../../pipeline/run/simulation';
import type { Cause } from '../../pipeline/events/vocabulary';
import { MIB } from '../../units';
import { encodeBufferStats } from '../stats/wire';
import { DROP_REASONS, PacketField, SequenceFlag, SERVICE_SEQUENCE_ID } from '../trace/packet-fields';
import type { PieceWriter } from './piece-writer';
import { message, type Value, writeAll, writeField, writeHead } from './protobuf-writing';
import { asPerfetto, encodeTraceConfig, traceConfigOf } from './trace-config';
import {
  CATEGORY,
  FIRST_PID,
  FIRST_TID,
  NUMBER_ARGUMENT,
  processName,
  SIZE_ARGUMENT,
  SliceNames,
  threadName,
  type TraceEncoder,
} from './trace-encoder';

/** Padding keeps writers' shares and rates true, but is not worth gigabytes. */
const MAX_PADDED_RUN_BYTES = 256 * MIB;
const SERVICE_VERSION = 'Perfetto v58.2 (simulated by Ringscope)';
const DROPPED = 1;
const DROP_BITS_BY_CAUSE: Record<string, number | undefined> = {
  shared_memory_full: DROP_REASONS.smb_full,
  dropped_mid_packet: DROP_REASONS.smb_full,
  writer_killed: DROP_REASONS.writer_abort,
  corrupted: DROP_REASONS.chunk_corrupted,
  patch_lost: DROP_REASONS.reassembly_broken_chain,
};
/** BufferStats count these, and a real trace flags nothing for them at either end of a sequence. */
const COUNTED_CAUSES = ['overwritten', 'discarded'];
const Field = { trackEvent: 11, systemInfo: 45, forTesting: 900 };
const ServiceEvent = { tracingStarted: 2, readCompleted: 4, tracingDisabled: 5 };
const TRACE_STATS_FIELDS = { invalid_packets: 10, flushes_requested: 12, flushes_succeeded: 13, flushes_failed: 14 };
const INSTANT = 3;
/** The tags and lengths around the padding: usually, and with the packet's own at their longest. */
const USUAL_HEAD_BYTES = 5;
const MAX_HEAD_BYTES = 20;
const PADDING_BYTE = 0x2e;
const MAX_RECORD_FIELDS_BYTES = 256;

/** A DebugAnnotation, from its encoded name and an unsigned value. */
function writeAnnotation(bytes: Uint8Array, at: number, name: Uint8Array, value: number): number {
  const start = writeHead(bytes, at, 4, name.length + 1 + varintBytes(value));
  return writeField(bytes, writeAll(bytes, start, name), 3, value);
}

const NUMBER_NAME = message([10, NUMBER_ARGUMENT]);
const SIZE_NAME = message([10, SIZE_ARGUMENT]);

/**
 * Writes a Perfetto trace. Each writer is a sequence and a thread, and each delivered record is one packet:
 *
 *     for_testing (900) { str }      padding up to the record's size; first, so that track_event wins their oneof
 *     timestamp (8)                  when it was written
 *     trusted_packet_sequence_id (10)
 *     previous_packet_dropped (42)   after a gap
 *     sequence_flags (13)            so that Trace Processor skips exactly the unusable ones
 *     track_event (11) { type: instant, category, name, track_uuid, two debug annotations }
 */
export class PftraceEncoder implements TraceEncoder {
  private readonly perfetto: PerfettoSettings | undefined;
  private readonly isPadded: boolean;
  /** Each is the start of a TrackEvent: its type, category and name. */
  private readonly names: SliceNames<Uint8Array>;
  private readonly lastRecords: Float64Array;
  private readonly hasState: Uint8Array;
  /** For each writer, the last record that it lost with no counter to show it, and the drop bits for that. */
  private readonly uncounted = new Map<number, { number: number; bits: number }>();
  private readonly fields = new Uint8Array(MAX_RECORD_FIELDS_BYTES);

  constructor(
    private readonly simulation: Simulation,
    private readonly out: PieceWriter,
  ) {
    const { scenario, roster } = simulation;
    const perfettoScenario = asPerfetto(scenario);
    this.perfetto = perfettoScenario?.buffer;
    this.isPadded = offeredLoad(scenario).bytes <= MAX_PADDED_RUN_BYTES;
    this.names = new SliceNames(simulation, (name) => message([9, INSTANT], [22, CATEGORY], [23, name]));
    this.lastRecords = new Float64Array(roster.writers.length);
    this.hasState = new Uint8Array(roster.writers.length);
    if (perfettoScenario) {
      // Without a version, Trace Processor assumes an old service and faults a file with no flush period.
      this.servicePacket([Field.systemInfo, message([4, SERVICE_VERSION])]);
      this.servicePacket([PacketField.traceConfig, encodeTraceConfig(traceConfigOf(perfettoScenario, 1))]);
    }
    this.serviceEvent(ServiceEvent.tracingStarted, 0);
    for (const process of new Set(roster.writers.map((writer) => writer.process))) {
      const pid = FIRST_PID + process;
      const descriptor = message([1, pid], [3, message([1, pid], [6, processName(process)])]);
      this.servicePacket([PacketField.trackDescriptor, descriptor]);
    }
  }

  onDelivered(writer: number, number: number, sizeBytes: number, producedNs: number, isUsable: boolean): void {
    const { fields, hasState } = this;
    let dropBits = this.dropBitsBefore(writer, number);
    if (this.lastRecords[writer] === 0) {
      // Readers ignore a flag on a sequence's first packet, so a loss that nothing else shows waits for the second.
      const isCounted = !this.uncounted.has(writer);
      this.describeWriter(writer, isCounted ? dropBits : 0);
      if (isCounted) dropBits = 0;
    }
    this.lastRecords[writer] = number;
    if (!isUsable && hasState[writer]) dropBits |= DROPPED;
    if (dropBits !== 0) hasState[writer] = 0;
    let flags = isUsable ? 0 : SequenceFlag.needsState;
    if (isUsable && this.perfetto?.incrementalState) {
      flags = SequenceFlag.needsState | (hasState[writer] ? 0 : SequenceFlag.stateCleared);
      hasState[writer] = 1;
    }

    let at = writeField(fields, 0, PacketField.timestamp, producedNs);
    at = writeField(fields, at, PacketField.sequenceId, sequenceOf(writer));
    if (dropBits !== 0) at = writeField(fields, at, PacketField.previousPacketDropped, dropBits);
    if (flags !== 0) at = writeField(fields, at, PacketField.sequenceFlags, flags);
    // The event is always under 128 bytes, so its length takes one.
    const eventStart = writeHead(fields, at, Field.trackEvent, 0);
    at = writeField(fields, writeAll(fields, eventStart, this.names.of(writer, number)), 11, FIRST_TID + writer);
    at = writeAnnotation(fields, writeAnnotation(fields, at, NUMBER_NAME, number), SIZE_NAME, sizeBytes);
    fields[eventStart - 1] = at - eventStart;
    this.writeRecord(at, this.isPadded ? sizeBytes - at - USUAL_HEAD_BYTES : 0);
  }

  onLost(writer: number, number: number, cause: Cause): void {
    if (cause.intended || COUNTED_CAUSES.includes(cause.name)) return;
    const last = this.uncounted.get(writer) ?? { number, bits: 0 };
    if (number >= last.number)
      this.uncounted.set(writer, Object.assign(last, { number, bits: this.dropBitsOf(cause) }));
  }

  /** A stats packet has no time of its own, and takes that of the event before it. */
  tick(): void {
    const { adapter, definition, clock, roster, ledger } = this.simulation;
    adapter.syncCounters?.();
    const buffers = adapter.stats.map((counters) => [1, encodeBufferStats(toBufferStats(counters))] as const);
    const counters = Object.entries(this.perfetto ? TRACE_STATS_FIELDS : {}).map(
      ([name, field]) => [field, adapter.counters[definition.counters.indexOf(name)]] as const,
    );
    // Trace Processor counts a sequence's gaps only if it is told the sequence's buffer.
    const processes = [...new Set(roster.writers.map(({ process }) => process))].sort((a, b) => a - b);
    const writers = (this.simulation.isEnded ? roster.writers : []).map(({ group, process }, writer) => {
      const own = buffers.length === processes.length ? processes.indexOf(process) : 0;
      const buffer = this.perfetto ? (this.perfetto.targetBuffers[group] ?? 0) : own;
      return [18, message([1, sequenceOf(writer)], [4, buffer])] as const;
    });
    const awaitsTrigger = ledger.flight !== undefined && ledger.delivered === 0;
    if (!awaitsTrigger) this.serviceEvent(ServiceEvent.readCompleted, clock.nowNs);
    this.servicePacket([PacketField.traceStats, message(...buffers, [7, buffers.length], ...counters, ...writers)]);
  }

  finish(): string[] {
    const { durationNs, ledger } = this.simulation;
    this.flagLostEnds();
    this.serviceEvent(ServiceEvent.tracingDisabled, durationNs);
    this.tick();
    return [
      ledger.unusable > 0 &&
        `Viewers skip ${formatCountOf(ledger.unusable, 'more record')}, delivered but unusable for lack of incremental state.`,
      ledger.flight !== undefined &&
        !this.perfetto &&
        'The trace has no config to say that it waited for a trigger, so readers may take its overwriting for loss.',
      !this.isPadded &&
        `The workload is over ${formatBytes(MAX_PADDED_RUN_BYTES)}, so packets are not padded to their records’ sizes.`,
    ].filter((note) => note !== false);
  }

  /** No record follows a loss at the end to carry its flag, so an empty packet does. */
  private flagLostEnds(): void {
    for (const [writer, { number, bits }] of this.uncounted) {
      if (number <= this.lastRecords[writer]) continue;
      if (this.lastRecords[writer] === 0) this.describeWriter(writer, 0);
      this.packet([PacketField.sequenceId, sequenceOf(writer)], [PacketField.previousPacketDropped, bits]);
    }
  }

  /** A V1 ring sets a bare flag when nothing is lost too, so there a loss that no counter shows needs a reason. */
  private dropBitsOf({ name }: Cause): number {
    const looksLikeV1 = !Number.isNaN(this.simulation.adapter.stats[0][Stat.chunks_overwritten]);
    const needsReason = looksLikeV1 && !COUNTED_CAUSES.includes(name);
    return DROPPED | (DROP_BITS_BY_CAUSE[name] ?? (needsReason ? DROP_REASONS.read_gap : 0));
  }

  /** What was dropped on purpose leaves no gap, but what a flight recorder overwrote does. */
  private dropBitsBefore(writer: number, number: number): number {
    const { ledger } = this.simulation;
    let bits = 0;
    for (let skipped = this.lastRecords[writer] + 1; skipped < number; skipped++) {
      const fate = ledger.fateOf(writer, skipped);
      if (typeof fate === 'object')
        bits |= (ledger.flight?.leavesGap(fate) ?? !fate.intended) ? this.dropBitsOf(fate) : 0;
      else if (fate !== 'unknown' || ledger.lostByAccident > 0) bits |= DROPPED;
    }
    return bits;
  }

  private describeWriter(writer: number, dropBits: number): void {
    const pid = FIRST_PID + this.simulation.roster.writers[writer].process;
    const tid = FIRST_TID + writer;
    const thread = message([1, pid], [2, tid], [5, threadName(this.simulation, writer)]);
    this.packet(
      [PacketField.sequenceId, sequenceOf(writer)],
      dropBits === 0 ? [PacketField.firstOnSequence, 1] : [PacketField.previousPacketDropped, dropBits],
      [PacketField.trackDescriptor, message([1, tid], [4, thread])],
    );
  }

  private writeRecord(fieldsBytes: number, textBytes: number): void {
    const { out } = this;
    const { bytes } = out;
    const at = out.reserve(MAX_HEAD_BYTES);
    if (textBytes > 0) {
      const bodyBytes = 1 + varintBytes(textBytes) + textBytes;
      const start = writeHead(bytes, at, 1, 2 + varintBytes(bodyBytes) + bodyBytes + fieldsBytes);
      out.at = writeHead(bytes, writeHead(bytes, start, Field.forTesting, bodyBytes), 1, textBytes);
      out.fill(PADDING_BYTE, textBytes);
    } else {
      out.at = writeHead(bytes, at, 1, fieldsBytes);
    }
    out.at = writeAll(bytes, out.reserve(fieldsBytes), this.fields, fieldsBytes);
  }

  private serviceEvent(event: number, atNs: number): void {
    // Readers take a time of 0 for none.
    this.servicePacket([PacketField.timestamp, Math.max(1, atNs)], [PacketField.serviceEvent, message([event, 1])]);
  }

  private servicePacket(...fields: (readonly [number, Value])[]): void {
    this.packet([PacketField.sequenceId, SERVICE_SEQUENCE_ID], ...fields);
  }

  private packet(...fields: (readonly [number, Value])[]): void {
    this.out.append(message([1, message(...fields)]));
  }
}

function sequenceOf(writer: number): number {
  return SERVICE_SEQUENCE_ID + 1 + writer;
}
