import { formatBytes, formatCount, formatCountOf, formatShare } from '../words/format';
import type { Reading } from './reading';
import type { Goal } from './types';

export function loseNothing(label = 'Lose nothing'): Goal {
  return { label, figure: (end) => `${end.count('lost')} lost`, isMet: (end) => end.value('lost') === 0 };
}

/** Keeps a large buffer from being the answer, without naming a size. */
export function fullAtItsFullest(least: number, most = 1): Goal {
  const range = most === 1 ? `at least ${formatShare(least)}` : `${formatShare(least)} to ${formatShare(most)}`;
  return {
    label: `At its fullest, ${range} full`,
    // Rounded away from the goal, so that a near miss never reads as enough.
    figure: (end) => {
      const peak = end.value('peakUtilisation');
      return formatShare((peak > most ? Math.ceil : Math.floor)(peak * 100) / 100);
    },
    isMet: (end) => end.value('peakUtilisation') >= least && end.value('peakUtilisation') <= most,
  };
}

/** `label` is given the range, such as "4 s to 5 s". */
export function secondsBetween(label: (range: string) => string, name: string, least: number, most: number): Goal {
  const seconds = (end: Reading): number => Math.floor(end.value(name) / 1e7) / 100;
  return {
    label: label(`${least} s to ${most} s`),
    figure: (end) => `${seconds(end)} s`,
    isMet: (end) => seconds(end) >= least && seconds(end) <= most,
  };
}

export function memoryAtMost(limitBytes: number): Goal {
  return {
    label: `At most ${formatBytes(limitBytes)} of memory`,
    figure: (end) => end.bytes('memoryBytes'),
    isMet: (end) => end.value('memoryBytes') <= limitBytes,
  };
}

export function countAtMost(name: string, limit: number, one: string, many = `${one}s`): Goal {
  return {
    label: limit === 0 ? `No ${many}` : `At most ${formatCountOf(limit, one, many)}`,
    figure: (end) => formatCount(end.value(name)),
    isMet: (end) => end.value(name) <= limit,
  };
}

/** A figure of each lane. */
export function valuesOf(lanes: readonly Reading[], name: string): number[] {
  return lanes.map((lane) => lane.value(name));
}
