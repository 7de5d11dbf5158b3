import { describe, expect, it } from 'vitest';
import { findPreset, PRESETS } from '../../content/catalogue/presets';
import { reportOf } from '../../pipeline/run/report';
import { scan, WireType } from '../../buffers/field-scanner';
import { inspect } from '../inspect';
import { toNumbers } from '../stats/wire';
import { PIECE_BYTES } from './piece-writer';
import { exported } from './testing/exported';

async function readBack(scenario) {
  const { pieces, simulation, notes } = exported(scenario, 'pftrace');
  const inspection = await inspect(pieces);
  if (inspection.format !== 'perfetto-trace') throw new Error(`It was read as ${inspection.format}`);
  expect(inspection.damage).toBeUndefined();
  const losses = inspection.findings.filter(({ severity }) => severity === 'loss').map(({ title }) => title);
  return { trace: inspection.trace, losses, simulation, pieces, notes };
}

function eventsIn(pieces) {
  let events = 0;
  for (const packets = scan(Buffer.concat(pieces)); packets.next();) {
    events += Number(scan(packets.payload()).seek(11, WireType.delimited));
  }
  return events;
}

describe.each(PRESETS)('$name', ({ scenario }) => {
  it('reads back as a Perfetto trace with its records and BufferStats', async () => {
    const { trace, losses, simulation, pieces, notes } = await readBack(scenario);
    const { ledger } = simulation;
    expect(eventsIn(pieces)).toBe(ledger.delivered);
    expect(trace.totals.unusablePackets).toBe(ledger.unusable);
    expect(trace.points.at(-1)?.buffers.map(toNumbers)).toEqual(reportOf(simulation).buffer_stats);
    expect(trace.durationNs).toBe(simulation.durationNs - 1);
    expect(trace.config !== undefined).toBe(scenario.buffer.kind === 'perfetto');
    // Only a config can say that overwriting is intended, and the export says so where it has none.
    const hidesIntent = trace.config === undefined && ledger.flight !== undefined;
    expect(notes.some((note) => note.includes('waited for a trigger'))).toBe(hidesIntent);
    expect(losses.length > 0, losses.join()).toBe(hidesIntent || ledger.lostByAccident + ledger.unusable > 0);
  });

  it('reads back as a Fuchsia trace with its usable records', async () => {
    const { pieces, simulation, notes } = exported(scenario, 'fxt');
    const inspection = await inspect(pieces);
    if (inspection.format !== 'fuchsia-trace') throw new Error(`It was read as ${inspection.format}`);
    expect(inspection.damage).toBeUndefined();
    const { providers } = inspection.fxt;
    const usable = providers.reduce((sum, { events, unusableEvents }) => sum + events - unusableEvents, 0);
    expect(usable).toBe(simulation.ledger.delivered - simulation.ledger.unusable);
    const isMarked = inspection.findings.some(({ severity }) => severity === 'loss');
    expect(isMarked || notes.join().includes('no mark')).toBe(simulation.ledger.lostByAccident > 0);
  });
});

describe('a Perfetto trace', () => {
  it.each([
    ['ring', /overwr/i],
    ['discard', /discard/i],
    ['shared-memory-full', /shared memory/i],
    ['incremental-state', /incremental state/i],
  ])('of %s is diagnosed with its cause', async (name, cause) => {
    expect((await readBack(findPreset(name)?.scenario)).losses.join('\n')).toMatch(cause);
  });

  it('shows a loss that no counter has, even beside a V1 ring that wraps', async () => {
    const { losses, simulation } = await readBack({
      durationMs: 4000,
      workload: { groups: [{ writers: 2, recordsPerSecond: 40 }] },
      buffer: { kind: 'perfetto', buffers: [{ sizeBytes: 32768 }], read: { mode: 'periodic', periodMs: 200 } },
      interventions: [{ atMs: 3000, action: 'kill-writer' }],
    });
    expect(Object.keys(reportOf(simulation).ledger.lost)).toEqual(['writer_killed']);
    expect(losses).toHaveLength(1);
  });

  it('has no gaps where the sampler skipped', async () => {
    const { trace } = await readBack({ sampler: { kind: 'one-in-n', n: 3 }, buffer: { kind: 'perfetto' } });
    expect(trace.flaggedPackets).toBe(0);
  });

  const large = {
    durationMs: 2000,
    workload: { groups: [{ name: 'größe', recordsPerSecond: 2, sizeBytes: 1.5 * PIECE_BYTES }] },
    buffer: { kind: 'perfetto', buffers: [{ sizeBytes: 16 * PIECE_BYTES }], producers: [{ whenFull: 'stall' }] },
  };

  it('keeps names and sizes, even of records larger than a piece', async () => {
    const { trace, simulation, pieces } = await readBack(large);
    expect(trace.writers[0].name).toContain('A größe');
    expect(trace.writers[0].sizeBytes / simulation.sink.receivedBytes).toBeCloseTo(1, 3);
    expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThanOrEqual(PIECE_BYTES);
  });

  it('is refused beyond the size limit', () => {
    expect(() => exported(large, 'pftrace', PIECE_BYTES)).toThrow('over the limit of 1 MiB');
  });

  it('keeps a scale model’s own sizes, and says so', async () => {
    const { trace, notes } = await readBack({ scale: 8, buffer: { kind: 'perfetto' } });
    expect(trace.config?.buffers?.[0].size_kb).toBe(98);
    expect(notes.join()).toContain('1:8 scale model');
  });
});

it.each([
  ['oneshot', true],
  ['streaming', true],
  ['circular', false],
])('a Fuchsia trace of %s has an overflow mark: %s', async (name, isMarked) => {
  const { findings } = await inspect(exported(findPreset(name)?.scenario, 'fxt').pieces);
  expect(findings.some(({ title }) => title.includes('overflowed'))).toBe(isMarked);
});
