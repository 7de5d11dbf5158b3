import { describe, expect, it } from 'vitest';
import { accountForLoss } from '../../buffers/datadog/loss-accounting';
import { reportOf } from '../../pipeline/run/report';
import { parseScenario } from '../../pipeline/scenario/parse-scenario';
import { Simulation } from '../../pipeline/run/simulation';
import { presets } from './presets';

function runPreset(name, buffer = {}, observer = undefined) {
  const { scenario } = presets.find((preset) => preset.name === name);
  const simulation = new Simulation(parseScenario({ ...scenario, buffer: { ...scenario.buffer, ...buffer } }));
  simulation.reporter.observer = observer;
  return { report: reportOf(simulation.runToEnd()), accounting: accountForLoss(simulation.adapter.tracer) };
}

describe('the datadog presets', () => {
  it("loss-example reaches the worked example's figures", () => {
    const { report, accounting } = runPreset('loss-example');
    expect(report.ledger).toMatchObject({ produced: 100_000, delivered: 9950, held: 0, intended: ['sampled_out'] });
    expect(report.ledger.lost).toEqual({ sampled_out: 90_000, queue_overflow: 50 });
    expect(report.counters).toMatchObject({ trace_accepted_by_sampling: 10_000, trace_enqueued_for_send: 9950 });
    expect(accounting).toMatchObject({ total: 100_000, lost: 90_050, lossRate: 0.9005, success: 9950 });
    expect(accounting).toMatchObject({ samplingRate: 0.1, sendSuccessRate: 0.995 });
  });

  it("loss-example loses the same traces to the policy when sampling works as upstream's code does", () => {
    const { report, accounting } = runPreset('loss-example', { sampling: 'priority' });
    expect(report.ledger.lost).toEqual({ dropped_by_policy: 90_000, queue_overflow: 50 });
    expect(report.counters.trace_accepted_by_sampling).toBe(100_000);
    expect(accounting.lossRate).toBe(0.9005);
  });

  it('agent-outage shows the other causes, two of which upstream misses', () => {
    const { report, accounting } = runPreset('agent-outage');
    expect(Object.keys(report.ledger.lost)).toEqual([
      'dropped_by_policy',
      'queue_overflow',
      'writer_closed',
      'oversize',
      'abandoned_at_close',
      'send_failed',
      'send_timed_out',
    ]);
    expect(report.checks.filter(({ kind, passed }) => kind !== 'sometimes' && !passed)).toEqual([]);
    expect(report.counters.drop_counts_vanished).toBeGreaterThan(0);
    expect(accounting.lost + accounting.success).toBeLessThan(accounting.total);
  });

  it('ensure-trace blocks every thread and loses nothing, where FAST_LANE overflows', () => {
    const events = [];
    const { report } = runPreset('ensure-trace', {}, { onEvent: (event) => events.push(event) });
    expect(report.ledger.lost).toEqual({});
    expect(new Set(events.filter(({ name }) => name === 'thread_blocked').map(({ writer }) => writer)).size).toBe(4);
    expect(runPreset('ensure-trace', { strategy: 'FAST_LANE' }).report.ledger.lost.queue_overflow).toBeGreaterThan(0);
  });
});
