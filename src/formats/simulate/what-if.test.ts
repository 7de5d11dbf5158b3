import { readFileSync } from 'node:fs';
import { range } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { complete } from '../../pipeline/run/slices';
import { hasSharedMaterial, sharedPath } from '../../testing/shared-material';
import { configPacket, inspected, message, traceOf } from '../testing/builders';
import { fitTrace, predict, whatIf } from './simulate';

const ring = (size_kb, clear_period_ms = 0, more = {}) => ({
  buffers: [{ size_kb }],
  incremental_state_config: { clear_period_ms },
  ...more,
});

/** Two seconds of a writer that behaves as the SDK does: every 40 ms, 20 events whose 100 names come round in turn. */
function sdkPackets(clearMs) {
  const packets = [];
  let [ids, epoch] = [new Map(), -1];
  for (const event of range(1000)) {
    const atMs = 1003 + 40 * Math.floor(event / 20) + (event % 20) / 100;
    const packet = (flags, ...fields) => packets.push([[8, Math.round(atMs * 1e6)], [10, 2], [13, flags], ...fields]);
    if (epoch !== Math.floor(atMs / clearMs)) {
      [ids, epoch] = [new Map(), Math.floor(atMs / clearMs)];
      packet(1, [59, []]);
      packet(2, [60, [[2, 't'.repeat(600)]]]);
    }
    const name = `name ${event % 100}`.padEnd(80);
    const isNew = !ids.has(name);
    if (isNew) ids.set(name, ids.size + 1);
    const entry = [[1, ids.get(name)], [2, name]]; // prettier-ignore
    const body = [[10, ids.get(name)], [99, 'x'.repeat(70)]]; // prettier-ignore
    packet(2, [11, body], ...(isNew ? [[12, [[2, entry]]]] : []));
  }
  return packets;
}

async function sdkTrace(clearMs) {
  const config = [[1, [[1, 4096]]], ...(clearMs < Infinity ? [[21, [[1, clearMs]]]] : [])];
  return (await inspected(traceOf([configPacket(config), ...sdkPackets(clearMs)]))).trace;
}

describe('the cost of clearing state', () => {
  it.each([
    [Infinity, 15],
    [Infinity, 90],
    [Infinity, 330],
    [330, 90],
    [90, Infinity],
  ])('is learnt from a recording with a period of %d ms, for one of %d ms', async (recordedMs, clearMs) => {
    const config = ring(4096, clearMs < Infinity ? clearMs : 0);
    const [{ report }] = complete(whatIf(await sdkTrace(recordedMs), [config]));
    const realBytes = sdkPackets(clearMs).reduce((sum, packet) => sum + message(packet).length, 0);
    expect(Math.abs(report.buffer_stats[0].bytes_written - realBytes)).toBeLessThan(realBytes * 0.05 + 4096);
  });

  it('leaves a range of the packets unusable, which holds the run’s own share', async () => {
    const [cleared, never] = complete(whatIf(await sdkTrace(Infinity), [ring(64, 200), ring(64)]));
    const { least, most } = cleared.unusableShare;
    const own = cleared.report.ledger.unusable / cleared.report.ledger.delivered;
    expect([least <= own, own <= most]).toEqual([true, true]);
    // A period's worth is 100 packets.
    expect(least).toBeLessThan(0.03);
    expect(most * cleared.report.ledger.delivered).toBeCloseTo(100, -1.5);
    expect(never.unusableShare).toEqual({ least: 1, most: 1 });
  });
});

describe('a trace under another config', () => {
  it('moves writers with their data source, and stops at a shorter duration', async () => {
    const fitted = complete(fitTrace(await sdkTrace(Infinity)));
    const data_sources = [{ config: { name: 'track_event', target_buffer_name: 'b' } }];
    const buffers = [{ size_kb: 8 }, { size_kb: 4096, name: 'b' }];
    const [moved, short] = complete(predict(fitted, [{ buffers, data_sources }, ring(4096, 0, { duration_ms: 980 })]));
    expect(moved.report.buffer_stats[0].chunks_written).toBe(0);
    expect(moved.report.ledger).toMatchObject({ produced: fitted.asRecorded.report.ledger.produced, lost: {} });
    expect(short.report.ledger.produced / moved.report.ledger.produced).toBeCloseTo(0.5, 0.8);
  });

  it('gives every config one scale and one workload', async () => {
    const results = complete(whatIf(await sdkTrace(Infinity), [ring(64), ring(500 * 1024, 33)]));
    expect(results.map(({ scenario }) => scenario.scale)).toEqual([2, 2]);
    expect(results[0].scenario.workload).toEqual(results[1].scenario.workload);
  });

  it('loses nothing to shared memory once there is much more of it', async () => {
    const path = new URL('../../ui/open/examples/shared-memory-full.pftrace.gz', import.meta.url);
    const { trace } = await inspected(readFileSync(path));
    const larger = { ...trace.config, producers: [{ producer_name: 'app', shm_size_kb: 4096 }] };
    const lost = complete(whatIf(trace, [trace.config, larger])).map(({ report }) => report.ledger.lost);
    expect(lost.map((causes) => 'shared_memory_full' in causes)).toEqual([true, false]);
  });

  it.skipIf(!hasSharedMaterial)('matches every real recording of the same work', async () => {
    const read = (name) => readFileSync(sharedPath(`samples/recordings/workers/${name}`));
    const fitted = complete(fitTrace((await inspected(read('lossless.pftrace.gz'))).trace));
    for (const [name, real] of Object.entries(JSON.parse(read('truth.json')).recordings)) {
      const [{ report, lostShare, unusableShare }] = complete(
        predict(fitted, [(await inspected(read(`${name}.pbtx`))).config]),
      );
      expect(Math.abs(report.buffer_stats[0].chunks_written / real.chunks_written - 1), name).toBeLessThan(0.03);
      expect(Math.abs(lostShare - real.share_bytes_lost), name).toBeLessThan(0.02);
      expect(real.share_unusable, name).toBeGreaterThan(unusableShare.least - 0.01);
      expect(real.share_unusable, name).toBeLessThan(unusableShare.most + 0.01);
    }
  });
});
