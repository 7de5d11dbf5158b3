import { describe, expect, test } from 'vitest';
import { presets } from '../../content/spsc/presets';
import { deepCopy } from '../../pipeline/run/deep-copy';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { Simulation } from '../../pipeline/run/simulation';
import { FrameReader } from '../frame/frame-reader';
import { FrameWriter } from '../frame/frame-writer';
import { view } from './register';
import { PIECES, RINGS } from './tables';

const [{ scenario: preset }, { scenario: manual }] = presets;
const runTo = (input, atMs) => new Simulation(parseScenario(input)).runTo({ atNs: atMs * 1e6, beat: Infinity });
const withIntervention = (intervention) => ({ ...preset, interventions: [intervention] });
const textOf = (inspection) => JSON.stringify(inspection.sections);

function frameOf(simulation, selection = undefined) {
  const frame = new FrameWriter(new ArrayBuffer(4096));
  view.writeFrame(frame, simulation, { selection });
  return new FrameReader(new Float64Array(frame.buffer, 0, frame.length));
}

const pageOf = (simulation, selection) => view.bytes(simulation, { selection, offset: 0, lengthBytes: 4096 });

function expectSpansToCover({ spans, regionBytes }) {
  const ends = spans.map(({ offset, length }) => offset + length);
  expect([...spans.map(({ offset }) => offset), regionBytes]).toEqual([0, ...ends]);
}

describe('the SPSC view', () => {
  test('all through the preset, the records drawn are those held, and every byte is annotated once', () => {
    const simulation = runTo(preset, 0);
    while (!simulation.isEnded) {
      if (!simulation.step() || simulation.reporter.beatCount % 5 !== 0) continue;
      const records = frameOf(simulation)
        .rows(PIECES)
        .filter(({ kind }) => kind === 0);
      expect(records.map(({ ring, number }) => simulation.ledger.fateOf(ring, number))).toEqual(
        Array(simulation.ledger.held).fill('inBuffer'),
      );
      expectSpansToCover(pageOf(simulation, { type: 'ring', ring: 1 }));
      expectSpansToCover(pageOf(simulation, { type: 'region' }));
    }
  });

  test('in manual mode too, every byte is annotated once', () => {
    const calls = [['init', 16], ['reserve', 6], ['write', 6], ['commit'], ['reserve', 5], ['write', 2]];
    const interventions = calls.map(([name, sizeBytes], atMs) => ({
      atMs,
      action: `call-${name}`,
      ...(sizeBytes && { sizeBytes }),
    }));
    const page = pageOf(runTo({ ...manual, interventions }, 10), undefined);
    expectSpansToCover(page);
    expect(page.spans.map(({ length }) => length)).toEqual([6, 2, 3, 5]);
  });

  test('a reserved record is shown as hidden, with its name resolved', () => {
    const simulation = runTo(preset, 200);
    const inspection = view.inspect(simulation, { type: 'record', writer: 1, number: 1 });
    expect(textOf(inspection)).toMatch(/reserved, and hidden.*“irq:/);
    expect(frameOf(simulation).rows(RINGS)[1]).toMatchObject({
      usedBytes: 0,
      writePointer: preset.buffer.pointersStartAt,
    });
  });

  test('the region’s walk ends at a corrupt entry with its error, and offers to go past it', () => {
    const simulation = runTo(withIntervention({ atMs: 3000, action: 'corrupt-entry', id: 1 }), 3000);
    const [, walk, names] = view.inspect(simulation, { type: 'region' }).sections;
    expect(names.rows.map(({ cells }) => cells[1])).toEqual([expect.stringMatching(/^“irq:/), 'InvalidIndex']);
    expect(walk.facts[1].value).toMatch(/^InvalidIndex/);
    const [, rest, later] = view.inspect(simulation, walk.facts[2].opens).sections;
    expect([rest.facts[1].value, later.rows.map(({ cells }) => cells[0])]).toEqual(['ok', ['2', '3']]);
  });

  test('a frame does not grow with the ring', () => {
    const large = { workload: { groups: [{ recordsPerSecond: 5000 }] }, buffer: { kind: 'spsc', sizeBytes: 2 ** 22 } };
    expect(frameOf(runTo(large, 900)).data.length).toBeLessThan(200);
  });

  test('no subject, however wrong, throws or changes the run', () => {
    const values = [-1, 0, 1.5, 2, 1e12, 'x'];
    const damaged = withIntervention({ atMs: 3000, action: 'corrupt-entry', damage: 'header' });
    for (const simulation of [runTo(preset, 6000), runTo(damaged, 4000), runTo(manual, 0)]) {
      const before = deepCopy(simulation.adapter.region).value;
      for (const type of ['ring', 'record', 'entry', 'region', 'chunk']) {
        for (const value of values) {
          const subject = { type, ring: value, number: value, id: value, fromId: value };
          view.inspect(simulation, subject);
          view.bytes(simulation, { selection: subject, offset: value, lengthBytes: 64 });
          frameOf(simulation, subject);
        }
      }
      expect([simulation.adapter.region.view.state, simulation.adapter.region.allocator.region]).toEqual([
        before.view.state,
        before.allocator.region,
      ]);
    }
  });
});
