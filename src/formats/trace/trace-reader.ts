import { formatCount } from '../../content/words/format';
import { FieldScanner, WireType } from '../../buffers/field-scanner';
import { LIMITS } from '../limits';
import { type Codec, Decompressor } from '../stream/decompressor';
import type { ExpansionBudget } from '../stream/expansion-budget';
import { StopReading } from '../stream/sink';
import { BOOT_CLOCK, TraceClocks } from './clocks';
import { KernelLosses } from './kernel-losses';
import { noteTrack, TraceNames } from './names';
import { Packet, Part } from './packet';
import { PacketField, SequenceFlag, SERVICE_SEQUENCE_ID, SOURCE_BY_FIELD } from './packet-fields';
import { PacketFramer, type PacketListener } from './packet-framer';
import { ProfilerLosses } from './profiler-losses';
import { Sequence, SequenceDetail } from './sequence';
import { ServiceLog } from './service-log';
import { StateSampler, WriterState } from './state-use';
import { TrackEvents } from './track-events';

/** A writer shows what kind it is in its first few packets. */
const PACKETS_SEARCHED = 16;
const Defaults = { trackEvent: 11, trackUuid: 11 };

/** Gathers all that the diagnosis needs from a Perfetto trace in one pass, keeping totals and no packets. */
export class TraceReader implements PacketListener {
  readonly input = new PacketFramer(this);
  readonly sequences = new Map<number, Sequence>();
  /** Stands in for the sequence of packets that name none. */
  readonly unsequenced = new Sequence(0, new SequenceDetail());
  readonly service = new ServiceLog();
  readonly kernel = new KernelLosses();
  readonly profilers = new ProfilerLosses();
  readonly names = new TraceNames();
  readonly events = new TrackEvents();
  readonly packetCodecs = new Set<Codec>();
  packets = 0;
  flaggedPackets = 0;
  private readonly current = new Packet();
  private readonly clocks = new TraceClocks();
  private readonly sampler = new StateSampler();
  private readonly outer = new FieldScanner();
  private readonly middle = new FieldScanner();
  private lastSequence?: Sequence;

  constructor(private readonly budget: ExpansionBudget) {}

  packet(bytes: Uint8Array, start: number, end: number, depth: number): void {
    const packet = this.current;
    packet.read(bytes, start, end);
    if (packet.parts & (Part.compressedPackets | Part.zstdCompressedPackets)) {
      return this.unpack(bytes, start, end, depth);
    }
    if (packet.parts & (Part.traceConfig | Part.traceStats)) this.readServiceMessages(bytes, start, end);
    const sequence = this.sequenceOf(packet.sequenceId);
    this.packets++;
    if (packet.dropBits !== 0) {
      this.flaggedPackets++;
      sequence.noteDrop(packet.dropBits, packet.isWritersFirst, this.packets);
    }
    const hadState = sequence.hasState;
    if (packet.flags & SequenceFlag.stateCleared) {
      sequence.hasState = true;
      sequence.events.forget();
    }
    if (sequence.packets < PACKETS_SEARCHED) this.identify(sequence, bytes, start, end);
    const atNs = packet.parts === 0 ? this.timeOf(sequence) : this.readParts(sequence, bytes, start, end);
    const needsState = (packet.flags & SequenceFlag.needsState) !== 0;
    if (packet.eventEnd > 0) this.events.readEvent(sequence.events, bytes, packet, sequence.hasState || !needsState);
    sequence.notePacket(packet.writtenBytes, atNs, needsState);
    const state = sequence.hasState && sequence.detail && (sequence.detail.state ??= new WriterState());
    if (state && state.isWhole && this.sampler.wants(state)) {
      const clearsState = (packet.flags & SequenceFlag.stateCleared) !== 0;
      const facts = { writtenBytes: packet.writtenBytes, clearsState, followsLoss: !hadState, atNs: sequence.lastNs };
      this.sampler.sample(state, facts, bytes, start, end);
    }
  }

  private sequenceOf(id: number): Sequence {
    if (id === this.lastSequence?.id) return this.lastSequence;
    if (id < 0) return this.unsequenced;
    let sequence = this.sequences.get(id);
    if (!sequence) {
      const { size } = this.sequences;
      if (size >= LIMITS.sequences) throw new StopReading('limit', `the trace has over ${formatCount(size)} sequences`);
      sequence = new Sequence(id, size < LIMITS.detailedSequences ? new SequenceDetail() : undefined);
      this.sequences.set(id, sequence);
    }
    return (this.lastSequence = sequence);
  }

