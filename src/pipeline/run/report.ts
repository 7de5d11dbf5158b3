import { type BufferStats, Stat, toBufferStats } from '../../buffers/buffer-stats';
import { NS_PER_MS, NS_PER_SECOND } from '../../units';
import type { CheckStatus } from './checks';
import type { Simulation } from './simulation';
import type { CheckKind } from '../events/vocabulary';

/** A run's results, with the keys that `ringscope run --json` promises. */
export interface RunReport {
  ledger: {
    produced: number;
    delivered: number;
    held: number;
    lost: Record<string, number>;
    /** The causes in `lost` that the scenario asked for. */
    intended: string[];
    duplicates: number;
    unusable: number;
  };
  buffer_stats: BufferStats[];
  counters: Record<string, number>;
  checks: { name: string; kind: CheckKind; passed: boolean; status: CheckStatus; count: number }[];
  delivery: { records_per_second: number; median_delay_ns: number | null; p99_delay_ns: number | null };
  /** Only if the scenario waits for a trigger. `usable_seconds` is the least of the triggers'. */
  flight?: { usable_seconds: number; triggers: TriggerReport[] };
  scale: number;
}

export interface TriggerReport {
  at_ms: number;
  usable_seconds: number;
  oldest_seconds: number;
  limited_by: string | null;
}

function flightOf({ ledger }: Simulation): Pick<RunReport, 'flight'> {
  const triggers = ledger.flightResults().map(({ atNs, usableNs, oldestNs, limitedBy }) => ({
    at_ms: atNs / NS_PER_MS,
    usable_seconds: usableNs / NS_PER_SECOND,
    oldest_seconds: oldestNs / NS_PER_SECOND,
    limited_by: limitedBy ?? null,
  }));
  if (triggers.length === 0) return {};
  return { flight: { usable_seconds: Math.min(...triggers.map((each) => each.usable_seconds)), triggers } };
}

/** A scale model goes round as often, and fills as far, as the real thing. Its other figures are smaller. */
export function toRealUnits(name: string, value: number, scale: number): number {
  return scale === 1 || name === 'write_wrap_count' || name === 'utilisation' ? value : Math.round(value * scale);
}

/** In a scale model, the buffers shrink. Where their size is known, what is beside them, such as shared memory, does not. */
export function realMemoryBytes({ adapter, scenario: { scale } }: Simulation): number {
  const bufferBytes = adapter.stats.reduce((sum, stats) => sum + stats[Stat.buffer_size], 0);
  const shrunkBytes = Number.isNaN(bufferBytes) ? adapter.memoryBytes : bufferBytes;
  return Math.round(adapter.memoryBytes + shrunkBytes * (scale - 1));
}

export function reportOf(simulation: Simulation): RunReport {
  const { ledger, adapter, sink, definition, clock } = simulation;
  const { scale } = simulation.scenario;
  const real = (figures: Record<string, number>): Record<string, number> =>
    Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, toRealUnits(name, value, scale)]));
  const delayNs = (share: number): number | null =>
    ledger.delivered > 0 ? Math.round(sink.delays.quantileNs(share)) : null;
  adapter.syncCounters?.();
  const losses = ledger.losses.filter(({ count }) => count > 0);
  const lost = real(Object.fromEntries(losses.map(({ cause, count }) => [cause.name, count])));
  const { delivered, held, duplicates, unusable } = real({
    delivered: ledger.delivered,
    held: ledger.held,
    duplicates: ledger.duplicates,
    unusable: ledger.unusable,
  });
  // Scaling rounds each term, so a scale model's total is their sum.
  const produced = scale === 1 ? ledger.produced : Object.values(lost).reduce((sum, n) => sum + n, delivered + held);
  const intended = losses.filter(({ cause }) => cause.intended).map(({ cause }) => cause.name);
  return {
    ledger: { produced, delivered, held, lost, intended, duplicates, unusable },
    buffer_stats: adapter.stats.map((counters) => real(toBufferStats(counters))),
    counters: real(Object.fromEntries(definition.counters.map((name, index) => [name, adapter.counters[index]]))),
    checks: simulation.checks.results().map(({ name, kind, passed, status, trueCount, falseCount }) => ({
      name,
      kind,
      passed,
      status,
      count: trueCount + falseCount,
    })),
    delivery: {
      records_per_second: clock.nowNs === 0 ? 0 : (delivered * NS_PER_SECOND) / clock.nowNs,
      median_delay_ns: delayNs(0.5),
      p99_delay_ns: delayNs(0.99),
    },
    ...flightOf(simulation),
    scale,
  };
}
