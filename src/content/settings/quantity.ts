import { BYTE_STEPS, formatValue } from '../words/format';
import type { NumberField, Unit } from '../types';

type Suffixes = Record<string, number>;

/** As in Perfetto's `size_kb`, a kilobyte is 1,024 bytes however it is spelled. */
const BYTES: Suffixes = Object.fromEntries(
  BYTE_STEPS.flatMap(([size, suffix]) => {
    const letter = suffix[0].toLowerCase();
    return (size === 1 ? ['b', 'byte', 'bytes'] : [letter, `${letter}b`, `${letter}ib`]).map((each) => [each, size]);
  }),
);
const NANOSECONDS: Suffixes = { ns: 1, us: 1e3, µs: 1e3, μs: 1e3, ms: 1e6, s: 1e9, sec: 1e9, min: 60e9, h: 3600e9 };
const THOUSANDS: Suffixes = { k: 1e3, m: 1e6 };

const each = (suffixes: Suffixes, ending: string, factor = 1): Suffixes =>
  Object.fromEntries(Object.entries(suffixes).map(([suffix, size]) => [suffix + ending, size * factor]));

const SUFFIXES: Record<Unit, Suffixes> = {
  bytes: BYTES,
  ns: NANOSECONDS,
  ms: each(NANOSECONDS, '', 1e-6),
  count: THOUSANDS,
  'per-second': { '/s': 1, hz: 1, ...THOUSANDS, ...each(THOUSANDS, '/s') },
  share: { '%': 0.01 },
  'bytes-per-second': { ...BYTES, ...each(BYTES, '/s') },
  'bytes-per-ns': { 'b/ns': 1, 'gb/s': 1 },
};

const EXAMPLES: Record<Unit, string> = {
  bytes: '96 KiB',
  ns: '50 µs',
  ms: '1.5 s',
  count: '64',
  'per-second': '200/s',
  share: '10%',
  'bytes-per-second': '2 MiB/s',
  'bytes-per-ns': '2 B/ns',
};

const QUANTITY = /^(-?(?:\d{1,3}(?:,\d{3})+|\d*)(?:\.\d+)?(?:e[+-]?\d+)?)\s*(\D*)$/;

export function formatField({ unit, zeroLabel }: NumberField, value: number): string {
  return value === 0 && zeroLabel !== undefined ? zeroLabel : formatValue(value, unit);
}

function isWhole({ unit, step }: NumberField): boolean {
  return (
    unit === 'bytes' ||
    unit === 'ns' ||
    (unit === 'count' && !(Number(step) < 1)) ||
    (unit === 'per-second' && step === 1)
  );
}

/** Reads a typed value such as "128 KiB". A bare number is in the unit that `current` is shown in. */
export function parseQuantity(
  text: string,
  field: NumberField,
  current: number,
): { value: number } | { error: string } {
  const typed = text.trim().toLowerCase();
  if (typed === field.zeroLabel?.toLowerCase()) return { value: 0 };
  const [, digits = '', suffix = ''] = QUANTITY.exec(typed) ?? [];
  const inBytes = field.recordBytes === undefined ? {} : each(BYTES, '/s', 1 / field.recordBytes);
  const suffixes = { ...inBytes, ...SUFFIXES[field.unit] };
  const shownSuffix = QUANTITY.exec(formatValue(current || field.min, field.unit).toLowerCase())?.[2] ?? '';
  const size = suffix === '' ? (suffixes[shownSuffix] ?? 1) : suffixes[suffix.replaceAll(' ', '')];
  const value = parseFloat(digits.replaceAll(',', '')) * size;
  const example = EXAMPLES[field.unit] + (field.recordBytes === undefined ? '' : ` or ${EXAMPLES['bytes-per-second']}`);
  if (!Number.isFinite(value)) return { error: `“${text.trim()}” is not a value here. Try something like ${example}.` };
  return { value: isWhole(field) ? Math.round(value) : Number(value.toPrecision(12)) };
}

/** The nearest value that is round, and that the field allows. */
export function snap(field: NumberField, value: number): number {
  const { step, unit, min, max } = field;
  let snapped = Number(value.toPrecision(2));
  if (step === 'power-of-two') snapped = 2 ** Math.round(Math.log2(value));
  else if (unit === 'bytes' && value >= 1) {
    const grain = Math.max(1, 2 ** (Math.floor(Math.log2(value)) - 3));
    snapped = Math.round(value / grain) * grain;
  }
  if (typeof step === 'number') snapped = Number((Math.round(snapped / step) * step).toPrecision(12));
  return Math.max(min, Math.min(max, isWhole(field) ? Math.round(snapped) : snapped));
}

/** The values that a slider stops at, in order. */
export function stopsOf(field: NumberField, count = 160): number[] {
  const { min, max, zeroLabel } = field;
  const low = min > 0 ? min : max / 1000;
  const isLogarithmic = min > 0 ? max / min > 20 : field.unit === 'ns' || zeroLabel !== undefined;
  const spread = Array.from({ length: count + 1 }, (_, index) =>
    isLogarithmic ? low * (max / low) ** (index / count) : min + ((max - min) * index) / count,
  );
  return [
    ...new Set([...(zeroLabel === undefined ? [] : [0]), min, ...spread.map((value) => snap(field, value)), max]),
  ];
}
