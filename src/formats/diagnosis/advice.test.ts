import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { complete } from '../../pipeline/run/slices';
import { hasSharedMaterial, sharedPath } from '../../testing/shared-material';
import { checkConfig } from '../config/risks';
import { encodeTraceConfig } from '../export/trace-config';
import { simulateTrace } from '../simulate/simulate';
import { configPacket, eventPacket, inspected, statsPacket, traceOf } from '../testing/builders';
import { findingOf, verdicts } from '../testing/results';
import { tryAdvice } from './advice-trial';

const MIB = 2 ** 20;
const CLEAN = { buffer_size: MIB, bytes_written: 40960, chunks_written: 10 };
const field = (name) => readFileSync(new URL(`../fixtures/field-cases/${name}`, import.meta.url));
const serviceEvent = (atNs, event) => [
  [10, 1],
  [8, atNs],
  [69, [[event, 1]]],
];
const recorded = (config, ...packets) => traceOf([configPacket(encodeTraceConfig(config)), ...packets]);
const source = (name, more = {}) => ({ config: { name, ...more } });

it('never offers what brings a new warning or changes nothing, and writes it into the whole config', async () => {
  const anyCase = fc.record({
    size_kb: fc.constantFrom(64, 32768, 400_000),
    isDiscard: fc.boolean(),
    growth: fc.constantFrom(1.1, 3, 400),
    name: fc.constantFrom('track_event', 'linux.ftrace'),
    reading: fc.constantFrom(
      {},
      { flush_period_ms: 500 },
      { write_into_file: true },
      { write_into_file: true, file_write_period_ms: 100 },
      { trigger_config: { trigger_mode: 'STOP_TRACING', trigger_timeout_ms: 9 } },
    ),
    enable_extra_guardrails: fc.boolean(),
    others: fc.constantFrom({}, { trace_writer_packet_loss: 1 }),
  });
  const property = fc.asyncProperty(anyCase, async ({ size_kb, isDiscard, growth, name, reading, others, ...rest }) => {
    const config = {
      buffers: [{ size_kb, fill_policy: isDiscard ? 'DISCARD' : 'RING_BUFFER' }],
      data_sources: [source(name)],
      ...reading,
      ...rest,
    };
    const [held, lost] = [size_kb / 4, Math.ceil((size_kb / 4) * (growth - 1))];
    const chunks = isDiscard
      ? { chunks_written: held, chunks_discarded: lost }
      : { chunks_written: held + lost, chunks_overwritten: lost };
    const stats = { buffer_size: size_kb * 1024, bytes_written: chunks.chunks_written * 4096, ...chunks, ...others };
    const { mended, findings } = await inspected(
      recorded(config, serviceEvent(1, 2), eventPacket(2, 5, [13, 2]), serviceEvent(60e9, 5), statsPacket([stats])),
    );
    expect(findings.some(({ setting }) => setting)).toBe(mended !== undefined);
    if (!mended) return;
    const warnings = (one) => checkConfig(one).flatMap(({ severity, code }) => (severity === 'warning' ? [code] : []));
    expect(warnings(config)).toEqual(expect.arrayContaining(warnings(mended.config)));
    expect(mended.config).not.toEqual(config);
    const reread = await inspected(mended.text);
    expect(reread.findings.map(({ code }) => code)).not.toContain('syntax-refused');
    expect(checkConfig(reread.config)).toEqual(checkConfig(mended.config));
  });
  await fc.assert(property, { seed: 3, numRuns: 80 });
});

