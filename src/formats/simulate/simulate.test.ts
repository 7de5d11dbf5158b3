import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../pipeline/scenario/input-error';
import { reportOf } from '../../pipeline/run/report';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { Simulation } from '../../pipeline/run/simulation';
import { hasSharedMaterial, sharedPath } from '../../testing/shared-material';
import { KIB } from '../../units';
import { emptyEvidence, finalStats } from '../diagnosis/evidence';
import { inspected } from '../testing/builders';
import { buildScenario } from './build-scenario';
import { planFromConfig, typicalLoad } from './plan-from-config';
import { toPhases } from './reconstruct-rates';
import { simulateConfig, simulateTrace } from './simulate';

const example = (name) => new URL(`../../ui/open/examples/${name}.pftrace.gz`, import.meta.url);
const COMPARED = ['chunks_written', 'chunks_overwritten', 'chunks_discarded', 'chunks_read', 'write_wrap_count'];

async function expectCloseToRecording(path) {
  const { trace } = await inspected(readFileSync(path));
  const { report } = simulateTrace(trace);
  finalStats(trace).forEach((recorded, index) => {
    for (const field of COMPARED) {
      const [wanted, got] = [recorded[field] ?? 0, report.buffer_stats[index][field] ?? 0];
      expect(Math.abs(got - wanted), `${field} of buffer ${index}`).toBeLessThanOrEqual(
        wanted && Math.max(2, wanted / 10),
      );
    }
  });
  const { unusablePackets } = trace.totals;
  expect(Math.abs(report.ledger.unusable - unusablePackets)).toBeLessThanOrEqual(unusablePackets / 3);
  expect('shared_memory_full' in report.ledger.lost).toBe(Boolean(trace.totals.writersByReason.smb_full));
}

describe('a simulated trace ends within 10%, or two chunks, of its recording', () => {
  it.each(['no-loss', 'ring-wrapped', 'shared-memory-full', 'long-trace-burst', 'v2-ring-and-discard'])('%s', (name) =>
    expectCloseToRecording(example(name)),
  );

  it
    .skipIf(!hasSharedMaterial)
    .each([
      'perfetto-traces/discard-full.pftrace',
      'perfetto-traces/two-buffers.pftrace',
      'perfetto-traces/filtered-gzip.pftrace.gz',
      'perfetto-traces/constructed-truncated.pftrace',
      'perfetto-service-traces/long-trace-overwrites.pftrace',
    ])('%s', (path) => expectCloseToRecording(sharedPath(`samples/${path}`)));
});

describe('simulating a trace', () => {
  it.each(['ring-wrapped', 'long-trace-burst'])('shows that the size advised for %s ends its loss', async (name) => {
    const { trace, findings } = await inspected(readFileSync(example(name)));
    const { scenario } = simulateTrace(trace);
    const sizeBytes = Number(/size_kb: (\d+)/.exec(findings[0].setting)[1]) * KIB;
    const mended = parseScenario({ ...scenario, buffer: { ...scenario.buffer, buffers: [{ sizeBytes }] } });
    expect(reportOf(new Simulation(mended).runToEnd()).ledger).toMatchObject({ lost: {}, unusable: 0 });
  });

  it('works from BufferStats alone, and says what it made up', () => {
    const stats = { buffer_size: 65536n, bytes_written: 65536n, chunks_written: 16n, chunks_discarded: 48n };
    const { report, estimates } = simulateTrace({ ...emptyEvidence(), points: [{ buffers: [stats] }] });
    expect(Math.abs(report.buffer_stats[0].chunks_discarded - 48)).toBeLessThanOrEqual(1);
    expect(estimates.join()).toMatch(/no config.*length of the recording is unknown/);
  });

  it('refuses when no size is known', () => {
    expect(() => simulateTrace(emptyEvidence())).toThrow(/sizes are unknown/);
  });

  it('keeps a burst, and the total, when it joins slots into phases', () => {
    const phases = toPhases([10, 10, 10, 900, 10, 10], 6000);
    expect(phases.map(({ atMs, bytesPerSecond }) => [atMs, bytesPerSecond])).toEqual([
      [0, 10],
      [3000, 900],
      [4000, 10],
    ]);
  });
});

