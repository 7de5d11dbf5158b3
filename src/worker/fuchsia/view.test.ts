import { expect, test } from 'vitest';
import { content } from '../../content/fuchsia/register';
import { PACKET_TYPES } from '../../pipeline/fuchsia/vocabulary';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { Simulation } from '../../pipeline/run/simulation';
import { FrameReader } from '../frame/frame-reader';
import { FrameWriter } from '../frame/frame-writer';
import { view } from './register';
import { AREAS, BLOCKS, ENGINE, HIGHLIGHTS, MESSAGE_KINDS, MESSAGES } from './tables';

const presetOf = (name) => content.presets.find((preset) => preset.name === name).scenario;
const runTo = (scenario, seconds) => new Simulation(parseScenario(scenario)).runTo({ atNs: seconds * 1e9, beat: 0 });

function frameOf(simulation, request = {}) {
  const writer = new FrameWriter();
  view.writeFrame(writer, simulation, { widthPx: 830, heightPx: 460, options: {}, ...request });
  return new FrameReader(new Float64Array(writer.buffer, 0, writer.length));
}

test('the blocks are the events that the ledger holds, and the header lags the engine', () => {
  const simulation = runTo(presetOf('circular'), 5);
  const frame = frameOf(simulation);
  const events = frame.rows(BLOCKS).filter(({ writer }) => writer >= 0);
  expect(events).toHaveLength(simulation.ledger.held);
  expect(events.every(({ writer, number }) => simulation.ledger.fateOf(writer, number) === 'inBuffer')).toBe(true);
  expect(frame.row(ENGINE)).toMatchObject({ wrappedCount: 3, storedWrappedCount: 0 });
  expect(frame.rows(AREAS)[1]).toMatchObject({ isCurrent: 1, discardedCount: 59 });
});

test('every held event can be followed and inspected', () => {
  const simulation = runTo(presetOf('oneshot'), 2);
  for (const { writer, number, start } of frameOf(simulation)
    .rows(BLOCKS)
    .filter((block) => block.writer >= 0)) {
    expect(frameOf(simulation, { followed: { writer, number } }).row(HIGHLIGHTS).start).toBe(start);
    const [, fields] = view.inspect(simulation, { type: 'record', writer, number }).sections;
    expect(fields.rows.map(({ cells }) => cells.slice(1))).toContainEqual(['argument seq', String(number)]);
  }
  expect(view.inspect(simulation, { type: 'record', writer: 0, number: 9999 })).toBeUndefined();
});

test('a large buffer’s frame is no larger than a small one’s limit', () => {
  const workload = { groups: [{ writers: 4, recordsPerSecond: 10_000, sizeBytes: 64 }] };
  const simulation = runTo({ workload, buffer: { kind: 'fuchsia', mode: 'circular', sizeBytes: 2 ** 22 } }, 1.5);
  const blocks = frameOf(simulation).rows(BLOCKS);
  expect(simulation.ledger.held).toBeGreaterThan(50_000);
  expect(blocks.length).toBeLessThan(1024);
  const covered = blocks.filter(({ area }) => area < 2).reduce((sum, { start, end }) => sum + end - start, 0);
  expect(covered).toBeCloseTo(simulation.ledger.held * 64);
});

test('the sequence diagram gets the handshake in order', () => {
  const messages = frameOf(runTo(presetOf('streaming'), 0.5)).rows(MESSAGES);
  expect(messages.map(({ kind, a }) => `${MESSAGE_KINDS[kind]} ${a}`)).toEqual([
    'provider_registered 0',
    'request_sent 0',
    'request_sent 1',
    `packet_sent ${PACKET_TYPES.indexOf('STARTED')}`,
  ]);
});

const withInlineAndBlob = {
  workload: { groups: [{ names: 400, recordsPerSecond: 200, sizeBytes: 40 }] },
  buffer: { kind: 'fuchsia', sizeBytes: 2 ** 17 },
  interventions: [{ atMs: 100, action: 'huge-record', sizeBytes: 40_000 }],
};

test.each([...content.presets.map(({ scenario }) => scenario), withInlineAndBlob])(
  'the Bytes view explains each byte once (%#)',
  (scenario) => {
    const simulation = runTo(scenario, 5);
    for (const [offset, lengthBytes] of [...Array.from({ length: 8 }, (_, page) => [page * 4096, 4096]), [2512, 512]]) {
      const page = view.bytes(simulation, { options: {}, offset, lengthBytes });
      const ends = page.spans.map((span) => span.offset + span.length);
      expect([...page.spans.map((span) => span.offset), offset + page.bytes.length]).toEqual([page.offset, ...ends]);
    }
  },
);

test('the header, an area, a definition, a provider and the manager can be inspected', () => {
  const simulation = runTo(presetOf('circular'), 5);
  const header = view.inspect(simulation, { type: 'header', slot: 0 });
  expect(header.sections[0].rows).toContainEqual({ cells: ['wrapped_count', '0', '3'] });
  const { rows } = view.inspect(simulation, { type: 'area', slot: 0, area: 2 }).sections[1];
  expect(view.inspect(simulation, rows[1].opens).title).toBe('Definition: string 1');
  const [registered] = view.inspect(simulation, { type: 'manager' }).sections[1].rows;
  expect(view.inspect(simulation, registered.opens).sections[0].facts[0].value).toBe('started');
  expect(view.inspect(simulation, { type: 'header', slot: 7 })).toBeUndefined();
});
