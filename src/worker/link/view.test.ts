import { describe, expect, it } from 'vitest';
import { findPreset } from '../../content/catalogue/presets';

import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { Simulation } from '../../pipeline/run/simulation';
import { FrameReader } from '../frame/frame-reader';
import { FrameWriter } from '../frame/frame-writer';
import { view } from './register';
import { BATCHES, BOTTLENECKS, CEILINGS, ROUTES, LINK, RETURNS, STRIPES } from './tables';

function runOf(preset, link = {}, changes = {}) {
  const { scenario } = findPreset(preset);
  const simulation = new Simulation(parseScenario({ ...scenario, ...changes, link: { ...scenario.link, ...link } }));
  return simulation.runTo({ atNs: 1_530_000, beat: 0 });
}

function frameOf(simulation, request = {}) {
  const frame = new FrameWriter();
  view.writeFrame(frame, simulation, { widthPx: 800, heightPx: 430, options: {}, ...request });
  return new FrameReader(new Float64Array(frame.buffer, 0, frame.length));
}

const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

describe('the link’s view', () => {
  it('has nothing to say of a free link', () => {
    const simulation = runOf('link-sync', { mode: 'free' });
    expect(frameOf(simulation).data).toHaveLength(0);
    expect(view.inspect(simulation, { type: 'lane', lane: 0 })).toBeUndefined();
  });

  it.each(['link-sync', 'link-batched'])('shows every record that the ledger has in the link of %s', (preset) => {
    const simulation = runOf(preset);
    const tables = frameOf(simulation);
    const inBatches = sum(tables.rows(BATCHES).map(({ count, isDelivered }) => (isDelivered ? 0 : count)));
    expect(tables.row(LINK).inHands + tables.row(ROUTES).waiting + inBatches).toBe(simulation.ledger.inLink);
    expect(new Set([0, 1, 2, 3, ...tables.numbers(STRIPES)]).size).toBe(4);
  });

  it('shows every credit', () => {
    const tables = frameOf(runOf('link-batched'));
    const { credits, owed } = tables.row(ROUTES);
    const spent = sum(tables.rows(BATCHES).map(({ count, isDelivered }) => (isDelivered ? 0 : count)));
    expect(credits + owed + spent + 8 * tables.rows(RETURNS).length).toBe(48);
  });

  it('names the bottleneck beside the lowest ceiling', () => {
    const tables = frameOf(runOf('link-sync'));
    const [link, ceiling] = [tables.row(LINK), tables.row(CEILINGS)];
    expect([link.bottleneck, ceiling.limit].map((index) => BOTTLENECKS[index])).toEqual(['roundTrip', 'roundTrip']);
    expect(link.perSecond / ceiling.perSecond).toBeCloseTo(0.95, 1);
  });

  it('stays small with many routes and thousands of batches in flight', () => {
    const link = {
      lanes: 64,
      batchSize: 1,
      credits: 1e6,
      delayNs: 1e9,
      callNs: 0,
      sendRecordNs: 0,
      wireBytesPerNs: 100,
    };
    const workload = { groups: [{ writers: 100, recordsPerSecond: 100_000, sizeBytes: 64 }] };
    const simulation = runOf('link-batched', link, { workload, buffer: { kind: 'spsc', readEveryMs: 0.02 } });
    const tables = frameOf(simulation, { heightPx: 260 });
    expect(simulation.ledger.inLink).toBeGreaterThan(10_000);
    expect(tables.rows(ROUTES).length + tables.row(LINK).hiddenRoutes).toBe(64);
    expect(tables.data.length).toBeLessThan(6000);
  });

  it('finds each record that is in the link, and marks it when it is followed', () => {
    const simulation = runOf('link-sync');
    const places = [];
    for (let writer = 0; writer < 4; writer++) {
      for (let number = 1; number <= simulation.ledger.producedByWriter[writer]; number++) {
        const place = view.inspect(simulation, { type: 'record', writer, number })?.sections[0].facts[1].value;
        if (place === undefined) continue;
        places.push(place);
        const tables = frameOf(simulation, { followed: { writer, number } });
        expect(tables.row(ROUTES).followed >= 0).toBe(place.startsWith('in the queue'));
        expect(tables.rows(BATCHES).some(({ isFollowed }) => isFollowed)).toBe(place.startsWith('Batch'));
      }
    }
    expect(new Set(places).size).toBe(simulation.ledger.inLink);
  });

  it('inspects any subject, stale or not, without changing the run', () => {
    const simulation = runOf('link-batched', { lanes: 3 });

    const batches = [-1, 0, 1.5, 3, 1e9, 'x'].map((batch) => ({ type: 'batch', lane: 0, batch }));
    for (const subject of [{ type: 'link' }, { type: 'lane', lane: 2 }, ...batches]) {
      frameOf(simulation, { selection: subject });
      expect(JSON.stringify(view.inspect(simulation, subject) ?? '')).not.toMatch(/NaN|undefined|Infinity/);
    }
    for (const subject of [
      { type: 'lane', lane: 3 },
      { type: 'chunk', route: 0 },
      { type: 'batch', lane: 0, batch: 1.5 },
    ]) {
      expect(view.inspect(simulation, subject)).toBeUndefined();
    }
    const [inspected, untouched] = [simulation, runOf('link-batched', { lanes: 3 })].map((each) =>
      frameOf(each.runToEnd()).data.join(),
    );
    expect(inspected).toBe(untouched);
  });
});