  /** NaN if the packet has no timestamp, or one that may be relative to state that is lost. */
  private timeOf(sequence: Sequence): number {
    const { timestamp, clockId, flags } = this.current;
    if (timestamp < 0 || (flags & SequenceFlag.needsState && !sequence.hasState)) return NaN;
    return this.clocks.toBootNs(clockId || sequence.defaultClockId, timestamp, sequence.detail?.clocks);
  }

  /** Reads the nested messages of interest, and returns the packet's time. */
  private readParts(sequence: Sequence, bytes: Uint8Array, start: number, end: number): number {
    const { outer, names } = this;
    const { identity } = sequence;
    let contentNs = NaN;
    for (outer.reset(bytes, start, end); outer.next();) {
      if (outer.wireType !== WireType.delimited) continue;
      if (outer.field === PacketField.ftraceEvents) contentNs = this.kernel.readBundle(bytes, outer.start, outer.at);
      else if (outer.field === PacketField.ftraceStats) this.kernel.readStats(bytes, outer.start, outer.at);
      else if (outer.field === PacketField.internedData) this.events.readInterned(sequence.events, outer);
      else if (outer.field === PacketField.trackDescriptor) names.readTrack(identity, outer);
      else if (outer.field === PacketField.threadDescriptor) names.readThread(identity, outer);
      else if (outer.field === PacketField.processDescriptor) names.readProcess(identity, outer);
      else if (outer.field === PacketField.processTree) names.readProcessTree(outer);
      else if (outer.field === PacketField.perfSample) this.profilers.readPerfSample(outer);
      else if (outer.field === PacketField.profilePacket) this.profilers.readHeapProfile(outer);
      else if (outer.field === PacketField.packetDefaults) this.readDefaults(sequence);
      else if (outer.field === PacketField.clockSnapshot) {
        contentNs = this.clocks.define(bytes, outer.start, outer.at, sequence.detail?.clocks);
      }
    }
    const atNs = Number.isNaN(contentNs) ? this.timeOf(sequence) : contentNs;
    if (this.current.parts & Part.serviceEvent) {
      outer.reset(bytes, start, end).seek(PacketField.serviceEvent, WireType.delimited);
      this.service.readEvent(bytes, outer.start, outer.at, atNs);
    }
    return atNs;
  }

  private readServiceMessages(bytes: Uint8Array, start: number, end: number): void {
    for (const fields = this.outer.reset(bytes, start, end); fields.next();) {
      if (fields.isDelimited(PacketField.traceConfig)) this.service.readConfig(fields.payload());
      else if (fields.isDelimited(PacketField.traceStats)) this.service.readStats(fields.payload());
    }
  }

  private identify(sequence: Sequence, bytes: Uint8Array, start: number, end: number): void {
    sequence.pid ||= this.current.pid;
    if (this.current.eventEnd > 0) noteTrack(sequence.identity, this.events.trackOf(bytes, this.current));
    if (sequence.source || sequence.id === SERVICE_SEQUENCE_ID) return;
    for (const fields = this.outer.reset(bytes, start, end); fields.next();) {
      sequence.source ??= SOURCE_BY_FIELD.get(fields.field);
    }
  }

  private readDefaults(sequence: Sequence): void {
    const { outer, middle } = this;
    const hasClock = middle.enter(outer).seek(PacketField.timestampClockId, WireType.varint);
    sequence.defaultClockId = hasClock ? middle.value : BOOT_CLOCK;
    const hasEventDefaults = middle.enter(outer).seek(Defaults.trackEvent, WireType.delimited);
    if (hasEventDefaults && middle.enter(middle).seek(Defaults.trackUuid, WireType.varint))
      sequence.identity.defaultTrack = middle.exactValue();
  }

  private unpack(bytes: Uint8Array, start: number, end: number, depth: number): void {
    if (depth >= LIMITS.compressionDepth) {
      throw new StopReading('limit', `compressed packets are nested more than ${depth} deep`);
    }
    // The packets inside come back through `packet`, so this needs a scanner that they do not share.
    for (const fields = new FieldScanner().reset(bytes, start, end); fields.next();) {
      const isZlib = fields.isDelimited(PacketField.compressedPackets);
      if (!isZlib && !fields.isDelimited(PacketField.zstdCompressedPackets)) continue;
      const codec = isZlib ? 'zlib' : 'zstd';
      this.packetCodecs.add(codec);
      if (fields.value === 0) continue;
      const decompressor = new Decompressor(codec, new PacketFramer(this, depth + 1), this.budget);
      try {
        decompressor.push(fields.payload());
        decompressor.end();
      } catch (error) {
        if (!(error instanceof StopReading) || error.reason === 'limit' || depth > 0) throw error;
        throw new StopReading('damaged', `inside the compressed packet there, ${error.message}`);
      }
    }
  }
}
