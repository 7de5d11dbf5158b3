import { type CSSProperties, type ReactElement, type ReactNode, useId } from 'react';
import './parts.css';

const HUES = 8;

/** Sets `--hue` as the lab does for its writers, which come in the same order once a trace is simulated. */
export function hueOf(writerIndex: number): CSSProperties {
  return { '--hue': `var(--hue-${writerIndex % HUES})` } as CSSProperties;
}

/** Places an element along its parent's width, by shares from 0 to 1. */
export function extent(from: number, to: number): CSSProperties {
  const [left, right] = [from, to].map((share) => Math.min(Math.max(share, 0), 1));
  return { left: `${100 * left}%`, width: `${100 * Math.max(right - left, 0)}%` };
}

interface SectionProps {
  id?: string;
  title: string;
  note?: string;
  tools?: ReactNode;
  children: ReactNode;
}

export function Section({ id, title, note, tools, children }: SectionProps): ReactElement {
  const titleId = useId();
  return (
    <section id={id} className="panel open-section" aria-labelledby={titleId}>
      <header className="row">
        <h3 id={titleId}>{title}</h3>
        <span className="muted spacer">{note}</span>
        {tools}
      </header>
      {children}
    </section>
  );
}