describe('simulating a config', () => {
  const ring = (size_kb) => ({ buffers: [{ size_kb }], data_sources: [{ config: { name: 'linux.ftrace' } }] });
  const at = (bytesPerSecond, durationMs) => ({
    durationMs,
    sources: [{ name: 'linux.ftrace', buffer: 0, bytesPerSecond, packetBytes: 16 * KIB }],
  });

  it('loses data only above the rate that the buffer can hold', () => {
    expect(simulateConfig(ring(1024), at(80 * KIB, 10_000)).report.ledger.lost).toEqual({});
    const { produced, lost } = simulateConfig(ring(1024), at(400 * KIB, 10_000)).report.ledger;
    expect(lost.overwritten / produced).toBeCloseTo(0.75, 1);
  });

  it('runs the largest buffer as a scale model, with results in real units', () => {
    const { scenario, report, estimates } = simulateConfig(ring(4 * KIB * KIB - 4), at(10 * KIB * KIB, 10_000));
    expect(scenario.scale).toBe(16);
    expect(estimates.join()).toContain('1:16 scale model');
    expect(report.buffer_stats[0].buffer_size / 2 ** 32).toBeCloseTo(1, 3);
    expect(report.buffer_stats[0].bytes_written / (100 * KIB * KIB)).toBeCloseTo(1, 1);
  });

  it("carries the config's settings over as the service would apply them", async () => {
    const { config } = await inspected(
      readFileSync(new URL('../../ui/open/examples/long-recording.txt', import.meta.url)),
    );
    expect(buildScenario(planFromConfig(config, typicalLoad(config))).scenario).toMatchObject({
      durationMs: 60_000,
      buffer: {
        buffers: [{ sizeBytes: 16384 * KIB, policy: 'discard' }, { policy: 'overwrite' }],
        targetBuffers: [0, 1],
        producers: [{ sharedMemoryBytes: 256 * KIB, pageBytes: 4 * KIB, whenFull: 'stall' }, { whenFull: 'drop' }],
        read: { mode: 'file', periodMs: 10_000 },
        incrementalState: true,
      },
    });
  });

  it('makes a valid scenario of any config whose sizes the service accepts', () => {
    const uint32 = fc.oneof(fc.nat(20), fc.nat(2 ** 32 - 1));
    const source = fc.record({ name: fc.constantFrom('linux.ftrace', 'track_event'), target_buffer: fc.nat(20) });
    const configs = fc.record(
      {
        buffers: fc.array(fc.record({ size_kb: fc.integer({ min: 1, max: 2 ** 22 - 1 }) }), {
          minLength: 1,
          maxLength: 20,
          size: 'max',
        }),
        data_sources: fc.array(fc.record({ config: source }), { maxLength: 80, size: 'max' }),
        producers: fc.array(fc.record({ shm_size_kb: uint32, page_size_kb: uint32 })),
        write_into_file: fc.boolean(),
        ...{ duration_ms: uint32, file_write_period_ms: uint32, flush_period_ms: uint32, flush_timeout_ms: uint32 },
        max_file_size_bytes: fc.bigInt(0n, 2n ** 64n - 1n),
        incremental_state_config: fc.record({ clear_period_ms: uint32 }),
      },
      { requiredKeys: ['buffers'] },
    );
    const property = fc.property(configs, (config) => {
      expect(buildScenario(planFromConfig(config, typicalLoad(config))).scenario.buffer.kind).toBe('perfetto');
    });
    fc.assert(property, { seed: 3, numRuns: 150 });
    expect(() => simulateConfig(ring(0), at(1, 1))).toThrow(InputError);
  });
});
