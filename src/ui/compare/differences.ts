import { contentOf } from '../../content/catalogue/buffers';
import { valueAt } from '../../content/settings/paths';
import { formatField } from '../../content/settings/quantity';
import { STAGES } from '../../content/catalogue/stages';
import type { SettingField } from '../../content/types';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { SURVIVAL } from '../../worker/frame/core-tables';
import type { LaneFrame } from '../engine/lab-frame';

export interface Difference {
  label: string;
  /** For each lane, or undefined where it has no such setting. */
  values: (string | undefined)[];
}

function shownValue(field: SettingField, scenario: Scenario): string | undefined {
  if (field.type === 'heading' || field.type === 'action') return undefined;
  const value = valueAt(scenario, field.path);
  if (field.type === 'number') return formatField(field, Number(value));
  if (field.type === 'choice') return field.options.find((option) => option.value === value)?.label;
  if (field.type === 'toggle') return value ? 'on' : 'off';
  return String(value) || 'none';
}

/** The settings that are not the same in every lane. Between unlike buffers only the plain ones are listed. */
export function settingsThatDiffer(scenarios: Scenario[]): Difference[] {
  const kinds = scenarios.map(({ buffer }) => buffer.kind);
  const rows = new Map<string, Difference & { isAdvanced: boolean }>();
  scenarios.forEach((scenario, lane) => {
    const fields = STAGES.filter(({ stage }) => stage !== 'workload').flatMap((stage) => stage.fields(scenario, 0));
    for (const field of fields) {
      const value = shownValue(field, scenario);
      if (value === undefined || !('path' in field)) continue;
      const isAdvanced = field.advanced === true;
      const key = isAdvanced || !field.path.startsWith('buffer.') ? field.path : field.label;
      const row = rows.get(key) ?? { label: field.label, isAdvanced, values: scenarios.map(() => undefined) };
      rows.set(key, row);
      row.values[lane] ??= value;
    }
  });
  const differs = ({ values, isAdvanced }: Difference & { isAdvanced: boolean }): boolean =>
    new Set(isAdvanced ? values.filter((value) => value !== undefined) : values).size > 1;
  const buffers = { label: 'Buffer', values: kinds.map((kind) => contentOf(kind).title), isAdvanced: false };
  return [buffers, ...rows.values()].filter(differs);
}

/** How much of the time so far is covered by records that are delivered or still held. Intended loss leaves no gap. */
export function historyKeptNs({ tables, info }: LaneFrame, nowNs: number): number {
  const { bucketCount, durationNs } = info;
  const [wanted, lost] = [new Float64Array(bucketCount), new Float64Array(bucketCount)];
  for (const cell of tables.rows(SURVIVAL)) {
    wanted[cell.bucket] += cell.produced - cell.shed;
    lost[cell.bucket] += cell.lost + cell.unusable;
  }
  const bucketNs = durationNs / bucketCount;
  // A bucket in which nothing was written shares the fate of the one before it.
  let share = 1 - (lost[wanted.findIndex((count) => count > 0)] / (wanted.find((count) => count > 0) ?? 1) || 0);
  let keptNs = 0;
  for (let bucket = 0; bucket < bucketCount; bucket++) {
    if (wanted[bucket] > 0) share = 1 - lost[bucket] / wanted[bucket];
    keptNs += share * Math.max(0, Math.min(bucketNs, nowNs - bucket * bucketNs));
  }
  return keptNs;
}
