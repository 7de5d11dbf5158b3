import { expect, test } from 'vitest';
import { deepCopy } from './deep-copy';

class Node {
  next;
  bytes = new Uint8Array(64);
  view = new DataView(this.bytes.buffer, 8);
  peers = new Map();
  firstByte() {
    return this.bytes[8];
  }
}

test('a copy keeps classes, cycles and shared buffers, and is independent', () => {
  const original = new Node();
  original.next = original;
  original.peers.set(original, new Set([original]));
  const { value: copy, sizeBytes } = deepCopy(original);
  copy.view.setUint8(0, 42);
  expect([copy.firstByte(), original.firstByte()]).toEqual([42, 0]);
  expect(copy.next).toBe(copy);
  expect(copy.peers.get(copy).has(copy)).toBe(true);
  expect(sizeBytes).toBeGreaterThan(64);
});

test('frozen objects are shared', () => {
  const frozen = Object.freeze({ name: 'kind' });
  expect(deepCopy([frozen]).value[0]).toBe(frozen);
});

test('a long chain does not overflow the stack', () => {
  let chain;
  for (let index = 0; index < 100_000; index++) chain = { index, next: chain };
  expect(deepCopy(chain).value.next.index).toBe(99_998);
});
