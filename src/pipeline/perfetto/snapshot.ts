import type { CentralBuffer, PacketView } from '../../buffers/perfetto/central/central-buffer';
import type { Producer } from '../../buffers/perfetto/producer';
import { PacketFate, type ReadListener } from '../../buffers/perfetto/session-listener';
import { SessionReader } from '../../buffers/perfetto/session-reader';
import type { Actor } from '../run/clock';
import { PERFETTO_EVENTS as Events } from './vocabulary';
import { PacketDecoder } from './record-packet';
import type { SessionContext } from './session-context';
import { TraceReceiver } from './trace-receiver';

/** What a read of a clone gave. The session loses nothing by it. */
export interface Snapshot {
  atNs: number;
  packetCount: number;
  sizeBytes: number;
  /** By writer: how many of its records are there, and the first and last of them. */
  writers: Map<number, { count: number; firstRecord: number; lastRecord: number }>;
}

/**
 * Reads a clone to its end within the present beat, a chunk at a time, and leaves the result with its owner. A clone
 * that a trigger made is the session's output. Any other is only looked at, and the ledger is not told.
 */
export class SnapshotReading implements ReadListener, Actor {
  private readonly snapshot: Snapshot;
  private readonly decoder = new PacketDecoder();
  private readonly reader: SessionReader;
  private readonly receiver: TraceReceiver | undefined;

  constructor(
    private readonly owner: { lastSnapshot: Snapshot | undefined },
    private readonly context: SessionContext,
    private readonly clone: CentralBuffer[],
    producers: readonly Producer[],
    isTriggered: boolean,
  ) {
    this.receiver = isTriggered ? new TraceReceiver(context) : undefined;
    this.snapshot = { atNs: context.host.clock.nowNs, packetCount: 0, sizeBytes: 0, writers: new Map() };
    this.reader = new SessionReader(clone, producers, this);
  }

  begin(): void {
    this.reader.begin();
    this.wake();
  }

  wake(): void {
    const { reader, snapshot, context } = this;
    reader.step();
    if (reader.isReading) return context.host.clock.carryOn(this);
    if (this.receiver !== undefined) {
      this.receiver.reportRun();
      context.host.costs.wrote(snapshot.sizeBytes);
      context.host.ledger.snapshotTaken();
    }
    this.owner.lastSnapshot = Object.freeze(snapshot);
    context.emit(Events.snapshot_taken, snapshot.packetCount, snapshot.sizeBytes);
  }

  packetRead(writer: number, packet: PacketView, trailerBytes: number, fate: PacketFate): void {
    const { decoder, snapshot } = this;
    this.receiver?.receive(writer, packet, fate, this.clone[this.reader.bufferIndex]);
    if (fate !== PacketFate.SENT || !decoder.decode(writer, packet)) return;
    const held = snapshot.writers.get(writer) ?? { count: 0, firstRecord: decoder.number, lastRecord: 0 };
    if (held.count++ === 0) snapshot.writers.set(writer, held);
    held.lastRecord = decoder.number;
    snapshot.packetCount++;
    snapshot.sizeBytes += packet.length + trailerBytes;
  }
}
