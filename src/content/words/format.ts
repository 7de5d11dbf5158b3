import { format } from 'd3-format';
import type { Unit } from '../types';

const grouped = format(',');
const threeDigits = format(',.3~r');

export const UNSET = '–';
/** In place of a figure that the run has not reached yet. */
export const PENDING = '…';

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function formatCount(count: number): string {
  return Number.isNaN(count) ? UNSET : grouped(Math.round(count));
}

/** "1 chunk", "1,200 chunks". */
export function formatCountOf(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

function formatScaled(value: number, steps: readonly (readonly [number, string])[]): string {
  if (Number.isNaN(value)) return UNSET;
  const [size, suffix] = steps.findLast(([each]) => Math.abs(value) >= each) ?? steps[0];
  const scaled = value / size;
  return `${Math.abs(scaled) >= 100 ? grouped(Math.round(scaled)) : threeDigits(scaled)} ${suffix}`;
}

export const BYTE_STEPS = [
  [1, 'B'],
  [2 ** 10, 'KiB'],
  [2 ** 20, 'MiB'],
  [2 ** 30, 'GiB'],
  [2 ** 40, 'TiB'],
] as const;

const TIME_STEPS = [
  [1, 'ns'],
  [1e3, 'µs'],
  [1e6, 'ms'],
  [1e9, 's'],
] as const;

export function formatBytes(bytes: number): string {
  return formatScaled(bytes, BYTE_STEPS);
}

export function formatNs(ns: number): string {
  if (ns === 0) return '0 s';
  if (ns >= 7200e9) return `${threeDigits(ns / 3600e9)} h`;
  return ns >= 600e9 ? `${threeDigits(ns / 60e9)} min` : formatScaled(ns, TIME_STEPS);
}

export function formatMs(ms: number): string {
  return formatNs(ms * 1e6);
}

/** A moment of a run, with enough fixed decimals to see time move: "8.412 s". */
export function formatClock(atNs: number, durationNs: number): string {
  const [size, suffix] = TIME_STEPS.findLast(([each]) => durationNs >= each) ?? TIME_STEPS[0];
  return `${format(',.3f')(atNs / size)} ${suffix}`;
}

/** Never rounds some loss down to none, or nearly all up to all. */
export function formatShare(share: number): string {
  if (Number.isNaN(share)) return UNSET;
  if (share > 0 && share < 0.0001) return '<0.01%';
  if (share < 1 && share > 0.999) return '>99.9%';
  return format(share < 0.01 ? '.2~%' : '.1~%')(share);
}

/** "2% to 15%", or just "2%" where both ends read alike. */
export function formatShareRange({ least, most }: { least: number; most: number }): string {
  return [...new Set([least, most].map(formatShare))].join(' to ');
}

export function formatRate(perSecond: number): string {
  return Number.isNaN(perSecond) ? UNSET : `${perSecond >= 100 ? formatCount(perSecond) : threeDigits(perSecond)}/s`;
}

const BY_UNIT: Record<Unit, (value: number) => string> = {
  bytes: formatBytes,
  ms: formatMs,
  ns: formatNs,
  count: (value) => (Number.isInteger(value) ? formatCount(value) : threeDigits(value)),
  'per-second': formatRate,
  share: formatShare,
  'bytes-per-second': (value) => `${formatBytes(value)}/s`,
  'bytes-per-ns': (value) => `${threeDigits(value)} B/ns`,
};

export function formatValue(value: number, unit: Unit): string {
  return BY_UNIT[unit](value);
}
