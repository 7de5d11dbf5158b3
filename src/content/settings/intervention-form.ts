import type { Intervention, Scenario } from '../../pipeline/scenario/scenario';
import { KIB, MIB } from '../../units';
import type { NumberField } from '../types';

type Range = Pick<NumberField, 'label' | 'unit' | 'min' | 'max' | 'step' | 'zeroLabel'>;

/** Every buffer gives a parameter of one meaning the same name, so one table serves them all. */
function rangesIn({ durationMs }: Scenario): Record<string, Range> {
  const time = { unit: 'ms', min: durationMs / 1000, max: durationMs } as const;
  return {
    durationMs: { label: 'Length', ...time },
    delayMs: { label: 'Delay', ...time, zeroLabel: 'none' },
    responseMs: { label: 'Answers in', unit: 'ms', min: 1, max: 60_000 },
    factor: { label: 'Times as fast', unit: 'count', min: 1, max: 100, step: 0.1 },
    sizeBytes: { label: 'Size', unit: 'bytes', min: 1, max: 16 * MIB },
    count: { label: 'How many', unit: 'count', min: 1, max: 64 * KIB },
  };
}

export function timeField({ durationMs }: Pick<Scenario, 'durationMs'>): NumberField {
  return { type: 'number', path: 'atMs', label: 'Time', help: '', unit: 'ms', min: durationMs, max: durationMs };
}

/** An intervention's length and strength, as far as it has them. Each path is the parameter's name. */
export function interventionFields(scenario: Scenario, intervention: Intervention): NumberField[] {
  return Object.entries(rangesIn(scenario))
    .filter(([name]) => typeof intervention[name] === 'number')
    .map(([path, range]) => ({ type: 'number', path, help: '', ...range }));
}
