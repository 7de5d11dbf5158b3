import type { CentralBuffer } from '../../buffers/perfetto/central/central-buffer';
import type { Producer } from '../../buffers/perfetto/producer';
import { PacketFate } from '../../buffers/perfetto/session-listener';
import { SessionReader } from '../../buffers/perfetto/session-reader';
import { PacketDecoder } from './record-packet';

/** What a read of a clone gave. The session itself loses nothing by it, so the ledger is not told. */
export interface Snapshot {
  atNs: number;
  packetCount: number;
  sizeBytes: number;
  /** By writer: how many of its records are there, and the first and last of them. */
  writers: Map<number, { count: number; firstRecord: number; lastRecord: number }>;
}

export function readSnapshot(atNs: number, clone: CentralBuffer[], producers: readonly Producer[]): Snapshot {
  const snapshot: Snapshot = { atNs, packetCount: 0, sizeBytes: 0, writers: new Map() };
  const decoder = new PacketDecoder();
  new SessionReader(clone, producers, {
    packetRead(writer, packet, trailerBytes, fate) {
      if (fate !== PacketFate.SENT || !decoder.decode(writer, packet)) return;
      const held = snapshot.writers.get(writer) ?? { count: 0, firstRecord: decoder.number, lastRecord: 0 };
      if (held.count++ === 0) snapshot.writers.set(writer, held);
      held.lastRecord = decoder.number;
      snapshot.packetCount++;
      snapshot.sizeBytes += packet.length + trailerBytes;
    },
  }).readAll();
  return Object.freeze(snapshot);
}
