import { type BufferStats, STAT_FIELDS } from '../../buffers/buffer-stats';
import {
  type CentralBuffer,
  type CentralBufferVersion,
  type FillPolicy,
  PacketView,
  producerOf,
  sequenceOf,
  writerOf,
} from '../../buffers/perfetto/central/central-buffer';
import { createCentralBuffer } from '../../buffers/perfetto/central/create-central-buffer';
import { SilentCentralListener } from '../../buffers/perfetto/central/silent-central-listener';
import { crc32 } from '../crc32';

interface Setup {
  version: CentralBufferVersion;
  size: number;
  policy: FillPolicy;
}

interface ChunkName {
  producer: number;
  writer: number;
  id: number;
}

/** Hex bytes, or a number of copies of one byte. */
type Run = string | [number, number];

type Step =
  | ({ op: 'commit'; count: number; flags: number; complete: boolean; payload: Run[] } & ChunkName)
  | ({ op: 'patch'; patches: [number, string][]; more: boolean } & ChunkName)
  | { op: 'read'; limit?: number; from?: 'clone'; resume?: boolean }
  | { op: 'clone' }
  | { op: 'reset'; size: number; policy: FillPolicy };

const listener = new SilentCentralListener();

/** A buffer, and what its counters were when they were last reported. */
class Watched {
  private readonly reported = new Float64Array(STAT_FIELDS.length);

  constructor(readonly buffer: CentralBuffer) {}

  takeIncreases(): BufferStats {
    const increases = STAT_FIELDS.map(
      (field, index) => [field, this.buffer.stats[index] - this.reported[index]] as const,
    );
    this.reported.set(this.buffer.stats);
    return Object.fromEntries(increases.filter(([, increase]) => increase !== 0 && !Number.isNaN(increase)));
  }
}

function open({ version, size, policy }: Setup): Watched {
  return new Watched(createCentralBuffer({ version, sizeBytes: size, policy }, listener));
}

function joinRuns(runs: Run[]): Uint8Array {
  return Buffer.concat(runs.map((run) => (typeof run === 'string' ? Buffer.from(run, 'hex') : Buffer.alloc(...run))));
}

function readPackets(buffer: CentralBuffer, limit: number): number[][] {
  const packet = new PacketView();
  const packets: number[][] = [];
  while (packets.length < limit && buffer.nextPacket(packet)) {
    const { sequence, bytes, start, length } = packet;
    const crc = crc32(bytes.subarray(start, start + length));
    packets.push([producerOf(sequence), writerOf(sequence), length, crc, packet.previousPacketDropped]);
  }
  return packets;
}

export function startCase(setup: Setup): (step: Step) => object {
  let main = open(setup);
  let clone: Watched | undefined;

  return (step) => {
    switch (step.op) {
      case 'commit': {
        const payload = joinRuns(step.payload);
        const sequence = sequenceOf(step.producer, step.writer);
        main.buffer.commit(sequence, step.id, step.count, step.flags, step.complete, payload, 0, payload.length);
        return { stats: main.takeIncreases() };
      }
      case 'patch': {
        const patches = step.patches.flatMap(([offset, hex]) => [offset, Buffer.from(hex, 'hex').readUInt32LE()]);
        const sequence = sequenceOf(step.producer, step.writer);
        const ok = main.buffer.patch(sequence, step.id, patches, step.patches.length, step.more);
        return { ok, stats: main.takeIncreases() };
      }
      case 'read': {
        const source = step.from === 'clone' ? clone : main;
        if (source === undefined) throw new Error('a step reads from the clone, but there is none');
        if (step.resume !== true) source.buffer.beginPass();
        return { packets: readPackets(source.buffer, step.limit ?? Infinity), stats: source.takeIncreases() };
      }
      case 'clone':
        clone = new Watched(main.buffer.clone(listener));
        return { stats: clone.takeIncreases() };
      case 'reset':
        main = open({ ...setup, size: step.size, policy: step.policy });
        clone = undefined;
        return { stats: main.takeIncreases() };
      default:
        throw new Error(`perfetto-buffer has no op "${(step as { op: string }).op}"`);
    }
  };
}
