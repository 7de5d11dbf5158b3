import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { STAT_FIELDS } from '../../buffers/buffer-stats';
import { arbitraryScenario } from '../../pipeline/perfetto/testing/arbitrary-scenario';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { expectSoundRun, runScenario } from '../../pipeline/testing/run-properties';
import { content } from './register';

const scenarioOf = (name) => content.presets.find((preset) => preset.name === name).scenario;
const runs = new Map(content.presets.map(({ name, scenario }) => [name, runScenario(scenario)]));
const statsOf = (name, buffer = 0) => runs.get(name).report.buffer_stats[buffer];
const lostIn = (name) => runs.get(name).report.ledger.lost;
const eventsOf = (name, kind) => runs.get(name).events.filter((event) => event.name === kind);
const withBuffer = (name, changes) => ({ ...scenarioOf(name), buffer: { ...scenarioOf(name).buffer, ...changes } });

test.each([...runs.keys()])('%s is sound', (name) => {
  const { checks } = expectSoundRun(scenarioOf(name));
  expect(checks.filter(({ kind, passed }) => kind !== 'sometimes' && !passed)).toEqual([]);
});

test('between the first six presets, each of the 19 fields moves', () => {
  const stats = [...runs.keys()].slice(0, 6).map((name) => statsOf(name));
  expect(STAT_FIELDS.filter((field) => !stats.some((each) => each[field] > 0))).toEqual(['chunks_relocated']);
});

describe('what each preset claims', () => {
  test('ring shows a write, a wrap, an overwrite and a readahead within 20 s of watching', () => {
    const { events, simulation } = runs.get('ring');
    const kinds = ['chunk_committed', 'wrapped', 'chunk_overwritten', 'readahead_succeeded'];
    const last = Math.max(...kinds.map((kind) => eventsOf('ring', kind)[0].serial));
    // An upper bound: it lingers on every event, where playback lingers once on a beat and less on a repeat.
    const lingerSeconds = { minor: 0, normal: 0.1, major: 1.3 };
    const lingering = events.slice(0, last).reduce((sum, { prominence }) => sum + lingerSeconds[prominence], 0);
    expect((20 * events[last - 1].atNs) / simulation.durationNs + lingering).toBeLessThan(20);
    expect(eventsOf('ring', 'wrapped')[0].args).toMatchObject({ offset: 24 * 4096, tailBytes: 2048 });
    expect(Object.keys(lostIn('ring'))).toEqual(['overwritten']);
    expect(lostIn('ring').overwritten / simulation.ledger.produced).toBeLessThan(0.15);
  });

  test('discard keeps the start', () => {
    const { ledger } = runs.get('discard').simulation;
    expect(eventsOf('discard', 'buffer_sealed')).toHaveLength(1);
    expect([ledger.fateOf(0, 1), ledger.fateOf(0, ledger.producedByWriter[0]).name]).toEqual([
      'delivered',
      'discarded',
    ]);
  });

  test('long-trace loses only by its burst', () => {
    expect(Object.keys(lostIn('long-trace'))).toEqual(['overwritten']);
    expect(runScenario({ ...scenarioOf('long-trace'), interventions: [] }).report.ledger.lost).toEqual({});
  });

  test('big-packets has long readaheads, reads that wait for a patch, and a patch that misses', () => {
    expect(eventsOf('big-packets', 'readahead_succeeded').some(({ args }) => args.lastChunkId > args.chunkId + 2)).toBe(
      true,
    );
    expect(eventsOf('big-packets', 'sequence_blocked').some(({ args }) => args.reason === 1)).toBe(true);
    expect(statsOf('big-packets').patches_failed).toBeGreaterThan(0);
  });

  test('shared-memory-full loses far more than its counter shows', () => {
    const { shared_memory_full, dropped_mid_packet, ...others } = lostIn('shared-memory-full');
    expect(others).toEqual({});
    expect(statsOf('shared-memory-full').trace_writer_packet_loss).toBe(dropped_mid_packet);
    expect(shared_memory_full).toBeGreaterThan(5 * dropped_mid_packet);
  });

  test('misbehaving-writer harms only the writers at fault', () => {
    const writersIn = (...kinds) =>
      new Set(kinds.flatMap((kind) => eventsOf('misbehaving-writer', kind)).map((e) => e.writer));
    expect(Object.keys(lostIn('misbehaving-writer'))).toEqual(
      expect.arrayContaining(['corrupted', 'patch_lost', 'writer_killed']),
    );
    expect(writersIn('records_lost')).toEqual(writersIn('chunk_corrupted', 'patch_lost', 'writer_killed'));
    expect(writersIn('records_lost').size).toBe(3);
  });

  test('flush-and-scrape rewrites and reorders, and loses nothing', () => {
    expect(statsOf('flush-and-scrape').chunks_rewritten).toBeGreaterThan(10);
    expect(statsOf('flush-and-scrape').chunks_committed_out_of_order).toBeGreaterThan(0);
    expect(lostIn('flush-and-scrape')).toEqual({});
  });

  test('incremental-state delivers nothing usable until state is cleared', () => {
    const { ledger } = runs.get('incremental-state').report;
    expect(ledger.delivered).toBeGreaterThan(100);
    expect(ledger.unusable).toBe(ledger.delivered);
    const mended = runScenario(withBuffer('incremental-state', { clearPeriodMs: 500 })).report.ledger;
    expect(mended.unusable).toBeLessThan(mended.delivered / 5);
  });

  test('two-buffers keeps the rare writer whole, which one buffer does not', () => {
    const losesRare = ({ events }) => events.some(({ name, writer }) => name === 'records_lost' && writer === 2);
    expect(statsOf('two-buffers', 0).chunks_overwritten).toBeGreaterThan(0);
    expect(losesRare(runs.get('two-buffers'))).toBe(false);
    expect(losesRare(runScenario(withBuffer('two-buffers', { targetBuffers: [] })))).toBe(true);
  });

  test('many-threads loses most, and nothing once there are pages to spare', () => {
    const { produced, delivered } = runs.get('many-threads').report.ledger;
    expect(delivered / produced).toBeLessThan(1 / 3);
    const roomy = withBuffer('many-threads', { producers: [{ sharedMemoryBytes: 1100 * 1024 }] });
    expect(runScenario(roomy).report.ledger.lost).toEqual({});
  });

  test('v2-ring relocates chunks and names its losses', () => {
    expect(statsOf('v2-ring').chunks_relocated).toBeGreaterThan(0);
    expect(eventsOf('v2-ring', 'loss_reason_raised').map(({ args }) => args.reason)).toContain(64);
  });
});

