export const NS_PER_MS = 1e6;
export const NS_PER_SECOND = 1e9;

export function msToNs(ms: number): number {
  return Math.round(ms * NS_PER_MS);
}

/**
 * A place in a run. A *beat* is one scheduled task that reported at least one event, and many can share an instant.
 * At a position, everything before `atNs` has happened, and so have the first `beat` beats of that instant.
 */
export interface Position {
  atNs: number;
  beat: number;
}

export function comparePositions(a: Position, b: Position): number {
  return a.atNs - b.atNs || a.beat - b.beat;
}
