import type { DatadogSettings } from '../../../pipeline/datadog/settings';
import type { DATADOG_EVENTS } from '../../../pipeline/datadog/vocabulary';
import { LOSSES } from '../../../worker/frame/core-tables';
import type { Row } from '../../../worker/frame/table';
import type { SceneInput } from '../kit/scene';

export type Input = SceneInput<DatadogSettings, typeof DATADOG_EVENTS>;
export type EventName = keyof typeof DATADOG_EVENTS;

type Run = Pick<Input, 'info' | 'tables'>;

/** The ledger's rows for these causes, leaving out those that have lost nothing. */
export function lossesTo({ info, tables }: Run, causes: readonly string[]): Row<typeof LOSSES>[] {
  return tables.rows(LOSSES).filter(({ cause }) => causes.includes(info.causes[cause].name));
}

export function countLostTo(run: Run, causes: readonly string[]): number {
  return lossesTo(run, causes).reduce((sum, { count }) => sum + count, 0);
}
