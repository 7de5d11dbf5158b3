import type { ReactElement, ReactNode } from 'react';
import { drawSample, type ScaledLine, valueAt } from './draw-chart';
import { drawnAsSvg } from './svg-pen';
import './chart.css';

const SAMPLE = { x: 0, y: 0, width: 26, height: 10 };

interface Props {
  line: ScaledLine;
  /** Without it, no value is given. */
  atNs: number | undefined;
  children?: ReactNode;
}

/** A line's sample, name and value in a chart's key. */
export function KeyEntry({ line, atNs, children }: Props): ReactElement {
  return (
    <span className="key-entry">
      <svg viewBox={`0 0 ${SAMPLE.width} ${SAMPLE.height}`} aria-hidden>
        {drawnAsSvg((pen) => drawSample(pen, line, SAMPLE))}
      </svg>
      {line.label} {atNs !== undefined && <b className="mono result">{line.format(valueAt(line, atNs))}</b>}
      {children}
    </span>
  );
}
