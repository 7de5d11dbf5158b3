import { InputError } from './input-error';
import type { Scenario } from './scenario';

/** Lanes compare designs, so they must be offered the same records. */
export function checkSharedWorkload(scenarios: readonly Scenario[]): void {
  const shared = scenarios.map(({ seed, durationMs, workload }) => JSON.stringify([seed, durationMs, workload]));
  if (new Set(shared).size > 1) throw new InputError('Lanes must have the same seed, duration and workload');
}
