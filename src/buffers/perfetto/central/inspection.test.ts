import { describe, expect, test } from 'vitest';
import { Obstacle, RecordKind } from './central-buffer';
import { createCentralBuffer } from './create-central-buffer';
import { HEADER_BYTES, HEADER_LAYOUT, readHeaderPart } from './record-header';
import { SilentCentralListener } from './silent-central-listener';
import { chunk, CORRUPT, MARKER, Rig, SEQUENCE as S, sized } from './testing/rig';

describe.each(['v1', 'v2'])('inspecting %s', (version) => {
  test('a record and its fragments show how far reading has got', () => {
    const rig = new Rig(version).commit(sized(6, 64), chunk(7, 'ab', 'cde').toNext());
    rig.read();
    expect(rig.buffer.findChunk(S, 7)).toBe(64);
    expect(rig.records()[1]).toEqual({
      offset: 64,
      sizeBytes: 32,
      kind: RecordKind.CHUNK,
      sequence: S,
      chunkId: 7,
      flags: 2,
      complete: true,
      count: 2,
      taken: 1,
      usedBytes: version === 'v1' ? 16 : 13,
      consumedBytes: 6,
      unread: true,
    });
    expect(rig.buffer.listFragments(64)).toEqual([
      { offset: 80, headerBytes: 4, lengthBytes: 2, taken: true, kind: 'data' },
      { offset: 86, headerBytes: 4, lengthBytes: 3, taken: false, kind: 'data' },
    ]);
    expect([rig.buffer.findChunk(S, 8), rig.buffer.findChunk(S + 1, 7)]).toEqual([-1, -1]);
  });

  test('a read chunk stays held in V1, and is freed under its own name in V2', () => {
    const rig = new Rig(version).commit(chunk(3, 'a'));
    rig.read();
    const kind = version === 'v1' ? RecordKind.CHUNK : RecordKind.FREED;
    expect(rig.records()).toMatchObject([{ kind, sequence: S, chunkId: 3, taken: 1, unread: false }]);
    expect(rig.buffer.occupiedBytes).toBe(version === 'v1' ? 32 : 0);
  });

  test('padding names nobody and has no fragments', () => {
    const rig = new Rig(version).commit(sized(0, 4096), sized(1, 96));
    expect(rig.records()[1]).toEqual({
      offset: 96,
      sizeBytes: 4000,
      kind: RecordKind.PADDING,
      sequence: 0,
      chunkId: 0,
      flags: 0,
      complete: false,
      count: 0,
      taken: 0,
      usedBytes: 0,
      consumedBytes: 0,
      unread: false,
    });
    expect(rig.buffer.listFragments(96)).toEqual([]);
  });

  test.each([
    [MARKER, 'marker'],
    [CORRUPT, 'corrupt'],
  ])('the header %j ends the list of fragments', (header, kind) => {
    const rig = new Rig(version).commit(chunk(0, 'a', 'b', 'c'));
    rig.patch(0, 5, header);
    expect(rig.buffer.listFragments(0).slice(1)).toEqual([
      { offset: 21, headerBytes: 4, lengthBytes: 0, taken: false, kind },
    ]);
  });

  test.each([
    ['NONE', []],
    ['NONE', [chunk(0, 'a')]],
    ['NEEDS_PATCH', [chunk(0, 'a').toNext().needsPatch(), chunk(1, 'b').fromPrev()]],
    ['NEEDS_PATCH', [chunk(0, 'a').toNext(), chunk(1, 'b').fromPrev().needsPatch()]],
    ['AWAITING_CHUNK', [chunk(0, 'a').toNext(), chunk(1, 'b').fromPrev().toNext()]],
    ['HOLE', [chunk(0, 'a').toNext(), chunk(2, 'b').fromPrev()]],
    ['BROKEN_CHAIN', [chunk(0, 'a').toNext(), chunk(1, 'b')]],
    ['INCOMPLETE', [chunk(0).scraped().padTo(48), chunk(1, 'b')]],
  ])('the obstacle is %s (%#)', (name, chunks) => {
    const rig = new Rig(version).commit(...chunks);
    rig.take();
    expect(rig.buffer.obstacleOf(S)).toBe(Obstacle[name]);
    expect(rig.take()).toEqual([]);
  });

  test('the header layout covers every bit once, and reads back what was stored', () => {
    const rig = new Rig(version).commit(sized(0, 32), chunk(0xfffffffe, 'ab', 'cde').writer(9).toNext());
    rig.read();
    const values = {};
    let end = 0;
    for (const field of HEADER_LAYOUT[version]) {
      expect(field.offset).toBe(end);
      expect(field.parts.reduce((sum, { mask }) => sum + mask, 0)).toBe(2 ** (8 * field.sizeBytes) - 1);
      for (const part of field.parts) values[part.name] = readHeaderPart(rig.buffer.bytes, 32, field, part);
      end += field.sizeBytes;
    }
    expect(end).toBe(HEADER_BYTES);
    expect(values).toEqual({
      writer: 9,
      producer: 1,
      'chunk id': 0xfffffffe,
      count: 2,
      flags: 2,
      complete: 1,
      kind: RecordKind.CHUNK,
      ...(version === 'v1'
        ? { capacity: 16, position: 6, taken: 1, 'skip mark': 0, 'spare flags': 0 }
        : { capacity: 13, consumed: 6, used: 13 }),
    });
  });

  test('a commit that no chunk header could describe is refused', () => {
    const rig = new Rig(version);
    expect(() => rig.commit(chunk(0).with({ count: 1024 }))).toThrow('count up to 1023');
    expect(() => rig.buffer.commit(S, 0, 1, 0, true, new Uint8Array(8), 4, 8)).toThrow('does not lie in');
    expect(rig.records()).toEqual([]);
  });
});

test('chunks_relocated is unset in V1', () => {
  expect([new Rig('v1').stats.chunks_relocated, new Rig('v2').stats.chunks_relocated]).toEqual([undefined, 0]);
});

test.each([
  [{ sizeBytes: 0 }, 'above 0'],
  [{ sizeBytes: 2 ** 31 }, 'up to 1 GiB'],
  [{ sizeBytes: 1000 }, 'multiple of 16'],
  [{ version: 'v3' }, 'not "v3"'],
  [{ policy: 'ring' }, 'not "ring"'],
])('the config %j is refused', (change, message) => {
  const config = { version: 'v1', sizeBytes: 4096, policy: 'overwrite', ...change };
  expect(() => createCentralBuffer(config, new SilentCentralListener())).toThrow(message);
});
