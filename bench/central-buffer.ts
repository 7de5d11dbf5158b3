import { median } from 'd3-array';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import {
  type CentralBuffer,
  type CentralBufferVersion,
  PacketView,
  sequenceOf,
} from '../src/buffers/perfetto/central/central-buffer';
import { createCentralBuffer } from '../src/buffers/perfetto/central/create-central-buffer';
import { HEADER_BYTES, recordSize } from '../src/buffers/perfetto/central/record-header';
import { SilentCentralListener } from '../src/buffers/perfetto/central/silent-central-listener';
import { MIB } from '../src/units';
import { type Measured, processorMs } from './figures';

/*
 * The write and read workloads of Perfetto's trace_buffer_benchmark.cc. Each figure is processor time relative to a
 * plain ring that only copies. The contenders take turns, and the figure is the median of the rounds' ratios, so that
 * a busy machine slows both sides of a ratio alike.
 */
const VERSIONS: readonly CentralBufferVersion[] = ['v1', 'v2'];
const WRITE = { sizeBytes: 64 * MIB, warmUpRounds: 4, rounds: 41, chunks: 16384 };
const READ = { sizeBytes: 128 * MIB, rounds: 15, chunks: 32767 };
const MANY_WRITERS = 1000;
const TEMPLATE_COUNT = 100;
const PAGE_BYTES = 4096;
const MAX_PAYLOAD_BYTES = 4080;
const FRAGMENT_HEADER_BYTES = 4;
/** Gives chunks that average 9.9 packets and about 2,670 bytes, as upstream's do. */
const SEED = 315;

interface Template {
  /** Views into shared memory. As in a session, V1 copies the whole of one, and V2 the part of a page that is used. */
  payload: Uint8Array;
  page: Uint8Array;
  count: number;
}

function prepareTemplates(): Template[] {
  const random = xoroshiro128plus(SEED);
  const memory = new Uint8Array(TEMPLATE_COUNT * PAGE_BYTES).fill(0x2a);
  return Array.from({ length: TEMPLATE_COUNT }, (_, index) => {
    const start = (index + 1) * PAGE_BYTES - MAX_PAYLOAD_BYTES;
    const page = memory.subarray(start, start + MAX_PAYLOAD_BYTES);
    let end = 0;
    let count = 0;
    for (const wanted = uniformInt(random, 5, 15); count < wanted; count++) {
      const length = uniformInt(random, 50, 500);
      if (end + FRAGMENT_HEADER_BYTES + length > page.length) break;
      page.set([0x80 | (length & 0x7f), 0x80 | (length >> 7), 0x80, 0], end);
      end += FRAGMENT_HEADER_BYTES + length;
    }
    return { payload: page.subarray(0, end), page, count };
  });
}

/** The baseline: the same record layout, with no index and no accounts. */
class PlainRing {
  private readonly bytes: Uint8Array;
  private readonly words: Uint32Array;
  private cursor = 0;
  private written = 0;

  constructor(sizeBytes: number) {
    this.bytes = new Uint8Array(sizeBytes);
    this.words = new Uint32Array(this.bytes.buffer);
  }

  write(templates: Template[], chunks: number): void {
    for (let index = 0; index < chunks; index++) {
      const { payload } = templates[this.written++ % templates.length];
      const sizeBytes = recordSize(payload.length);
      if (this.cursor + sizeBytes > this.bytes.length) this.cursor = 0;
      this.words[this.cursor >> 2] = payload.length;
      this.bytes.set(payload, this.cursor + HEADER_BYTES);
      this.cursor += sizeBytes;
    }
  }

  rewind(): void {
    this.cursor = 0;
  }

  /** Made before the clock starts: allocating them would slow the baseline, and flatter the others. */
  viewPayloads(): Uint8Array[] {
    const payloads: Uint8Array[] = [];
    for (let offset = 0; offset < this.cursor; offset += recordSize(this.words[offset >> 2])) {
      payloads.push(this.bytes.subarray(offset + HEADER_BYTES, offset + HEADER_BYTES + this.words[offset >> 2]));
    }
    return payloads;
  }
}

/** A central buffer, fed by writers that take turns. */
class FedBuffer {
  private readonly buffer: CentralBuffer;
  private written = 0;
  private packetsWritten = 0;

  constructor(
    version: CentralBufferVersion,
    sizeBytes: number,
    private readonly writers: number,
  ) {
    this.buffer = createCentralBuffer({ version, sizeBytes, policy: 'overwrite' }, new SilentCentralListener());
  }

  write(templates: Template[], chunks: number): void {
    for (let index = 0; index < chunks; index++, this.written++) {
      const { payload, page, count } = templates[this.written % templates.length];
      const source = this.buffer.version === 'v1' ? payload : page;
      const sequence = sequenceOf(1, 1 + (this.written % this.writers));
      this.buffer.commit(sequence, Math.floor(this.written / this.writers), count, 0, true, source, 0, payload.length);
      this.packetsWritten += count;
    }
  }

  read(packet: PacketView): void {
    let packets = 0;
    this.buffer.beginPass();
    while (this.buffer.nextPacket(packet)) packets++;
    if (packets !== this.packetsWritten) throw new Error(`Read ${packets} packets of ${this.packetsWritten}`);
  }
}

/** `playRound` returns the plain ring's time, then each version's. The result has one ratio for each version. */
function medianRatios(rounds: number, playRound: () => number[]): number[] {
  const times = Array.from({ length: rounds }, playRound);
  return VERSIONS.map((_, index) => median(times, ([plain, ...versions]) => versions[index] / plain) ?? NaN);
}

function measureWriting(templates: Template[], writers: number): number[] {
  const rings = [
    new PlainRing(WRITE.sizeBytes),
    ...VERSIONS.map((version) => new FedBuffer(version, WRITE.sizeBytes, writers)),
  ];
  const playRound = (): number[] => rings.map((ring) => processorMs(() => ring.write(templates, WRITE.chunks)));
  for (let round = 0; round < WRITE.warmUpRounds; round++) playRound();
  return medianRatios(WRITE.rounds, playRound);
}

function measureReading(templates: Template[]): number[] {
  const target = new Uint8Array(MAX_PAYLOAD_BYTES);
  const packet = new PacketView();
  const plain = new PlainRing(READ.sizeBytes);
  return medianRatios(READ.rounds, () => {
    plain.rewind();
    plain.write(templates, READ.chunks);
    const payloads = plain.viewPayloads();
    const plainMs = processorMs(() => payloads.forEach((payload) => target.set(payload)));
    const versionMs = VERSIONS.map((version) => {
      const fed = new FedBuffer(version, READ.sizeBytes, 1);
      fed.write(templates, READ.chunks);
      return processorMs(() => fed.read(packet));
    });
    return [plainMs, ...versionMs];
  });
}

export function measureCentralBuffers(): Measured {
  const templates = prepareTemplates();
  const write = measureWriting(templates, 1);
  const writeMany = measureWriting(templates, MANY_WRITERS);
  const read = measureReading(templates);
  const figures = Object.fromEntries(
    VERSIONS.flatMap((version, index) => [
      [`${version}_write`, write[index]],
      [`${version}_write_many`, writeMany[index]],
      [`${version}_read`, read[index]],
    ]),
  );
  return { figures };
}
