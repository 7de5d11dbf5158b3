import { formatBytes, formatCount, formatCountOf } from '../words/format';
import type { Reading } from './reading';
import type { Goal } from './types';

export function loseNothing(label = 'Lose nothing'): Goal {
  return { label, figure: (end) => `${end.count('lost')} lost`, isMet: (end) => end.value('lost') === 0 };
}

/** `what` starts the label, as in "A ring of". */
export function bytesAtMost(what: string, name: string, limitBytes: number): Goal {
  return {
    label: `${what} at most ${formatBytes(limitBytes)}`,
    figure: (end) => end.bytes(name),
    isMet: (end) => end.value(name) <= limitBytes,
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
