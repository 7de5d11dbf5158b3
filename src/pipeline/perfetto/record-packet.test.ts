import { BinaryReader } from '@bufbuild/protobuf/wire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PacketScript } from '../../buffers/perfetto/packet-script';
import { buildSession, handleEverything, readEverything } from '../../buffers/perfetto/testing/session-builder';
import { PacketDecoder, PacketEncoder } from './record-packet';

/** Writes records, and returns the packets that come out and how the buffer counted them. */
function roundTrip(records, flags, usesShortPath) {
  const packets = [];
  const listener = { packetRead: (_, { bytes, start, length }) => packets.push(bytes.slice(start, start + length)) };
  const service = buildSession({ listener, producer: { sharedMemoryBytes: 65_536 } });
  const [writer] = service.writers;
  const encoder = new PacketEncoder();
  const script = new PacketScript();
  const positions = records.map((record) => {
    if (!usesShortPath || !encoder.writeWhole(writer, record, flags)) {
      encoder.fillScript(script, record, flags, false);
      script.run(writer);
    }
    handleEverything(service);
    return [writer.chunkId, writer.position, writer.page < 0 ? 0 : writer.memory.countOf(writer.page)];
  });
  writer.flush();
  handleEverything(service);
  readEverything(service);
  return { packets, positions };
}

const decode = (bytes, decoder = new PacketDecoder()) => decoder.decode(0, { bytes, start: 0, length: bytes.length });

const arbitraryRecords = fc.array(
  fc.record({
    writer: fc.constant(0),
    number: fc.integer({ min: 1, max: 200e6 }),
    atNs: fc.integer({ min: 0, max: 6e14 }),
    sizeBytes: fc.oneof(fc.integer({ min: 1, max: 160 }), fc.integer({ min: 1, max: 2500 })),
    name: fc.nat(300),
  }),
  { minLength: 40, maxLength: 80 },
);

test('the short path writes what the long one does, and both decode to the record', () => {
  const property = fc.property(arbitraryRecords, fc.constantFrom(0, 2), (records, flags) => {
    const short = roundTrip(records, flags, true);
    const long = roundTrip(records, flags, false);
    expect(short.positions).toEqual(long.positions);
    expect(Buffer.concat(short.packets).equals(Buffer.concat(long.packets))).toBe(true);
    const decoder = new PacketDecoder();
    const decoded = short.packets.map((bytes) => [decode(bytes, decoder), decoder.number, decoder.atNs]);
    expect(decoded).toEqual(records.map(({ number, atNs }) => [true, number, atNs]));
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

const record = { writer: 0, number: 77, atNs: 12_345_678_901, sizeBytes: 100, name: 0 };

test('a packet has its record’s size, and a protobuf library reads it', () => {
  const [, bytes] = roundTrip([record, record], 0, true).packets;
  expect(bytes).toHaveLength(100);
  const packet = new BinaryReader(bytes);
  expect([packet.tag(), packet.uint64(), packet.tag()]).toEqual([[8, 0], 12_345_678_901n, [900, 2]]);
  const body = new BinaryReader(packet.bytes());
  expect([body.tag(), body.uint32(), body.tag()]).toEqual([[2, 0], 77, [1, 2]]);
});

test('a change to any byte is noticed', () => {
  const [, bytes] = roundTrip([record, record], 0, true).packets;
  const unnoticed = [...bytes.keys()].flatMap((index) =>
    [1, 16, 64].filter((bit) => decode(bytes.with(index, bytes[index] ^ bit))).map((bit) => [index, bit]),
  );
  expect(unnoticed).toEqual([]);
});
