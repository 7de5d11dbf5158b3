import { describe, expect, it } from 'vitest';
import { inspected, join, titles } from '../testing/builders';
import { fxt, fxtOf } from '../testing/fxt-builder';

const { provider, section, overflow, ticks, string, event, blob } = fxt;
const FILE = fxtOf(
  ...[provider(1, 'gfx'), ticks(1000), string(1, 'frame'), event(0, 1), blob(200_000)],
  ...[provider(2, ''), event(5, 1)],
  ...[section(1), overflow(1), event(3000, 1)],
);

describe('.fxt files', () => {
  it.each([3, 4096, FILE.length])('keeps each provider apart, in pieces of %d bytes', async (pieceBytes) => {
    const result = await inspected(FILE, pieceBytes);
    expect(result.damage).toBeUndefined();
    expect(result.fxt.recordCounts).toEqual({ metadata: 5, initialization: 1, string: 1, event: 3, large: 1 });
    expect(result.fxt.providers).toMatchObject([
      { id: 1, name: 'gfx', records: 5, events: 2, unusableEvents: 0, overflowMarks: 1, spanNs: 3e9 },
      { id: 2, events: 1, unusableEvents: 1, overflowMarks: 0 },
    ]);
    expect(titles(result, 'loss')).toEqual([
      expect.stringMatching(/gfx.*overflowed/),
      expect.stringMatching(/2 .*skip/),
    ]);
  });

  it.each([
    ['damaged', new Uint8Array(8)],
    ['cut-off', [0x44, 0]],
    ['cut-off', [0xff, 0xff, 0xff, 0xff, 0x0f, 0, 0, 0]],
  ])('keeps what precedes a %s record (%#)', async (cause, tail) => {
    const result = await inspected(join(FILE, tail));
    expect(result.fxt.records).toBe(11);
    expect(result.damage).toMatchObject({ cause, offsetBytes: FILE.length });
  });
});
