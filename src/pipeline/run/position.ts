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
