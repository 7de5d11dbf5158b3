import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { listBlobs } from '../../buffers/blob-ids/iterable-view';
import { parseScenario } from '../scenario/parse-scenario';
import { Simulation } from '../run/simulation';
import { arbitraryWorkload, expectSoundRun, runScenario } from '../testing/run-properties';
import { encodeMetadata } from './record-codec';

const METADATA_BYTES = encodeMetadata().length;

/** One writer, 100 records of 128 bytes in a second. */
const scenario = (buffer, interventions = [], group = {}) => ({
  durationMs: 1000,
  workload: { groups: [{ name: 'ui', recordsPerSecond: 100, sizeBytes: 128, names: 2, ...group }] },
  buffer: { kind: 'spsc', sizeBytes: 16384, readEveryMs: 100, ...buffer },
  interventions,
});

const runTo = (input, atMs) => new Simulation(parseScenario(input)).runTo({ atNs: atMs * 1e6, beat: Infinity });
const named = (events, name) => events.filter((event) => event.name === name);

describe('ktrace’s rings', () => {
  test('with room to spare, everything is delivered and only the fields that apply are set', () => {
    const { report } = runScenario(scenario({ sizeBytes: 6000 }));
    const bytes = METADATA_BYTES + 100 * 128;
    expect(report.ledger).toMatchObject({ delivered: 100, lost: {}, unusable: 0 });
    expect(report.buffer_stats).toEqual([
      { buffer_size: 4096, bytes_written: bytes, bytes_read: bytes, write_wrap_count: 3 },
    ]);
  });

  test('a full ring keeps the oldest records, and Stop writes their summary if it fits', () => {
    const { report } = runScenario(scenario({ sizeBytes: 1024, readEveryMs: 0 }));
    expect(report.ledger).toMatchObject({ delivered: 6, lost: { ring_full: 94 } });
    expect(report.counters).toMatchObject({ 'drop_stats.num_records': 94, 'drop_stats.num_bytes': 94 * 128 });
  });

  test('drops go unreported if the summary does not fit at Stop', () => {
    const { report, events } = runScenario(scenario({ sizeBytes: 1024, readEveryMs: 0 }, [], { sizeBytes: 56 }));
    expect(report.counters).toMatchObject({ records_dropped: 85, 'drop_stats.num_records': 0 });
    expect(named(events, 'summary_lost')).toMatchObject([{ firstRecord: 16, lastRecord: 100 }]);
  });

  test('a record that fits only without the summary has a cause of its own', () => {
    const huge = { atMs: 0, action: 'huge-record', sizeBytes: 600 };
    const { report } = runScenario(scenario({ sizeBytes: 512, readEveryMs: 1 }, [huge], { sizeBytes: 480 }));
    expect(report.ledger.lost).toEqual({ larger_than_ring: 1, no_room_for_summary: 100 });
  });

  test('a reserved record is out of reach of both Read and Drain', () => {
    const interventions = ['read-now', 'drain'].map((action) => ({ atMs: 500, action }));
    const input = scenario({ commitAfterMs: 600 }, interventions, { pattern: 'idle' });
    expect(runTo(input, 500).ledger).toMatchObject({ held: 1, delivered: 0, lostByAccident: 0 });
    expect(runScenario(input).report.ledger.delivered).toBe(1);
  });

  test('a failed copy consumes nothing, and the records come out once', () => {
    const input = scenario({ readEveryMs: 500 }, [{ atMs: 400, action: 'fail-copy' }]);
    expect(runTo(input, 500).ledger).toMatchObject({ held: 50, delivered: 0 });
    const { report } = runScenario(input);
    expect(report.ledger).toMatchObject({ delivered: 100, duplicates: 0 });
    expect(report.counters.copies_failed).toBe(1);
  });

  test('Drain loses what is committed at once, and Rewind forgets the tally too', () => {
    const after = (action) => scenario({ sizeBytes: 1024, readEveryMs: 0 }, [{ atMs: 980, action }]);
    expect(runTo(after('drain'), 980).ledger.held).toBe(0);
    const [drained, rewound] = ['drain', 'rewind'].map((action) => runScenario(after(action)).report);
    expect(drained.ledger.lost).toEqual({ ring_full: 92, drained: 6 });
    expect(rewound.ledger.lost).toEqual(drained.ledger.lost);
    expect([drained, rewound].map(({ counters }) => counters['drop_stats.num_records'])).toEqual([92, 0]);
  });

  test('a stalled reader reads as soon as it is back', () => {
    const { events } = runScenario(scenario({}, [{ atMs: 150, action: 'stall-reader', durationMs: 380 }]));
    const readsMs = named(events, 'ring_read').map(({ atNs }) => atNs / 1e6);
    expect(readsMs.slice(0, 3)).toEqual([100, 530, 600]);
  });

  test('the reader takes nothing while the link is full, and goes on when it has room', () => {
    const simulation = new Simulation(parseScenario(scenario({})));
    const { link } = simulation;
    let hasRoom = false;
    Object.defineProperty(link, 'hasRoom', { get: () => hasRoom });
    expect(simulation.runTo({ atNs: 450e6, beat: 0 }).ledger.delivered).toBe(0);
    hasRoom = true;
    simulation.onLinkRoom();
    expect(simulation.runTo({ atNs: 450e6, beat: Infinity }).ledger.delivered).toBe(45);
  });

  test('a total too small to share out is refused', () => {
    expect(() => parseScenario(scenario({ sizeBytes: 64 }, [], { writers: 65 }))).toThrow(/each of the 65 writers/);
  });
});

