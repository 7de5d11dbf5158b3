import type { Position } from '../../pipeline/run/position';

export const START: Position = { atNs: 0, beat: 0 };
/** Later than any run's end. A seek to it stops there. */
export const END: Position = { atNs: Number.MAX_SAFE_INTEGER, beat: 0 };

export function comparePositions(a: Position, b: Position): number {
  return a.atNs - b.atNs || a.beat - b.beat;
}

export function isSameBeat(a: Position, b: Position | undefined): boolean {
  return b !== undefined && comparePositions(a, b) === 0;
}
