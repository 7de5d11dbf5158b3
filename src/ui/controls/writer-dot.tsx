import type { CSSProperties, ReactElement } from 'react';
import type { Roster } from '../../pipeline/stages/roster';

/** Sets `--hue` to a writer's colour. */
export function hueStyle(roster: Roster, writer: number | undefined): CSSProperties {
  const row = roster.writers[writer ?? -1]?.row;
  return { '--hue': row === undefined ? 'var(--line-strong)' : `var(--hue-${row})` } as CSSProperties;
}

export function WriterDot({ roster, writer }: { roster: Roster; writer: number | undefined }): ReactElement {
  return <span className="writer-dot" style={hueStyle(roster, writer)} />;
}