test('every event of the presets and of random sessions gets a whole sentence', () => {
  const random = fc.sample(arbitraryScenario({ corrupts: true }), { seed: 5, numRuns: 40 }).map(runScenario);
  const faulty = [...runs.values(), ...random].flatMap(({ events, simulation: { scenario, roster } }) => {
    const telling = { scenario, roster, writer: (i) => roster.writers[i].letter, records: (n) => `${n} packets` };
    return events
      .filter(({ name }) => name in content.sentences)
      .map((event) => content.sentences[event.name](event, telling))
      .filter((sentence) => !/^[A-Z0-9].{10,130}\.$/.test(sentence) || /undefined|NaN|·-1/.test(sentence));
  });
  expect(faulty.slice(0, 5)).toEqual([]);
});

test.each([...runs.keys()])(
  'each field of the form for %s has a value, and each button gives a valid scenario',
  (name) => {
    const scenario = parseScenario(scenarioOf(name));
    for (const field of content.settings(scenario).filter(({ type }) => type !== 'heading')) {
      const keys = field.path.split('.');
      const copy = structuredClone(scenario);
      const parent = keys.slice(0, -1).reduce((object, key) => object[key], copy);
      expect(parent[keys.at(-1)], field.path).toBeDefined();
      const values =
        field.options?.map(({ value }) => value) ?? (field.type === 'number' ? [field.min] : [field.value ?? true]);
      for (const value of values) {
        parent[keys.at(-1)] = value;
        expect(() => parseScenario(copy), field.path).not.toThrow();
      }
    }
  },
);
