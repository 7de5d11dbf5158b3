import { sum } from 'd3-array';
import { expect, test } from 'vitest';
import { plainRing } from '../../content/sketch/presets';
import { Simulation } from '../../pipeline/run/simulation';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { FrameReader } from '../frame/frame-reader';
import { FrameWriter } from '../frame/frame-writer';
import { view } from './register';
import { FOLLOWED_PIECE, PIECES } from './tables';

const runTo = (input, atMs) => new Simulation(parseScenario(input)).runTo({ atNs: atMs * 1e6, beat: 0 });

test('a large ring is sent in a few stretches that hold every record, and any can be followed', () => {
  const workload = { groups: [{ writers: 3, pattern: 'random', recordsPerSecond: 20_000 }] };
  const simulation = runTo({ workload, buffer: { kind: 'sketch', capacity: 2 ** 16, timerMs: 0 } }, 1000);
  const frame = new FrameWriter(new ArrayBuffer(4096));
  view.writeFrame(frame, simulation, { widthPx: 900, followed: { writer: 2, number: 12_345 } });
  const tables = new FrameReader(new Float64Array(frame.buffer, 0, frame.length));
  expect(tables.rows(PIECES).length).toBeLessThanOrEqual(300);
  const recordsOf = (isOurs) =>
    sum(tables.rows(PIECES).filter(isOurs), ({ count, inner, outer }) => count * (outer - inner));
  expect(recordsOf(() => true)).toBeCloseTo(simulation.ledger.held);
  expect(recordsOf(({ writer }) => writer === 1) / simulation.ledger.held).toBeCloseTo(1 / 3, 1);
  const { records } = simulation.adapter.sketch.rings[0];
  const { position } = tables.row(FOLLOWED_PIECE);
  expect([records.get(position, 0), records.get(position, 1)]).toEqual([2, 12_345]);
});

test('the inspector says where a record is, and bears with any subject', () => {
  const simulation = runTo(plainRing('wait'), 8800);
  const textOf = (subject) => JSON.stringify(view.inspect(simulation, subject)?.sections);
  expect(textOf({ type: 'record', writer: 0, number: 13 })).toContain('slot 6');
  expect(textOf({ type: 'record', writer: 0, number: 22 })).toContain('Waiting for');
  expect(textOf({ type: 'ring', ring: 0 })).toContain('12 records in 12 slots');
  expect([7, -1, NaN].map((ring) => textOf({ type: 'ring', ring }))).toEqual([undefined, undefined, undefined]);
  expect(textOf({ type: 'record', writer: 99, number: 1 })).toBeUndefined();
});
