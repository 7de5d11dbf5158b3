import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { countingBytes } from './counting-bytes';
import { Reservation } from './reservation';
import { SpscBuffer } from './spsc-buffer';

function ringWith(sizeBytes, pointersStartAt = 0) {
  const buffer = new SpscBuffer(pointersStartAt);
  buffer.init(sizeBytes);
  return buffer;
}

const misuse = (name) => expect.objectContaining({ name: 'SpscAssertionError', misuse: name });

describe('SpscBuffer', () => {
  test('a misuse is named, changes nothing, and leaves the reservation usable', () => {
    const buffer = ringWith(16);
    const reservation = new Reservation();
    buffer.reserve(4, reservation);
    const before = structuredClone({ buffer, reservation });
    expect(() => buffer.write(reservation, countingBytes(5, 1))).toThrow(misuse('write-too-much'));
    expect(() => buffer.commit(reservation)).toThrow(misuse('commit-short'));
    expect(() => buffer.reserve(2, reservation)).toThrow(misuse('destroy-uncommitted'));
    expect(structuredClone({ buffer, reservation })).toEqual(before);
    buffer.write(reservation, countingBytes(4, 1));
    buffer.commit(reservation);
    expect(buffer.usedBytes).toBe(4);
  });

  test('a Drain in the middle of a Read is a second reader', () => {
    const buffer = ringWith(16);
    const reservation = new Reservation();
    buffer.reserve(4, reservation);
    buffer.write(reservation, countingBytes(4, 0));
    buffer.commit(reservation);
    expect(() => buffer.read({ copy: () => (buffer.drain(), true) }, 4)).toThrow(misuse('second-reader'));
  });

  test('what comes out is what went in, wherever the pointers start', () => {
    const sizes = fc.array(fc.tuple(fc.integer({ min: 1, max: 600 }), fc.nat(600)));
    const property = fc.property(fc.integer({ min: 1, max: 2000 }), sizes, (beforeWrap, steps) => {
      const buffer = ringWith(512, 2 ** 32 - beforeWrap);
      const reservation = new Reservation();
      const [written, read] = [[], []];
      const copier = { copy: (_, storage, from, length) => read.push(...storage.subarray(from, from + length)) >= 0 };
      for (const [writeBytes, readBytes] of steps) {
        const fits = writeBytes <= 512 - (written.length - read.length);
        expect(buffer.reserve(writeBytes, reservation)).toBe(fits ? 'OK' : 'NO_SPACE');
        if (fits) {
          const bytes = countingBytes(writeBytes, readBytes);
          buffer.write(reservation, bytes);
          buffer.commit(reservation);
          written.push(...bytes);
        }
        buffer.read(copier, readBytes);
      }
      buffer.read(copier, 512);
      expect(read).toEqual(written);
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});
