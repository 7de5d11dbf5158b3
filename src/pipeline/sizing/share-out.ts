import type { TrialRunner } from './types';

/** Gives each trial to the first runner that is free. */
export function shareOut(runners: readonly TrialRunner[]): TrialRunner {
  const idle = [...runners];
  const waiting: ((runner: TrialRunner) => void)[] = [];
  return async (scenario, goal) => {
    const runner = idle.pop() ?? (await new Promise<TrialRunner>((resolve) => waiting.push(resolve)));
    try {
      return await runner(scenario, goal);
    } finally {
      const next = waiting.shift();
      if (next === undefined) idle.push(runner);
      else next(runner);
    }
  };
}
