import type { ReactElement } from 'react';
import { historyKeptNs } from '../../content/verdict/findings';
import { formatBytes, formatCount, formatNs } from '../../content/words/format';
import { PROGRESS, SURVIVAL } from '../../worker/frame/core-tables';
import { useFrame } from '../engine/frame-store';
import { lossesOf } from '../pipeline/stage-figures';

/** A presentation has no table of results, so each lane carries its own figures. */
export function LaneFigures({ lane: index }: { lane: number }): ReactElement {
  const frame = useFrame('side');
  const lane = frame?.lanes[index];
  if (frame === undefined || lane === undefined) return <p className="lane-figures" />;
  const [worst, ...others] = lossesOf(lane).filter(({ intended }) => !intended);
  const keptNs = historyKeptNs(lane.tables.rows(SURVIVAL), lane.info, frame.position.atNs);
  return (
    <p className="lane-figures result">
      <span>
        <b>{formatNs(keptNs)}</b> of history in <b>{formatBytes(lane.tables.row(PROGRESS).memoryBytes)}</b>
      </span>
      {worst && (
        <span className="loss">
          {formatCount(worst.count)} {worst.label}
          {others.length > 0 && `, and ${formatCount(others.reduce((sum, { count }) => sum + count, 0))} more`}
        </span>
      )}
    </p>
  );
}
