import { keptText } from '../content/flight/wording';
import { formatCountOf } from '../content/words/format';
import type { Finding } from '../formats/finding';
import type { RunReport } from '../pipeline/run/report';
import { InputError } from '../pipeline/scenario/input-error';

/** Something that `--fail-on` may count as a failure. */
export type Concern = Pick<Finding, 'severity' | 'title'>;

/** What a command hands back. The entry point prints it, and chooses the exit status. */
export interface CommandResult {
  text: string;
  concerns?: readonly Concern[];
  /** Why some of several inputs were refused. The others are in `text`. */
  refusals?: readonly string[];
  /** Standard output has carried a file, so the text goes to standard error. */
  isOutputTaken?: boolean;
}

const FAILING: Record<string, Concern['severity'][]> = { loss: ['loss'], warning: ['loss', 'warning'] };

export function failingSeverities(failOn: string | undefined): Concern['severity'][] {
  if (failOn === undefined) return [];
  if (Object.hasOwn(FAILING, failOn)) return FAILING[failOn];
  throw new InputError(`--fail-on must be loss or warning, not "${failOn}".`);
}

export function concernsOfRun({ ledger, checks, flight }: Pick<RunReport, 'ledger' | 'checks' | 'flight'>): Concern[] {
  const counted = (severity: Concern['severity'], count: number, what: string): Concern[] =>
    count > 0 ? [{ severity, title: `${formatCountOf(count, 'record')} ${what}` }] : [];
  return [
    ...Object.entries(ledger.lost)
      .filter(([cause]) => !ledger.intended.includes(cause))
      .flatMap(([cause, count]) => counted('loss', count, `lost as ${cause}`)),
    ...checks
      .filter(({ status }) => status === 'broken')
      .map(({ name }): Concern => ({ severity: 'loss', title: `The check “${name}” is broken` })),
    ...counted('warning', ledger.unusable, 'delivered but unusable'),
    ...counted('warning', ledger.duplicates, 'delivered twice'),
    ...(flight?.usable_seconds === 0 ? [{ severity: 'warning', title: keptText({ usableNs: 0 }) } as const] : []),
  ];
}

/** Empty if there are no items. */
export function bulletList(title: string, items: readonly string[]): string {
  return items.length === 0 ? '' : [title, ...items].join('\n  - ');
}
