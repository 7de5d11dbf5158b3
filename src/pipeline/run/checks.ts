import type { Reporter } from '../events/reporter';
import type { Position } from './position';
import type { Check, CheckKind } from '../events/vocabulary';

/** A check is `unmet` if it asks for a situation that never came up. Only `broken` shows a fault. */
export type CheckStatus = 'passed' | 'broken' | 'unmet';

export interface CheckResult extends Check {
  passed: boolean;
  status: CheckStatus;
  trueCount: number;
  falseCount: number;
  /** The first counterexample or, failing that, the first example. */
  example: Position | undefined;
}

const PASSES: Record<CheckKind, (trueCount: number, falseCount: number) => boolean> = {
  always: (trueCount, falseCount) => falseCount === 0 && trueCount > 0,
  alwaysOrUnreachable: (_, falseCount) => falseCount === 0,
  sometimes: (trueCount) => trueCount > 0,
  reachable: (trueCount) => trueCount > 0,
  unreachable: (trueCount) => trueCount === 0,
};

/** The evaluations of one property. Hot paths keep hold of it, to skip the look-up. */
export class Tally {
  trueCount = 0;
  falseCount = 0;
  firstTrue: Position | undefined = undefined;
  firstFalse: Position | undefined = undefined;

  constructor(private readonly reporter: Reporter) {}

  /** `reachable` and `unreachable` take no condition: the call itself is the evidence. */
  evaluate(condition = true): void {
    if (condition) {
      if (this.trueCount++ === 0) this.firstTrue = this.reporter.positionAfterTask();
    } else if (this.falseCount++ === 0) {
      this.firstFalse = this.reporter.positionAfterTask();
    }
  }
}

/** Properties in the style of Antithesis. They are declared before the run, so that one never reached is known. */
export class Checks {
  private readonly tallies = new Map<Check, Tally>();

  constructor(private readonly reporter: Reporter) {}

  declare(check: Check): Tally {
    const tally = new Tally(this.reporter);
    this.tallies.set(check, tally);
    return tally;
  }

  results(): CheckResult[] {
    return [...this.tallies].map(([{ name, kind }, { trueCount, falseCount, firstTrue, firstFalse }]) => {
      const passed = PASSES[kind](trueCount, falseCount);
      const example = kind === 'sometimes' ? firstTrue : (firstFalse ?? firstTrue);
      const status = passed ? 'passed' : example === undefined ? 'unmet' : 'broken';
      return { name, kind, passed, status, trueCount, falseCount, example };
    });
  }
}
