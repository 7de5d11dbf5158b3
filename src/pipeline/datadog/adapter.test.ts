import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { accountForLoss } from '../../buffers/datadog/loss-accounting';
import { parseScenario } from '../scenario/parse-scenario';
import { arbitraryWorkload, expectSoundRun, runScenario } from '../testing/run-properties';
import { ACCEPTED_BALANCES, ENQUEUED_BALANCES } from './vocabulary';

/** One thread that finishes 100 traces a second for 5 s. */
function run(buffer = {}, interventions = [], rest = {}) {
  const workload = { groups: [{ recordsPerSecond: 100 }] };
  return runScenario({ durationMs: 5000, workload, buffer: { kind: 'datadog', ...buffer }, interventions, ...rest });
}

const named = (events, name) => events.filter((event) => event.name === name);
const HALF = { sampler: { kind: 'one-in-n', n: 2 } };

describe('the datadog adapter', () => {
  it('delivers everything by default, and fills in only the BufferStats fields that apply', () => {
    const { report } = run();
    expect(report.ledger).toMatchObject({ produced: 500, delivered: 500 });
    const sizeBytes = 500 * 256;
    expect(report.buffer_stats).toEqual([
      { bytes_written: sizeBytes, bytes_read: sizeBytes, chunks_written: 500, chunks_read: 500, chunks_discarded: 0 },
    ]);
  });

  it.each([
    [{ sampling: 'gate' }, { sampled_out: 250 }],
    [{ sampling: 'priority' }, { dropped_by_policy: 250 }],
    [
      { sampling: 'gate', ruleLimitPerSecond: 10 },
      { sampled_out: 250, rate_limited: 200 },
    ],
    [{ sampling: 'gate', forceKeepShare: 1 }, {}],
    [{ sampling: 'gate', forceKeepShare: 1, droppingPolicy: false }, { sampled_out: 250 }],
  ])('with %o loses %o, all on purpose', (buffer, lost) => {
    const { ledger } = run(buffer, [], HALF).report;
    expect(ledger.lost).toEqual(lost);
    expect(ledger.intended).toEqual(Object.keys(lost));
  });

  it('sends unsampled traces with the policy off, but abandons the last of them at close', () => {
    const { ledger } = run({ droppingPolicy: false }, [], HALF).report;
    expect(ledger).toMatchObject({ delivered: 499, lost: { abandoned_at_close: 1 } });
  });

  it("reorders a thread's traces when some go through secondary", () => {
    const isInOrder = (buffer) =>
      run(buffer, [], HALF).report.checks.find(({ name }) => name.includes('in order')).passed;
    expect([isInOrder({ droppingPolicy: true }), isInOrder({ droppingPolicy: false })]).toEqual([true, false]);
  });

  it("takes up the Agent's rate at the first successful send, and no sooner", () => {
    const { events } = run({ agentRate: 0 }, [{ atMs: 0, action: 'fail-agent', durationMs: 1500 }]);
    const [applied] = named(events, 'agent_rate_applied');
    expect(applied.atNs).toBe(named(events, 'payload_sent')[0].atNs);
    expect(named(events, 'trace_dropped_by_policy')[0].atNs).toBeGreaterThan(applied.atNs);
  });

  it('tells overflow of sampled traces from that of unsampled ones', () => {
    const slow = [{ atMs: 500, action: 'slow-agent', durationMs: 1000, responseMs: 1000 }];
    const { report, events } = run({ droppingPolicy: false, queueCapacity: 16 }, slow, HALF);
    expect(report.ledger.lost).toMatchObject({ queue_overflow: 34, secondary_overflow: 34 });
    expect(report.counters.trace_dropped_buffer_overflow).toBe(68);
    expect(named(events, 'queue_filled').length).toBe(2);
  });

  it.each([
    [{ action: 'fail-agent', status: 429 }, ['send_failed']],
    [{ action: 'hang-agent' }, ['send_timed_out']],
    [{ action: 'slow-agent', responseMs: 700 }, ['send_timed_out']],
    [{ action: 'slow-agent', responseMs: 699 }, []],
    [{ action: 'stall-reader' }, []],
    [{ action: 'stall-reader', durationMs: 1400 }, ['send_timed_out']],
  ])('after %o loses to %o', (intervention, causes) => {
    const { ledger } = run({ timeoutMs: 700 }, [{ atMs: 500, durationMs: 1000, ...intervention }]).report;
    expect(Object.keys(ledger.lost)).toEqual(causes);
  });

  it('lets a blocked thread catch up in order, even after the workload has ended', () => {
    const stall = [{ atMs: 3500, action: 'stall-reader', durationMs: 4000 }];
    const { report, events } = run({ strategy: 'ENSURE_TRACE', queueCapacity: 4 }, stall);
    expect(report.ledger.delivered).toBe(500);
    expect(named(events, 'thread_unblocked')[0].args.blockedNs).toBeGreaterThan(3e9);
    expect(named(events, 'trace_enqueued').every((event, index) => event.firstRecord === index + 1)).toBe(true);
  });

  it('leaves a thread blocked for ever when the writer closes on a full queue', () => {
    const { report } = run({ strategy: 'ENSURE_TRACE', queueCapacity: 4 }, [
      { atMs: 500, action: 'hang-agent' },
      { atMs: 505, action: 'close-writer' },
    ]);
    expect(Object.keys(report.ledger.lost)).toEqual(['thread_blocked', 'abandoned_at_close', 'send_timed_out']);
    expect(report.counters.blocked_threads).toBe(1);
  });

  it('lets a slow link back up through the Agent into the queue', () => {
    const link = { mode: 'sync', batchSize: 1, queueSize: 8, delayNs: 20e6 };
    const { report, events } = run({ queueCapacity: 128 }, [], { link });
    expect(named(events, 'payload_sent')[1].args.tookNs).toBeGreaterThan(2e9);
    expect(report.ledger.lost.queue_overflow).toBeGreaterThan(0);
    expect(run({ queueCapacity: 128 }).report.ledger.lost).toEqual({});
  });

  it('refuses a payload buffer that could hold more traces than can be followed', () => {
    const workload = { groups: [{ recordsPerSecond: 1e6, sizeBytes: 1 }] };
    expect(() => parseScenario({ workload, buffer: { kind: 'datadog' } })).toThrow('buffer.payloadBytes could hold');
  });
});

