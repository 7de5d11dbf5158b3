import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { inspect } from '../src/formats/inspect';
import { PacketField, SequenceFlag } from '../src/formats/trace/packet-fields';
import type { Measured } from './figures';

const TRACE_BYTES = 2 ** 30;
const PIECE_BYTES = 2 ** 20;
const WRITERS = 16;
const PACKETS_PER_CHUNK = 100;
const TRACK_EVENT = 11;

/** Small track events, in runs from each writer in turn. Small packets are the slow case: these average 45 bytes. */
function makeBlock(): { block: Uint8Array; packets: number } {
  const packets = 40 * WRITERS * PACKETS_PER_CHUNK;
  const trace = new BinaryWriter();
  for (let index = 0; index < packets; index++) {
    const flags = index % PACKETS_PER_CHUNK === 0 ? SequenceFlag.stateCleared : SequenceFlag.needsState;
    trace.tag(1, WireType.LengthDelimited).fork();
    trace.tag(PacketField.timestamp, WireType.Varint).uint64(5e11 + index * 1000);
    trace.tag(PacketField.sequenceFlags, WireType.Varint).uint32(flags);
    trace.tag(TRACK_EVENT, WireType.LengthDelimited).bytes(new Uint8Array(8 + (index % 27)));
    trace.tag(PacketField.trustedUid, WireType.Varint).uint32(1000);
    trace.tag(PacketField.sequenceId, WireType.Varint).uint32(2 + (Math.floor(index / PACKETS_PER_CHUNK) % WRITERS));
    trace.tag(PacketField.trustedPid, WireType.Varint).uint32(4321).join();
  }
  return { block: trace.finish(), packets };
}

/** Each piece is newly allocated, as a browser's are, and ends in the middle of a packet. */
function* repeated(block: Uint8Array, times: number): Generator<Uint8Array> {
  for (let round = 0; round < times; round++) {
    for (let at = 0; at < block.length; at += PIECE_BYTES) yield block.slice(at, at + PIECE_BYTES);
  }
}

/** Streams a 1 GiB trace through the reader. Speed is by the wall clock; memory is the growth of the process. */
export async function measureImport(): Promise<Measured> {
  const { block, packets } = makeBlock();
  const times = Math.ceil(TRACE_BYTES / block.length);
  const baseBytes = process.memoryUsage.rss();
  let peakBytes = baseBytes;
  const onProgress = (): void => void (peakBytes = Math.max(peakBytes, process.memoryUsage.rss()));
  const startMs = performance.now();
  const result = await inspect(repeated(block, times), { onProgress });
  const seconds = (performance.now() - startMs) / 1000;
  if (result.format !== 'perfetto-trace' || result.trace.packets !== packets * times) {
    throw new Error('The benchmark trace was not read in full.');
  }
  return {
    figures: {
      import_mb_per_s: (block.length * times) / 1e6 / seconds,
      import_extra_mb: (peakBytes - baseBytes) / 1e6,
    },
  };
}
