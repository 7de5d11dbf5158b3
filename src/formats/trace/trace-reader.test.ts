import { gzipSync, zlibSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { inspect } from '../inspect';
import { LIMITS } from '../limits';
import { ExpansionBudget } from '../stream/expansion-budget';
import {
  eventPacket,
  INCREMENTAL_CLOCK,
  inspected,
  join,
  message,
  statsPacket,
  titles,
  traceOf,
  zstdFrame,
} from '../testing/builders';

const events = (total) => Array.from({ length: total }, (_, index) => eventPacket(2 + (index % 2), 1e9 + index * 1e6));
const PLAIN = traceOf([...events(6000), statsPacket([{ buffer_size: 4096, bytes_written: 2n ** 60n + 1n }])]);
const traceIn = async (...input) => (await inspected(...input)).trace;

describe('containers', () => {
  const half = traceOf(events(3000)).length;
  const halves = [PLAIN.subarray(0, half), PLAIN.subarray(half)];
  const skippable = [0x50, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7];

  it.each(
    Object.entries({
      gzip: gzipSync(PLAIN),
      'gzip in two members': join(...halves.map((part) => gzipSync(part))),
      zstd: zstdFrame(PLAIN),
      'zstd in two frames, after a skippable one': join(skippable, ...halves.map((part) => zstdFrame(part))),
      'zstd inside gzip': gzipSync(zstdFrame(PLAIN)),
      'compressed packets of both kinds': traceOf([[[50, zlibSync(halves[0])]], [[133, zstdFrame(halves[1])]]]),
      'unknown fields at the top level': join(message([[7, 1]]), halves[0], message([[9, 'note']]), halves[1]),
    }),
  )('%s reads as the plain trace does', async (_, bytes) => {
    const { trace, damage } = await inspected(bytes, 1001);
    expect(damage).toBeUndefined();
    expect({ ...trace, packetCodecs: [], fileBytes: PLAIN.length }).toEqual(await traceIn(PLAIN));
  });

  it.each([1, 2, 7, 4099])('gives the same in pieces of %d bytes', async (pieceBytes) => {
    expect(await traceIn(PLAIN, pieceBytes)).toEqual(await traceIn(PLAIN, PLAIN.length));
  });

  it('keeps 64-bit counters exact', async () => {
    expect((await traceIn(PLAIN)).points[0].buffers[0].bytes_written).toBe(2n ** 60n + 1n);
  });

  it('reads a first packet that is larger than the part used to recognise the file', async () => {
    const large = traceOf([eventPacket(2, 1, [900, new Uint8Array(3 * LIMITS.headBytes)]), eventPacket(2, 2)]);
    expect((await traceIn(large, 5000)).packets).toBe(2);
  });

  it('reports progress, and stops when cancelled', async () => {
    const controller = new AbortController();
    const seen = [];
    const onProgress = (readBytes) => seen.push(readBytes) === 2 && controller.abort();
    await expect(inspect([PLAIN, PLAIN, PLAIN], { onProgress, signal: controller.signal })).rejects.toThrow(/abort/);
    expect(seen).toEqual([PLAIN.length, 2 * PLAIN.length]);
  });
});

describe('damage', () => {
  const sound = traceOf(events(10));

  it.each([
    ['cut-off', traceOf(events(1)).subarray(0, 5)],
    ['cut-off', [0x0a]],
    ['damaged', [0, 0, 0, 0]],
    ['damaged', join([0x0a, 2, 0x0b, 0], sound)],
    ['damaged', [0x0a, 0xff, 0xff, 0xff, 0xff, 0x0f]],
    ['damaged', traceOf([[[35, Uint8Array.of(0x0a, 9)]]])],
    ['damaged', traceOf([[[50, Uint8Array.of(0x78, 0x9c, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff)]]])],
  ])('keeps what precedes a %s end, and says where that is (%#)', async (cause, tail) => {
    const result = await inspected(join(sound, tail));
    expect(result.trace.packets).toBe(10);
    expect(result.damage).toMatchObject({ cause, offsetBytes: sound.length });
    expect(result.findings[0].detail).toContain(`byte ${sound.length}`);
  });

  it.each([
    ['gzip', gzipSync(PLAIN)],
    ['zstd', zstdFrame(PLAIN)],
  ])('keeps the start of a %s file that is cut anywhere', async (_, bytes) => {
    for (const share of [0.1, 0.5, 0.9]) {
      const { trace, damage } = await inspected(bytes.subarray(0, bytes.length * share));
      expect(damage.cause).toBe('cut-off');
      expect(trace.packets / 6000).toBeCloseTo(share, 1);
    }
  });

  it('keeps a small zstd frame that has junk after it', async () => {
    const { trace, damage } = await inspected(join(zstdFrame(traceOf(events(20))), new Uint8Array(64)));
    expect([trace.packets, damage.cause]).toEqual([20, 'damaged']);
  });

  it('notices a changed byte that only the checksum shows', async () => {
    const spoil = (bytes) => bytes.with(Buffer.from(bytes).indexOf('tick'), 0x54);
    for (const bytes of [
      spoil(gzipSync(sound, { level: 0 })),
      traceOf([[[50, spoil(zlibSync(sound, { level: 0 }))]]]),
    ]) {
      expect((await inspected(bytes)).damage.message).toMatch(/checksum/);
    }
  });

  it('refuses a file with no whole packet', async () => {
    await expect(inspected(sound.subarray(0, 9))).rejects.toThrow(/cut off, and nothing in it can be read/);
  });
});

describe('limits', () => {
  it('refuses layer upon layer of compression', async () => {
    await expect(inspected(gzipSync(gzipSync(gzipSync(gzipSync(PLAIN)))))).rejects.toThrow(/more than 3 times/);
    const wrap = (bytes) => traceOf([[[50, zlibSync(bytes)]]]);
    await expect(inspected(wrap(wrap(wrap(wrap(PLAIN)))))).rejects.toThrow(/nested more than 3 deep/);
  });

  it('refuses a zstd window that would take a gigabyte', async () => {
    await expect(inspected(zstdFrame(PLAIN, { windowLog: 30 }))).rejects.toThrow(/zstd window is over 128 MiB/);
  });

  it('gives up on a gzip header that never ends', async () => {
    const endless = join([0x1f, 0x8b, 8, 8], new Uint8Array(2 << 20).fill(65));
    await expect(inspected(endless)).rejects.toThrow(/gzip data is not valid/);
  });

  it('stops a file that expands without end', async () => {
    const packet = traceOf([eventPacket(2, 1, [900, new Uint8Array(100_000)])]);
    const bomb = gzipSync(gzipSync(join(...Array(40).fill(packet))));
    await expect(inspect([bomb], { budget: new ExpansionBudget(2 ** 20) })).rejects.toThrow(/decompresses to more/);
  });
});

describe('writers', () => {
  const [dropped, first, cleared, needsState] = [
    [42, 1],
    [87, 1],
    [13, 1],
    [13, 2],
  ];

  it('gives shares, sizes and rates without the fields that the service appends', async () => {
    const packets = Array.from({ length: 101 }, (_, index) => eventPacket(2, 1e9 + index * 1e7, [3, 1000], [79, 7]));
    const { writers } = await traceIn(traceOf([...packets, eventPacket(3, 1e9)]));
    expect(writers[0]).toMatchObject({ sequenceId: 2, pid: 7, packets: 101, sizeBytes: 1515, bytesPerSecond: 1515 });
    expect(writers[0].sizeClasses).toEqual([{ packets: 101, meanBytes: 15, isUnusable: false }]);
    expect(writers[0].share).toBeCloseTo(101 / 102);
  });

  it("takes a first packet's flag for no gap, and times a later one", async () => {
    const packets = [
      eventPacket(2, 1000, dropped, first),
      eventPacket(2, 2000),
      eventPacket(2, 9000, [42, 257], dropped),
    ];
    const [writer] = (await traceIn(traceOf(packets))).writers;
    expect(writer.isStartMissing).toBe(false);
    expect(writer.gaps).toEqual([{ packetNumber: 3, reasons: ['smb_full'], fromNs: 1000, toNs: 8000 }]);
  });

  it('counts packets as unusable at first and after a drop, until the state is cleared', async () => {
    const flags = [[needsState], [cleared], [needsState], [needsState, dropped], [needsState], [[41, 1], needsState]];
    const result = await inspected(traceOf([...flags, [[13, 3], dropped]].map((more) => eventPacket(2, 1, ...more))));
    expect(result.trace.totals).toMatchObject({ statefulPackets: 6, unusablePackets: 3 });
    expect(titles(result, 'loss')[0]).toMatch(/^3 packets are present but unusable/);
  });

  it("follows a sequence's own incremental clock", async () => {
    const opening = [[10, 2], cleared, [59, [[58, 64]]], [6, INCREMENTAL_CLOCK]];
    const { writers } = await traceIn(
      traceOf([opening, eventPacket(2, 40, needsState), eventPacket(2, 2, needsState)]),
    );
    expect(writers[0]).toMatchObject({ firstNs: 0, lastNs: 42_000 });
  });
});