describe('names', () => {
  const namesIn = ({ adapter: { region } }) => {
    const { blobs, error } = listBlobs(region.allocator);
    return { names: blobs.map((blob) => new TextDecoder().decode(region.allocator.bytesOf(blob))).sort(), error };
  };

  test('each is interned once', () => {
    expect(namesIn(runScenario(scenario({})).simulation)).toEqual({ names: ['ui:run', 'ui:wait'], error: null });
  });

  test('when the region is full they go in the records, which grow but stay usable', () => {
    const { report } = runScenario(scenario({ regionBytes: 8 }));
    expect(report.ledger).toMatchObject({ delivered: 100, unusable: 0 });
    expect(report.counters.names_inlined).toBe(100);
    expect(report.buffer_stats[0].bytes_written).toBe(METADATA_BYTES + 100 * 136);
  });

  test.each([
    ['offset', 'InvalidIndex'],
    ['zero', 'UncommittedIndex'],
    ['header', 'InvalidHeader'],
  ])('corrupting the %s ends a walk with %s, and makes records read later unusable', (damage, error) => {
    const corrupt = { atMs: 550, action: 'corrupt-entry', damage };
    const { simulation, report } = runScenario(scenario({}, [corrupt], { names: 1 }));
    expect(namesIn(simulation)).toEqual({ names: [], error });
    expect(report.ledger).toMatchObject({ delivered: 100, unusable: 50 });
  });

  test('an unpublished entry hides later names from a walk until it is published, and harms no record', () => {
    const input = scenario({}, [
      { atMs: 0, action: 'leave-unpublished' },
      { atMs: 900, action: 'publish-entry' },
    ]);
    expect(namesIn(runTo(input, 800))).toEqual({ names: [], error: 'UncommittedIndex' });
    const { simulation, report } = runScenario(input);
    expect(namesIn(simulation)).toEqual({ names: ['late:0', 'ui:run', 'ui:wait'], error: null });
    expect(report.ledger.unusable).toBe(0);
  });
});

describe('any scenario', () => {
  const action = (name, parameters = {}) =>
    fc.record({ atMs: fc.nat(1100), action: fc.constant(name), ...parameters }, { requiredKeys: ['atMs', 'action'] });
  const intervention = fc.oneof(
    ...['read-now', 'rewind', 'leave-unpublished', 'publish-entry', 'huge-record'].map((name) => action(name)),
    ...['call-begin', 'call-next', 'call-take-error', 'call-commit', 'call-allocate'].map((name) => action(name)),
    ...['drain', 'fail-copy', 'burst'].map((name) => action(name, { writer: fc.nat(5) })),
    action('stall-reader', { durationMs: fc.nat(1500) }),
    action('flood-names', { count: fc.integer({ min: 1, max: 100 }) }),
    action('corrupt-entry', { id: fc.nat(8), damage: fc.constantFrom('offset', 'zero', 'header') }),
  );
  const scenarios = fc.record({
    seed: fc.nat(),
    durationMs: fc.constant(1000),
    workload: arbitraryWorkload({ maxSizeBytes: 400, hugeSizeBytes: 50_000, maxRate: 100 }),
    buffer: fc.record({
      kind: fc.constant('spsc'),
      sizeBytes: fc.constantFrom(64, 1000, 5000, 20_000, 300_000),
      readEveryMs: fc.constantFrom(0, 7, 60, 400),
      regionBytes: fc.integer({ min: 8, max: 900 }),
      commitAfterMs: fc.constantFrom(0, 3, 2000),
      pointersStartAt: fc.constantFrom(0, 2 ** 32 - 8, 2 ** 32 - 4000),
    }),
    link: fc.constantFrom(
      {},
      { mode: 'async', batchSize: 4, credits: 8, creditsPerReturn: 4, queueSize: 8, delayNs: 2e7 },
    ),
    interventions: fc.array(intervention, { maxLength: 10 }),
  });

  test('is sound, and its counters agree with the ledger', () => {
    const property = fc.property(scenarios, (input) => {
      const { ledger, counters, buffer_stats, checks } = expectSoundRun(input);
      const { drained = 0, ...drops } = ledger.lost;
      expect(counters.records_dropped).toBe(Object.values(drops).reduce((sum, count) => sum + count, 0));
      expect(counters['drop_stats.num_records']).toBeLessThanOrEqual(counters.records_dropped);
      expect(counters.names_unresolved).toBe(ledger.unusable);
      expect(counters.bytes_drained).toBeGreaterThanOrEqual(drained * 56);
      expect(buffer_stats[0].bytes_written).toBe(buffer_stats[0].bytes_read + counters.bytes_drained);
      expect(ledger.duplicates).toBe(0);
      expect(checks.filter(({ kind, passed }) => kind === 'alwaysOrUnreachable' && !passed)).toEqual([]);
    });
    fc.assert(property, { seed: 4, numRuns: 30 });
  }, 60_000);

  test.each([
    ['time', 16],
    ['payload', 100],
  ])('a byte of a record’s %s altered in the ring is noticed', (_, offset) => {
    const simulation = runTo(scenario({}), 50);
    simulation.adapter.cpus[0].buffer.storage[METADATA_BYTES + offset] ^= 1;
    const failed = simulation.runToEnd().checks.results();
    expect(failed.find(({ name }) => name === 'What comes out is what was written').passed).toBe(false);
  });
});
