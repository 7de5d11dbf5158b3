import { gzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { LIMITS } from '../limits';
import { inspected } from '../testing/builders';
import { findingOf, verdicts } from '../testing/results';

const event = (cat, more = {}) => ({ ph: 'X', name: 'a "}]\\', cat, pid: 7, ts: 5, args: { list: [{}] }, ...more });
const EVENTS = [
  { ph: 'M', name: 'process_name', pid: 7, args: { name: 'Renderer' } },
  event('v8'),
  event('v8'),
  event('gc'),
];
const BUFFER = {
  buffer_size: 65536,
  bytes_written: 65536,
  chunks_written: 16,
  chunks_overwritten: 0,
  chunks_discarded: 0,
};
const statsOf = (buffer = {}, rows = {}) => ({
  trace_processor_stats: { traced_buf: [{ ...BUFFER, ...buffer }], ...rows },
});
const traceOf = (metadata, traceEvents = EVENTS) => JSON.stringify({ traceEvents, metadata });
const MANY = Array.from({ length: 1500 }, () => event('v8'));

it.each([
  [['info no-loss'], traceOf(statsOf())],
  [['loss discarded'], gzipSync(Buffer.from(traceOf(statsOf({ chunks_discarded: 4 }))))],
  [['loss discarded'], Buffer.from(`\ufeff${traceOf(statsOf({ chunks_discarded: 4 }))}`, 'utf16le')],
  [
    ['loss discarded'],
    JSON.stringify(
      { metadata: { note: 'x'.repeat(70_000), ...statsOf({ chunks_discarded: 4 }) }, traceEvents: EVENTS },
      null,
      2,
    ),
  ],
  [['loss overwritten'], traceOf({ perfetto_trace_stats: { buffer_stats: [{ ...BUFFER, chunks_overwritten: 3 }] } })],
  [['loss shared-memory-full'], traceOf(statsOf({ trace_writer_packet_loss: 2 }))],
  [['loss kernel-overrun'], traceOf(statsOf({}, { ftrace_cpu_has_data_loss: [0, 1] }))],
  [['loss profiler-loss'], traceOf(statsOf(), [event('v8', { name: 'ProfileChunk', id: '0x1' })])],
  [
    ['info no-loss'],
    traceOf(
      statsOf(),
      ['Profile', 'ProfileChunk'].map((name) => event('v8', { name, id: '0x1' })),
    ),
  ],
  [['warning incomplete'], traceOf({})],
  [['warning incomplete'], `${JSON.stringify(EVENTS).slice(0, -1)},\n`],
  [['loss discarded', 'warning incomplete'], JSON.stringify([{ ph: 'M', name: 'trace_buffer_overflowed' }])],
  [['loss damaged', 'warning incomplete'], traceOf(statsOf()).slice(0, 200)],
  [['info no-loss'], traceOf(statsOf(), [event('big', { args: 'x'.repeat(LIMITS.documentBytes) })])],
])('gives %j (%#)', async (expected, input) => {
  expect(await verdicts(input)).toEqual(expected);
});

it.each([1, 7, 4099])('gives the same in pieces of %d bytes', async (pieceBytes) => {
  const text = traceOf(statsOf({ chunks_discarded: 4 }), [...MANY, ...EVENTS]);
  expect(await inspected(text, pieceBytes)).toEqual(await inspected(text, text.length));
});

it('says who filled it', async () => {
  const { events, breakdown } = (await inspected(traceOf(statsOf()))).chrome;
  expect(events).toBe(4);
  expect(breakdown.categories).toMatchObject([{ name: 'v8', share: 2 / 3 }, { name: 'gc' }]);
  expect(breakdown.processes).toMatchObject([{ name: 'Renderer (pid 7)', share: 1 }]);
});

it('advises in Chrome’s and Puppeteer’s terms alone', async () => {
  const text = traceOf(
    statsOf(
      { bytes_written: 2 ** 20, bytes_overwritten: 983040 },
      { packet_skipped_seq_needs_incremental_state_invalid: 9 },
    ),
  );
  expect(await findingOf(text, 'overwritten')).toMatchObject({
    setting: '"traceBufferSizeInKb": 1536',
    advice: expect.stringContaining('bufferSize: 1536'),
  });
  expect(JSON.stringify((await inspected(text)).findings)).not.toMatch(/size_kb|write_into_file|clear_period_ms/);
});
