import { contentOf } from '../catalogue/buffers';
import { valueAt } from '../settings/paths';
import { formatField } from '../settings/quantity';
import { STAGES } from '../catalogue/stages';
import type { SettingField } from '../types';
import type { Scenario } from '../../pipeline/scenario/scenario';

export interface Difference {
  label: string;
  /** Of a setting that is under "More settings". */
  path?: string;
  /** For each lane, or undefined where it has no such setting. */
  values: (string | undefined)[];
}

export function shownValue(field: SettingField, scenario: Scenario): string | undefined {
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
      // Unlike buffers share a plain setting by its label, and never share one that is folded away.
      const ownKey = isAdvanced ? `${scenario.buffer.kind} ${field.path}` : field.label;
      const key = field.path.startsWith('buffer.') ? ownKey : field.path;
      const row = rows.get(key) ?? {
        label: field.label,
        path: isAdvanced ? field.path : undefined,
        isAdvanced,
        values: scenarios.map(() => undefined),
      };
      rows.set(key, row);
      row.values[lane] ??= value;
    }
  });
  const differs = ({ values, isAdvanced }: Difference & { isAdvanced: boolean }): boolean =>
    new Set(isAdvanced ? values.filter((value) => value !== undefined) : values).size > 1;
  const buffers = { label: 'Buffer', values: kinds.map((kind) => contentOf(kind).title), isAdvanced: false };
  return [buffers, ...rows.values()].filter(differs);
}