it('keeps the fields that it does not model, and marks those that it cannot name', async () => {
  const own = [
    [1, 'track_event'],
    [113, [[2, 'v8']]],
    [999, [[1, 1]]],
  ];
  const stats = { ...CLEAN, bytes_written: 2 * MIB, bytes_overwritten: MIB };
  const { mended } = await inspected(
    traceOf([
      configPacket([
        [1, [[1, 1024]]],
        [2, [[1, own]]],
      ]),
      statsPacket([stats]),
    ]),
  );
  expect(mended.text).toMatch(/size_kb: 3072 {2}# was 1024[^]*enabled_categories: "v8"[^]*# Field 999/);
  expect(mended.isWhole).toBe(false);
});

describe('the cause', () => {
  const ring = { buffers: [{ size_kb: 1024 }], data_sources: [source('track_event')] };
  const file = { ...ring, write_into_file: true, file_write_period_ms: 100 };
  const point = (written, lost) =>
    statsPacket([{ buffer_size: MIB, bytes_written: written * MIB, bytes_overwritten: lost, readaheads_failed: 3 }]);
  const writer = (id, count, ...more) =>
    Array.from({ length: count }, (_, index) => eventPacket(id, 1e9 + index * 1e6, ...(index === 1 ? more : [])));
  const drained = (...writers) =>
    recorded(
      file,
      serviceEvent(1, 2),
      ...writers.flat(),
      serviceEvent(10e9, 4),
      point(10, 0),
      serviceEvent(20e9, 4),
      serviceEvent(20e9, 5),
      point(20, 8192),
    );
  const threads = (count) => Array.from({ length: count }, (_, id) => eventPacket(2 + id, 1e9 * id, [79, 5]));
  const dropped = statsPacket([{ ...CLEAN, trace_writer_packet_loss: 3 }]);
  const ftraceEnd = [
    [10, 2],
    [
      34,
      [
        [1, 2],
        [
          2,
          [
            [1, 3],
            [3, 70],
          ],
        ],
      ],
    ],
  ];

  it.each([
    ['loss quiet-writer-lapped', drained(writer(2, 99), writer(3, 3, [42, 1]))],
    ['loss overwritten-between-reads', drained(writer(2, 99, [42, 1]), writer(3, 3))],
    ['loss shared-memory-threads', recorded(ring, ...threads(63), dropped)],
    ['loss shared-memory-full', recorded(ring, ...threads(8), dropped)],
    [
      'loss shared-memory-full',
      recorded({ ...ring, producers: [{ producer_name: 'p', shm_size_kb: 4096 }] }, ...threads(63), dropped),
    ],
    [
      'info flight-recorder',
      recorded({ ...ring, trigger_config: { trigger_mode: 'CLONE_SNAPSHOT' } }, point(9, 8 * MIB)),
    ],
    ['loss overwritten', recorded({ ...ring, trigger_config: { trigger_mode: 'START_TRACING' } }, point(9, 8 * MIB))],
    ['loss kernel-overrun', traceOf([ftraceEnd, statsPacket([CLEAN])])],
    ['warning incomplete', recorded(file, serviceEvent(1, 2), statsPacket([CLEAN]))],
    [
      'info no-loss',
      recorded({ ...file, max_file_size_bytes: 100n }, serviceEvent(1, 2), serviceEvent(9, 5), statsPacket([CLEAN])),
    ],
    [
      'info no-loss',
      traceOf([
        [
          [10, 2],
          [66, [[18, 4]]],
        ],
        statsPacket([CLEAN]),
      ]),
    ],
    ['loss damaged', traceOf([statsPacket([CLEAN]), eventPacket(2, 1)]).slice(0, -1)],
    ['warning limit-reached', Uint8Array.of(...traceOf([statsPacket([CLEAN])]), 0x0a, 0x80, 0x80, 0x80, 0x60)],
  ])('is %s (%#)', async (verdict, input) => {
    const found = await verdicts(input);
    expect(found[0]).toBe(verdict);
    expect(found.slice(1)).not.toContain('info no-loss');
  });
});

it.each(['many-threads.pftrace.gz', 'quiet-writer.pftrace.gz'])(
  'tries the advice for %s in a simulation that shows the loss',
  async (name) => {
    const { trial } = complete(tryAdvice(await inspected(field(name))));
    expect(trial).toMatchObject({ outcome: 'mended', lostAfter: 0 });
    expect(trial?.lostBefore).toBeGreaterThan(0);
  },
);

it.each([
  [0.01, 'bytes_written: 104857600 bytes_read: 103809024 bytes_overwritten: 1048576'],
  [0.4, 'bytes_written: 104857600 bytes_read: 62914560 bytes_overwritten: 41943040'],
  [0.5, 'bytes_written: 20971520 bytes_read: 20971520 chunks_written: 5120 chunks_discarded: 5120'],
])('simulates statistics of a drained buffer that lost %d as losing that', async (share, counters) => {
  const { lostShare } = simulateTrace((await inspected(`buffer_size: 2097152 ${counters}`)).evidence);
  expect(lostShare / share).toBeCloseTo(1, 0.7);
});

describe.skipIf(!hasSharedMaterial)('on real recordings', () => {
  const read = (path) => readFileSync(sharedPath(`samples/recordings/${path}`));

  it.each([
    ['lossless', false],
    ['discard-third', false],
    ['ring-half', true],
    ['ring-half-clear', true],
    ['ring-sixteenth', true],
  ])('the CPU profile of %s is lost: %s', async (name, isLost) => {
    expect((await findingOf(read(`profiler/${name}.pftrace.gz`), 'profiler-loss')) !== undefined).toBe(isLost);
  });

  it.each([
    'workers/ring-sixteenth',
    'profiler/ring-sixteenth',
    'profiler/ring-half',
    'pageloads/ring-quarter-clear',
    'long/file-discard',
  ])('the size for %s holds every real run of that work whose clears were no more frequent', async (name) => {
    const [family] = name.split('/');
    const { config } = (await inspected(read(`${name}.pftrace.gz`))).mended;
    const truth = JSON.parse(String(read(`${family}/truth.json`)));
    const runs = Object.keys(truth).filter((run) => {
      if (!truth[run].chunks_written) return false;
      const clearMs = Number(/clear_period_ms: (\d+)/.exec(String(read(`${family}/${run}.pbtx`)))?.[1] ?? Infinity);
      return clearMs >= config.incremental_state_config.clear_period_ms;
    });
    const offeredKb = runs.map((run) => 4 * (truth[run].chunks_written + truth[run].chunks_discarded));
    expect(config.buffers[0].size_kb).toBeGreaterThan(Math.max(...offeredKb));
  });

  it('names the writers and the category that filled a trace', async () => {
    const { writers, breakdown } = (await inspected(read('profiler/ring-half.pftrace.gz'))).trace;
    expect(writers.slice(0, 2).map(({ name }) => name)).toEqual(['V8 CPU profiler 4', 'Thread 28895 (Renderer)']);
    expect(breakdown.categories[0]).toMatchObject({
      name: 'disabled-by-default-v8.cpu_profiler',
      share: expect.closeTo(0.85, 1),
    });
  });
});