const atMs = fc.integer({ min: 0, max: 3000 });
const durationMs = fc.integer({ min: 0, max: 2000 });
const actionIn = (...actions) => fc.constantFrom(...actions);

const arbitraryScenario = fc.record({
  seed: fc.nat(),
  durationMs: fc.constant(3000),
  workload: arbitraryWorkload({ maxRate: 80 }),
  sampler: fc.record({ kind: fc.constantFrom('all', 'one-in-n', 'hash', 'rate-limit'), n: fc.constant(3) }),
  buffer: fc.record({
    kind: fc.constant('datadog'),
    sampling: fc.constantFrom('gate', 'priority'),
    strategy: fc.constantFrom('FAST_LANE', 'ENSURE_TRACE'),
    queueCapacity: fc.integer({ min: 1, max: 40 }),
    droppingPolicy: fc.boolean(),
    forceKeepShare: fc.constantFrom(0, 0.2),
    ruleLimitPerSecond: fc.constantFrom(0, 20),
    agentRate: fc.constantFrom(1, 0.5),
    payloadBytes: fc.integer({ min: 4000, max: 40_000 }),
    flushIntervalMs: fc.constantFrom(0, 100, 1000),
    encodeMs: fc.constantFrom(0, 0.02, 5),
    responseMs: fc.constantFrom(0, 20, 200),
    timeoutMs: fc.constantFrom(150, 2000),
  }),
  link: fc.constantFrom({}, { mode: 'async' }, { mode: 'sync', batchSize: 8, queueSize: 8, delayNs: 10e6 }),
  interventions: fc.array(
    fc.oneof(
      fc.record({ atMs, action: actionIn('flush', 'close-writer', 'switch-policy', 'huge-record', 'burst') }),
      fc.record({ atMs, durationMs, action: actionIn('slow-agent', 'stall-reader', 'fail-agent', 'hang-agent') }),
    ),
    { maxLength: 6 },
  ),
});

describe('any datadog scenario', () => {
  it('is sound, and keeps both identities', () => {
    fc.assert(
      fc.property(arbitraryScenario, (scenario) => {
        const { checks } = expectSoundRun(scenario);
        const identities = checks.filter(({ name }) => [ACCEPTED_BALANCES.name, ENQUEUED_BALANCES.name].includes(name));
        expect(identities.map(({ passed }) => passed)).toEqual([true, true]);
      }),
      { seed: 4, numRuns: 40 },
    );
  });

  it("differs from upstream's accounting by exactly the losses that have no tracking point", () => {
    fc.assert(
      fc.property(arbitraryScenario, (scenario) => {
        const { simulation, report } = runScenario(scenario);
        const { lost, success, missed } = accountForLoss(simulation.adapter.tracer);
        const { produced, delivered, lost: byCause } = report.ledger;
        expect(success).toBe(delivered);
        expect(missed).toEqual({ oversize: byCause.oversize ?? 0, abandoned: byCause.abandoned_at_close ?? 0 });
        expect(lost + missed.oversize + missed.abandoned + (byCause.thread_blocked ?? 0)).toBe(produced - delivered);
      }),
      { seed: 5, numRuns: 60 },
    );
  });
});
