import { memo, type ReactElement } from 'react';
import { formatClock } from '../../content/words/format';
import type { Position } from '../../pipeline/run/position';
import type { RunInfo } from '../../worker/protocol';
import { WriterDot } from '../controls/writer-dot';
import { useFrameStore } from '../engine/frame-store';
import { comparePositions } from '../engine/positions';
import { jumpTo } from '../state/transport';
import './inspect.css';

interface Props extends Position {
  info: RunInfo;
  text: string;
  /** What the moment is an answer to, such as "Written". */
  caption?: string;
  writer?: number;
  isLoss?: boolean;
}

/** A line about one moment of the run. Choosing it seeks there. Moments still to come are set apart. */
export const Moment = memo(function Moment({ info, atNs, beat, text, caption, writer, isLoss }: Props): ReactElement {
  const isAhead = useFrameStore(
    ({ frame }) => frame !== undefined && comparePositions({ atNs, beat }, frame.position) > 0,
  );
  return (
    <li>
      <button
        className={`moment${isAhead ? ' ahead' : ''}${isLoss ? ' loss' : ''}`}
        onClick={() => jumpTo({ atNs, beat })}
      >
        <span className="mono muted">{formatClock(atNs, info.durationNs)}</span>
        <WriterDot roster={info.roster} writer={writer} />
        <span>
          {caption && <b>{caption} </b>}
          {text}
          {isAhead && <span className="visually-hidden"> (still to come)</span>}
        </span>
      </button>
    </li>
  );
});

export function ReplayProgress({ progress }: { progress: number | undefined }): ReactElement | null {
  return progress === undefined ? null : (
    <progress className="replay-progress" aria-label="Replaying the run" value={progress} />
  );
}
