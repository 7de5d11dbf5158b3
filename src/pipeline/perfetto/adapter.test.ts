import { describe, expect, test } from 'vitest';
import { KIB } from '../../units';
import { parseScenario } from '../scenario/parse-scenario';
import { Simulation } from '../run/simulation';
import { expectSoundRun, runScenario } from '../testing/run-properties';

/** One writer fills a chunk in about 200 ms, and the buffer holds it all. */
function scenario(buffer = {}, interventions = [], group = {}, rest = {}) {
  return {
    durationMs: 3000,
    workload: { groups: [{ recordsPerSecond: 40, sizeBytes: 500, ...group }] },
    buffer: { kind: 'perfetto', read: { mode: 'end' }, ...buffer },
    interventions,
    ...rest,
  };
}

const named = (events, name) => events.filter((event) => event.name === name);
const causesOf = (input) => Object.keys(expectSoundRun(input).ledger.lost).sort();
const stallService = (durationMs) => [{ atMs: 500, action: 'stall-service', durationMs }];

describe.each([1, 2])('V%i', (version) => {
  const buffers = (sizeKib, policy = 'overwrite') => [{ sizeBytes: sizeKib * KIB, policy, version }];
  const twoPages = (whenFull) => [{ sharedMemoryBytes: 8 * KIB, whenFull }];
  const huge = (atMs, sizeKib) => ({ atMs, action: 'huge-record', sizeBytes: sizeKib * KIB });

  test.each([
    ['a roomy session', [], {}],
    ['a small ring', ['overwritten'], { buffers: buffers(16) }],
    ['a small discard buffer', ['discarded'], { buffers: buffers(16, 'discard') }],
    ['pages larger than the buffer', ['chunk_rejected'], { buffers: buffers(4), producers: [{ pageBytes: 32 * KIB }] }],
    ['no scraping', ['left_in_shared_memory'], { producers: [{ scraping: false }] }],
    ['no scraping, but a writer flush', [], { producers: [{ scraping: false, onFlush: 'writers' }] }],
    ['dropping', ['dropped_mid_packet', 'shared_memory_full'], { producers: twoPages('drop') }, stallService(1000)],
    ['stalling', [], { producers: twoPages('stall') }, stallService(1000)],
    ['a short backlog', ['backlog_full'], { producers: twoPages('stall'), backlogRecords: 3 }, stallService(1000)],
    ['an endless stall', ['process_aborted'], { producers: twoPages('stall') }, stallService(40_000)],
    ['a lost patch', ['patch_lost', 'stuck_behind_patch'], {}, [{ atMs: 1000, action: 'lose-patch' }]],
    ['a killed writer', ['writer_killed'], {}, [{ atMs: 1000, action: 'kill-writer' }]],
    ['an early stop', ['session_stopped'], {}, [{ atMs: 1000, action: 'stop' }]],
    [
      'a file limit',
      ['file_closed', 'over_file_limit'],
      { read: { mode: 'file', periodMs: 1000, maxFileBytes: 25_000 } },
    ],
    [
      'a slow packet at the stop',
      ['stuck_behind_patch', 'unfinished_at_stop'],
      { writeBytesPerSecond: 40 * KIB },
      [huge(2750, 30)],
    ],
  ])('%s loses by %j', (_, causes, buffer, interventions = []) => {
    expect(causesOf(scenario({ buffers: buffers(128), ...buffer }, interventions))).toEqual(causes);
  });

  test('records are lost in the beat that overwrites them, and not at the read', () => {
    const { events, report } = runScenario(scenario({ buffers: buffers(16) }));
    const overwrites = named(events, 'chunk_overwritten');
    expect(overwrites).toHaveLength(report.buffer_stats[0].chunks_overwritten);
    expect(overwrites.reduce((sum, { args }) => sum + args.lostCount, 0)).toBe(report.ledger.lost.overwritten);
    const beats = new Set(overwrites.map(({ atNs, beat }) => `${atNs}.${beat}`));
    expect(named(events, 'records_lost').filter(({ atNs, beat }) => !beats.has(`${atNs}.${beat}`))).toEqual([]);
  });

  test('behind a lost patch in a discard buffer, records are lost as they arrive', () => {
    const input = scenario({ buffers: buffers(128, 'discard') }, [{ atMs: 500, action: 'lose-patch' }]);
    const { ledger } = new Simulation(parseScenario(input)).runTo({ atNs: 2e9, beat: 0 });
    expect(ledger.fateOf(0, 50).name).toBe('stuck_behind_patch');
    expectSoundRun(input);
  });

  test('corruption is an ABI violation, and destroys at most the chunk', () => {
    const input = scenario({ buffers: buffers(128) }, [{ atMs: 500, action: 'corrupt-chunk' }]);
    const { ledger, buffer_stats } = expectSoundRun(input, { mayAlter: true });
    expect(buffer_stats[0].abi_violations).toBe(1);
    // V2 cuts the chunk short, so its patch is out of bounds and it waits for ever.
    expect(Object.keys(ledger.lost)).toEqual(version === 1 ? ['corrupted'] : ['corrupted', 'stuck_behind_patch']);
    expect(ledger.lost.corrupted).toBeLessThan(9);
  });

  test('a slow packet’s first chunk is overwritten before its patch comes', () => {
    const input = scenario({ buffers: buffers(16), writeBytesPerSecond: 100 * KIB }, [huge(500, 40)]);
    expect(expectSoundRun(input).buffer_stats[0].patches_failed).toBe(1);
  });

  /** A quiet writer's chunk is scraped at 1 s, and a busy one then wraps the ring. */
  const scrapedThenWrapped = (interventions) => ({
    ...scenario({ buffers: buffers(32) }, [{ atMs: 1000, action: 'flush' }, ...interventions]),
    workload: {
      groups: [
        { recordsPerSecond: 5, sizeBytes: 100 },
        { recordsPerSecond: 60, sizeBytes: 500 },
      ],
    },
  });

  test('an overwritten scraped copy comes again from its original in V1 only', () => {
    const { ledger } = new Simulation(parseScenario(scrapedThenWrapped([]))).runToEnd();
    expect(ledger.fateOf(0, 1)).toEqual(version === 1 ? 'delivered' : expect.objectContaining({ name: 'overwritten' }));
  });

  test('if the copy was read first, V1 delivers its packets twice', () => {
    const { ledger } = expectSoundRun(scrapedThenWrapped([{ atMs: 1010, action: 'read-now' }]));
    expect(ledger.duplicates).toBe(version === 1 ? 5 : 0);
  });
});

