import { describe, expect, test } from 'vitest';
import { MAX_FRAGMENT_COUNT } from '../../buffers/perfetto/central/central-buffer';
import { PacketScript } from '../../buffers/perfetto/packet-script';
import { buildSession, handleEverything } from '../../buffers/perfetto/testing/session-builder';
import { KIB } from '../../units';
import { PacketEncoder } from './record-packet';

/** No recorded case reaches the short path, so it is held to the general one, which they all do. */

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

/** Two writers that are given the same records. One takes the short path wherever that offers itself. */
class Twins {
  shortCount = 0;
  number = 0;
  encoder = new PacketEncoder();
  script = new PacketScript();

  constructor(pageBytes, flags) {
    this.flags = flags;
    this.services = [0, 1].map(() => buildSession({ producer: { pageBytes, sharedMemoryBytes: 4 * pageBytes } }));
    this.writers = this.services.map(({ writers }) => writers[0]);
  }

  write(sizeBytes) {
    const record = { writer: 0, number: 1 + (this.number++ % 100), atNs: 1e9, sizeBytes, name: 0 };
    const isShort = this.encoder.writeWhole(this.writers[0], record, this.flags);
    this.shortCount += Number(isShort);
    for (const writer of this.writers.slice(Number(isShort))) {
      this.encoder.fillScript(this.script, record, this.flags, false);
      this.script.run(writer);
    }
    this.services.forEach(handleEverything);
    return isShort;
  }

  /** Starts a chunk, and fills it until exactly this much room is left. */
  leaveRoom(roomBytes) {
    const [writer] = this.writers;
    for (const each of this.writers) each.flush();
    this.write(30);
    this.write(writer.room - roomBytes - 4 - 204);
    // A packet's size is only nearly its record's, so the last makes up the difference.
    this.write(writer.room - roomBytes - 4);
    return writer.room === roomBytes;
  }

  /** What each writer has made of its chunk, header and all, and what the service has been given. */
  states() {
    return this.writers.map(({ memory, page, position, chunkId, packetsBegun }, index) => {
      const held = page < 0 ? [] : memory.bytes.subarray(page * memory.pageBytes, position);
      return [
        page,
        position,
        chunkId,
        packetsBegun,
        Buffer.from(held).toString('base64'),
        this.services[index].buffers[0].stats.join(),
      ].join();
    });
  }

  get agree() {
    const [short, general] = this.states();
    return short === general;
  }
}

describe.each([0, 2])('the short path, with sequence_flags %i', (flags) => {
  // The smallest packet, and each size at which the packet's, the body's or the filler's length takes more bytes.
  test.each([1, 60, ...range(124, 150), 1000])(
    'ends a chunk as the general path does, with a record of %i B',
    (sizeBytes) => {
      const twins = new Twins(4 * KIB, flags);
      const paths = new Set();
      for (const roomBytes of [...range(8, 32), ...range(Math.max(33, sizeBytes - 3), sizeBytes + 14), 1100]) {
        expect(twins.leaveRoom(roomBytes)).toBe(true);
        paths.add(twins.write(sizeBytes));
        expect(twins.agree, `with ${roomBytes} B of room`).toBe(true);
      }
      expect(paths).toEqual(new Set([false, true]));
    },
  );

  test('moves on when a chunk has all the fragments that its count can hold', () => {
    const twins = new Twins(32 * KIB, flags);
    for (let count = 1; count <= MAX_FRAGMENT_COUNT + 2; count++) {
      twins.write(1);
      if (count >= MAX_FRAGMENT_COUNT - 3) expect(twins.agree, `after ${count} packets`).toBe(true);
    }
    expect([twins.writers[0].chunkId, twins.shortCount]).toEqual([1, MAX_FRAGMENT_COUNT]);
  });
});
