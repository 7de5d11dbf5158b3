import { describe, expect, it } from 'vitest';
import { presets } from '../../content/datadog/presets';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { Simulation } from '../../pipeline/run/simulation';
import { FrameReader } from '../frame/frame-reader';
import { FrameWriter } from '../frame/frame-writer';
import { view } from './register';
import { MARKED, PAYLOAD_SLICES, PAYLOADS, PLACES, QUEUE_CELLS, QUEUES, THREADS } from './tables';

function runTo(name, seconds) {
  const { scenario } = presets.find((preset) => preset.name === name);
  return new Simulation(parseScenario(scenario)).runTo({ atNs: seconds * 1e9, beat: 0 });
}

function frameOf(run, request = {}) {
  const frame = new FrameWriter();
  view.writeFrame(frame, run, { kind: 'datadog', view: 'flow', widthPx: 800, heightPx: 440, options: {}, ...request });
  return new FrameReader(new Float64Array(frame.buffer, 0, frame.length));
}

const factsOf = ({ sections }) =>
  Object.fromEntries(sections.flatMap(({ facts = [] }) => facts.map(({ label, value }) => [label, value])));

describe('the datadog view', () => {
  const stalled = runTo('loss-example', 8.1);

  it('sends fewer cells to a smaller scene', () => {
    expect(frameOf(stalled).row(QUEUES)).toEqual({ length: 1024, capacity: 1024, cellCount: 1024 });
    expect(frameOf(stalled).rows(QUEUE_CELLS).length).toBe(1024);
    expect(frameOf(stalled, { widthPx: 340, heightPx: 200 }).rows(QUEUE_CELLS).length).toBe(256);
  });

  it('samples a large payload into slices that make up the whole', () => {
    const frame = frameOf(stalled);
    const slices = frame.rows(PAYLOAD_SLICES).filter(({ isInFlight }) => isInFlight);
    expect(frame.rows(PAYLOADS)[1].traceCount).toBeGreaterThan(400);
    expect(slices.length).toBeLessThanOrEqual(48);
    expect(slices.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1);
  });

  it('finds a queued trace for the scene and the inspector', () => {
    const { writer, number } = frameOf(stalled).rows(QUEUE_CELLS)[7];
    const marked = frameOf(stalled, { followed: { writer, number } }).row(MARKED);
    expect(marked).toEqual({ writer, number, place: PLACES.indexOf('primary'), index: 7 });
    expect(factsOf(view.inspect(stalled, { type: 'record', writer, number }))).toMatchObject({
      Where: 'In primary, with 7 ahead',
      Priority: '2 (USER_KEEP)',
    });
  });

  it('finds every trace that is held, wherever it is', () => {
    const run = runTo('ensure-trace', 7.5);
    const found = [...run.ledger.producedByWriter].flatMap((count, writer) =>
      Array.from({ length: count }, (_, index) => view.inspect(run, { type: 'record', writer, number: index + 1 })),
    );
    expect(found.filter(Boolean).length).toBe(run.ledger.held);
    expect(frameOf(run).rows(THREADS)).toMatchObject(Array(4).fill({ blocked: 1 }));
  });

  it('shows what a tracking point captured', () => {
    const run = runTo('agent-outage', 9);
    expect(factsOf(view.inspect(run, { type: 'point', name: 'traces_failed_to_send' }))).toMatchObject({
      decision: 'dropped_send_failed',
      http_status: '503',
    });
  });

  it.each([{ type: 'chunk' }, { type: 'point', name: 'other' }, { type: 'record', writer: 99, number: 1 }])(
    'knows nothing of %o',
    (subject) => expect(view.inspect(stalled, subject)).toBeUndefined(),
  );
});
