import fc from 'fast-check';
import { KIB } from '../../../units';
import { arbitraryLink } from '../../link/testing/arbitrary-link';
import { arbitraryWorkload } from '../../testing/run-properties';

const DURATION_MS = 2000;

const buffer = fc.record({
  sizeBytes: fc.constantFrom(3, 5, 9, 13, 16, 22, 34, 64, 200).map((size) => size * KIB),
  policy: fc.constantFrom('overwrite', 'overwrite', 'discard'),
  version: fc.constantFrom(1, 2),
});

const producer = fc.record({
  sharedMemoryBytes: fc.constantFrom(8, 16, 24, 32, 64, 128).map((size) => size * KIB),
  pageBytes: fc.constantFrom(4 * KIB, 4 * KIB, 8 * KIB),
  whenFull: fc.constantFrom('drop', 'stall', 'stall-then-drop'),
  scraping: fc.constantFrom(true, true, false),
  onFlush: fc.constantFrom('none', 'none', 'ack', 'writers', 'hang'),
  directPatching: fc.boolean(),
  batchCommitsMs: fc.constantFrom(0, 0, 150),
  writesOnIpcThread: fc.boolean(),
});

const settings = fc.record({
  kind: fc.constant('perfetto'),
  buffers: fc.tuple(buffer, buffer),
  targetBuffers: fc.array(fc.constantFrom(0, 0, 1), { maxLength: 3 }),
  producers: fc.array(producer, { minLength: 1, maxLength: 2 }),
  read: fc.record({
    mode: fc.constantFrom('end', 'periodic', 'periodic', 'file'),
    periodMs: fc.integer({ min: 20, max: 900 }),
    flushMode: fc.constantFrom('auto', 'enabled', 'disabled'),
    maxFileBytes: fc.constantFrom(0, 0, 60 * KIB),
  }),
  flushPeriodMs: fc.constantFrom(0, 37, 130, 500),
  flushTimeoutMs: fc.constantFrom(50, 5000),
  stopTimeoutMs: fc.constantFrom(0, 50, 40_000),
  serviceDelayMs: fc.constantFrom(0, 0.1, 20, 200),
  chunkCostNs: fc.constantFrom(0, 2000, 3e6),
  writeBytesPerSecond: fc.constantFrom(50 * KIB, 1e6, 1e9),
  backlogRecords: fc.constantFrom(0, 5, 256),
  incrementalState: fc.boolean(),
  clearPeriodMs: fc.constantFrom(0, 300),
});

const atMs = fc.integer({ min: 0, max: DURATION_MS });
const writer = fc.integer({ min: 0, max: 3 });
const durationMs = fc.integer({ min: 0, max: 900 });

const intervention = (actions) =>
  fc.oneof(
    { weight: 3, arbitrary: fc.record({ atMs, action: fc.constantFrom(...actions) }) },
    fc.record({ atMs, action: fc.constantFrom('stall-reader', 'stall-service', 'burst'), durationMs }),
    fc.record({ atMs, action: fc.constantFrom('kill-writer', 'huge-record'), writer }),
  );

/** Small, cramped sessions, in which scrapes, wraps, stalls and faults run into each other. */
export function arbitraryScenario({ corrupts }) {
  const actions = ['flush', 'read-now', 'snapshot', 'lose-patch', 'stop', 'flush', 'read-now'];
  return fc.record({
    seed: fc.nat(1000),
    durationMs: fc.constant(DURATION_MS),
    workload: arbitraryWorkload({ maxRate: 100 }),
    sampler: fc.constantFrom({}, {}, { kind: 'hash', rate: 0.6 }),
    buffer: settings,
    link: fc.oneof({ weight: 3, arbitrary: fc.constant({}) }, arbitraryLink(100)),
    interventions: fc.array(intervention(corrupts ? [...actions, ...actions.map(() => 'corrupt-chunk')] : actions), {
      maxLength: 8,
    }),
  });
}