test('a snapshot holds what a read would give, and takes nothing from the session', () => {
  const { simulation, report } = runScenario(scenario({}, [{ atMs: 1000, action: 'snapshot' }]));
  expect(simulation.adapter.lastSnapshot.writers.get(0)).toEqual({ count: 40, firstRecord: 1, lastRecord: 40 });
  expect(report.ledger).toMatchObject({ delivered: 120, duplicates: 0 });
});

test('a stalled reader reads late, so the ring overwrites', () => {
  const buffer = { buffers: [{ sizeBytes: 24 * KIB }], read: { mode: 'periodic', periodMs: 500 } };
  expect(causesOf(scenario(buffer))).toEqual([]);
  expect(causesOf(scenario(buffer, [{ atMs: 600, action: 'stall-reader', durationMs: 2000 }]))).toEqual([
    'overwritten',
  ]);
});

test('a slow link backs up into the ring', () => {
  const buffer = { buffers: [{ sizeBytes: 24 * KIB }], read: { mode: 'periodic', periodMs: 500 } };
  const link = { mode: 'sync', batchSize: 1, queueSize: 1, receiveRecordNs: 100e6 };
  const { report, events } = runScenario(scenario(buffer, [], {}, { link }));
  expect(Object.keys(report.ledger.lost)).toEqual(['overwritten']);
  expect(named(events, 'read_paused').length).toBeGreaterThan(0);
});

test('the chunk table names the record of each fragment, also behind a sampler', () => {
  const input = scenario({}, [], {}, { sampler: { kind: 'hash', rate: 0.5 } });
  const { adapter, ledger } = new Simulation(parseScenario(input)).runTo({ atNs: 2e9, beat: 0 });
  const kept = Array.from({ length: 80 }, (_, index) => index + 1).filter((n) => ledger.fateOf(0, n) === 'inBuffer');
  expect(adapter.chunks.describe(0, 0).records).toEqual(kept.slice(0, 9));
  expect(adapter.chunks.chunksOfRecord(0, kept[8]).map(({ chunkId }) => chunkId)).toEqual([0, 1]);
});

test('sizes that the service would replace are announced', () => {
  const { events } = runScenario(scenario({ producers: [{ sharedMemoryBytes: 10_000 }] }));
  expect(named(events, 'sizes_changed')[0].args).toEqual({ producer: 0, sizeBytes: 256 * KIB, pageBytes: 4 * KIB });
});

test.each([
  [{ targetBuffers: [1] }, 'buffer.targetBuffers.0 must be from 0 to 0: there is no buffer 1'],
  [{ buffers: [] }, 'buffer.buffers must have at least one entry'],
  [{ buffers: [{ sizeBytes: 2 ** 28 }, {}] }, 'buffer.buffers.1.sizeBytes brings the buffers to more than 256 MiB'],
  [{ flushPeriodMs: 0.01 }, 'buffer.flushPeriodMs must be at least 1 ms'],
])('refuses %j', (buffer, message) => {
  expect(() => parseScenario(scenario(buffer))).toThrow(message);
});
