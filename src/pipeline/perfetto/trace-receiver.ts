import { type CentralBuffer, type PacketView, RecordView } from '../../buffers/perfetto/central/central-buffer';
import { PacketFate } from '../../buffers/perfetto/session-listener';
import { NONE } from '../events/vocabulary';
import { PERFETTO_CAUSES as Causes, PERFETTO_EVENTS as Events } from './vocabulary';
import { PacketDecoder, SequenceFlag } from './record-packet';
import type { SessionContext } from './session-context';

/** Trace Processor's view of a sequence's incremental state. */
const StateView = { UNSEEN: 0, VALID: 1, LOST: 2 } as const;

/** Decodes and checks the packets that a read brings out, and hands their records to the link. */
export class TraceReceiver {
  /** A `StateView` for each writer. */
  readonly stateViews: Uint8Array;
  /** Where the read has got to: the ring record in which the latest packet began. */
  readonly lastRead = { buffer: 0, offset: NONE };
  private readonly decoder = new PacketDecoder();
  /** Packets of one writer that have been read but not yet reported. */
  private readonly run = { writer: 0, chunkId: 0, first: 0, last: 0, count: 0 };

  constructor(private readonly context: SessionContext) {
    this.stateViews = new Uint8Array(context.config.writers.length);
  }

  receive(writer: number, packet: PacketView, fate: PacketFate, buffer: CentralBuffer): void {
    const { decoder, run } = this;
    const { host } = this.context;
    const isIntact = fate !== PacketFate.INVALID && decoder.decode(writer, packet);
    if (fate === PacketFate.SENT) host.verified(isIntact);
    if (!isIntact) return this.garbled(writer, packet, fate, buffer);
    const { number } = decoder;
    if (fate === PacketFate.OVER_FILE_LIMIT)
      return void host.ledger.lose(writer, number, number, Causes.over_file_limit);
    if (writer !== run.writer) this.reportRun();
    if (run.count++ === 0) {
      run.writer = writer;
      run.chunkId = packet.firstChunkId;
      run.first = number;
      this.lastRead.buffer = this.context.config.writers[writer].buffer;
    }
    run.last = number;
    this.lastRead.offset = packet.recordOffset;
    const isUsable = decoder.sequenceFlags === 0 || this.followState(writer, packet);
    host.deliver(writer, number, packet.length, decoder.atNs, isUsable);
  }

  reportRun(): void {
    const { writer, chunkId, first, last, count } = this.run;
    if (count > 0) this.context.emitForRecords(Events.packets_read, writer, first, last, chunkId, count);
    this.run.count = 0;
  }

  /** State is invalid at first and after any reported drop, until a packet says that it starts afresh. */
  private followState(writer: number, packet: PacketView): boolean {
    const { sequenceFlags, writerDropped, number } = this.decoder;
    const before = this.stateViews[writer];
    const isValid =
      (sequenceFlags & SequenceFlag.STATE_CLEARED) !== 0 ||
      (before === StateView.VALID && packet.previousPacketDropped === 0 && writerDropped === 0);
    this.stateViews[writer] = isValid ? StateView.VALID : StateView.LOST;
    if (isValid === (before === StateView.LOST)) {
      this.context.host.reporter.emit(isValid ? Events.state_restored : Events.state_lost, writer, number, number);
    }
    return isValid;
  }

  /** The bytes cannot say which record they were, so the fragments that made them up do. */
  private garbled(writer: number, packet: PacketView, fate: PacketFate, buffer: CentralBuffer): void {
    const { context } = this;
    const { accounts, chunks } = context;
    const cause = accounts.misjoinCause(writer);
    const row = chunks.find(writer, packet.firstChunkId);
    const record = chunks.recordAt(row, packet.fragmentIndex);
    const passedValidation = Number(fate !== PacketFate.INVALID);
    context.emitForRecords(Events.packet_garbled, writer, record, record, packet.firstChunkId, passedValidation);
    accounts.fragmentsGone(row, packet.fragmentIndex, 1, cause);
    const view = new RecordView();
    for (let chunkId = packet.firstChunkId + 1; chunkId <= packet.lastChunkId; chunkId++) {
      const offset = buffer.findChunk(packet.sequence, chunkId);
      if (offset < 0 || !buffer.readRecord(offset, view)) continue;
      accounts.fragmentsGone(chunks.find(writer, chunkId), 0, view.taken, cause);
    }
  }
}
