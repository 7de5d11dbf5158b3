import { describe, expect, it } from 'vitest';
import { configPacket, eventPacket, inspected, statsPacket, titles, traceOf } from '../testing/builders';

const CLEAN = { buffer_size: 1 << 20, bytes_written: 40960, chunks_written: 10, bytes_read: 36864 };
const diagnosed = (...packets) => inspected(traceOf(packets));
const buffer = (policy) => [
  1,
  [
    [1, 1024],
    [4, policy],
  ],
];
const [RING, DISCARD] = [1, 2];
const ftraceStats = (phase, overrun) => [
  [10, 2],
  [
    34,
    [
      [1, phase],
      [
        2,
        [
          [1, 3],
          [3, overrun],
        ],
      ],
    ],
  ],
];

describe('each cause is named, with a setting where one helps', () => {
  it.each([
    [
      /overwrote 75%/,
      /size_kb: 6144/,
      [statsPacket([{ ...CLEAN, bytes_written: 4 << 20, bytes_overwritten: 3 << 20 }])],
    ],
    [
      /discarded 50%/,
      /size_kb: 3072/,
      [statsPacket([{ ...CLEAN, bytes_written: 1 << 20, chunks_written: 256, chunks_discarded: 256 }])],
    ],
    [
      /discarded/,
      /RING_BUFFER/,
      [
        configPacket([buffer(DISCARD), [8, 1]]),
        statsPacket([{ ...CLEAN, bytes_written: 1 << 20, chunks_discarded: 1 }]),
      ],
    ],
    [/Shared memory was full/, /shm_size_kb: 2048/, [statsPacket([{ ...CLEAN, trace_writer_packet_loss: 2 }])]],
    [/Shared memory was full/, /shm_size_kb/, [eventPacket(2, 1), eventPacket(2, 2, [42, 257]), statsPacket([CLEAN])]],
    [/2 failed patches/, /^$/, [statsPacket([{ ...CLEAN, patches_failed: 2 }])]],
    [/1 ABI violation/, /^$/, [statsPacket([{ ...CLEAN, abi_violations: 1 }])]],
    [/2 flushes failed/, /flush_timeout_ms: 20000/, [statsPacket([CLEAN], [14, 2])]],
    [/final flush failed/, /flush_timeout_ms/, [statsPacket([CLEAN], [15, 2])]],
    [/3 invalid packets/, /^$/, [statsPacket([CLEAN], [10, 3])]],
    [
      /Kernel overrun/,
      /buffer_size_kb/,
      [
        [
          [10, 2],
          [
            1,
            [
              [1, 3],
              [3, 1],
            ],
          ],
        ],
        statsPacket([CLEAN]),
      ],
    ],
    [/Kernel overrun/, /buffer_size_kb/, [ftraceStats(1, 5), ftraceStats(2, 9), statsPacket([CLEAN])]],
    [/1 gap/, /^$/, [eventPacket(2, 1), eventPacket(2, 2, [42, 1]), statsPacket([CLEAN])]],
    [/1 gap/, /^$/, [eventPacket(2, 1), eventPacket(2, 2, [42, 5]), statsPacket([{ ...CLEAN, write_wrap_count: 1 }])]],
  ])('%s (%#)', async (title, setting, packets) => {
    const result = await diagnosed(...packets);
    expect(titles(result, 'loss')).toEqual([expect.stringMatching(title)]);
    expect(result.findings[0].setting ?? '').toMatch(setting);
  });

  it('sizes a drained ring for its worst interval, not for the whole recording', async () => {
    const point = (written, lost) =>
      statsPacket([{ ...CLEAN, bytes_written: written << 20, bytes_overwritten: lost << 20 }]);
    const { findings } = await diagnosed(
      configPacket([buffer(RING), [8, 1]]),
      point(50, 1),
      point(100, 3),
      point(150, 4),
    );
    expect(findings[0].setting).toBe('size_kb: 6144');
    expect(findings[0].advice).toContain('file_write_period_ms to 1100');
  });
});

describe('no false alarms', () => {
  it.each(
    Object.entries({
      'a ring that wraps behind its reader': [statsPacket([{ ...CLEAN, write_wrap_count: 9, readaheads_failed: 4 }])],
      'flags on first packets': [eventPacket(2, 1, [42, 1]), eventPacket(3, 1, [42, 1], [87, 1]), statsPacket([CLEAN])],
      'a quiet writer in a V1 ring that wrapped': [
        eventPacket(2, 1),
        eventPacket(2, 2, [42, 1]),
        statsPacket([{ ...CLEAN, write_wrap_count: 2 }]),
      ],
      'late commits to a ring': [
        configPacket([buffer(RING)]),
        statsPacket([{ ...CLEAN, bytes_written: 1 << 20, chunks_discarded: 2 }]),
      ],
      'late commits to a DISCARD buffer that never filled': [
        configPacket([buffer(DISCARD)]),
        statsPacket([{ ...CLEAN, chunks_discarded: 2 }]),
      ],
      'kernel overruns from before the recording': [ftraceStats(1, 5), ftraceStats(2, 5), statsPacket([CLEAN])],
      "discards from the service's earlier sessions": [statsPacket([CLEAN], [8, 40], [15, 1])],
      'a risky config that lost nothing': [configPacket([buffer(DISCARD), [8, 1], [13, 500]]), statsPacket([CLEAN])],
    }),
  )('%s', async (_, packets) => {
    const result = await diagnosed(...packets);
    expect([...titles(result, 'loss'), ...titles(result, 'warning')]).toEqual([]);
    expect(result.findings[0].title).toBe('No loss was recorded');
  });

  it('does not claim that nothing was lost when there are no statistics', async () => {
    expect((await diagnosed(eventPacket(2, 1))).findings).toMatchObject([{ code: 'incomplete', severity: 'warning' }]);
  });
});

describe('recordings joined into one file', () => {
  const opening = eventPacket(2, 1, [42, 1], [87, 1]);
  const recording = (policy, stats) => [configPacket([buffer(policy)]), opening, statsPacket([{ ...CLEAN, ...stats }])];
  const full = { bytes_written: 1 << 20, chunks_written: 256 };

  it('have no gap where they meet', async () => {
    const result = await diagnosed(...recording(RING), ...recording(RING));
    expect(titles(result, 'loss')).toEqual([]);
    expect(titles(result, 'warning')).toEqual(['The file holds 2 recordings, joined together']);
  });

  it('are each diagnosed by their own config and counters', async () => {
    const lossy = [recording(RING, { chunks_overwritten: 5 }), recording(DISCARD, { ...full, chunks_discarded: 9 })];
    expect(titles(await diagnosed(...lossy.flat(), ...recording(RING)), 'loss')).toEqual([
      expect.stringMatching(/overwrote.*recording 1/),
      expect.stringMatching(/discarded.*recording 2/),
    ]);
  });

  it('are told apart by their counters when they have no config', async () => {
    const result = await diagnosed(statsPacket([{ ...CLEAN, ...full, chunks_overwritten: 5 }]), statsPacket([CLEAN]));
    expect(titles(result, 'loss')).toEqual([expect.stringMatching(/overwrote.*recording 1/)]);
  });
});
