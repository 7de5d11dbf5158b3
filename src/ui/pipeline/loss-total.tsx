import type { ReactElement } from 'react';
import { contentOf } from '../../content/catalogue/buffers';
import { keptFigure } from '../../content/flight/wording';
import { formatCount, formatCountOf, formatShare } from '../../content/words/format';
import { LEDGER } from '../../worker/frame/core-tables';
import { usePending } from '../engine/frame-store';
import { leastKept } from '../engine/kept';
import type { LaneFrame } from '../engine/lab-frame';
import './pipeline.css';

function Figure({ text, detail, isLoss }: { text: string; detail: string; isLoss?: boolean }): ReactElement {
  return (
    <p>
      <strong className={isLoss ? 'loss' : undefined}>{text}</strong> <span className="muted">{detail}</span>
    </p>
  );
}

/** The run's outcome so far. Both shares are of all that was produced, so they add up. */
export function LossTotal({ lane }: { lane: LaneFrame }): ReactElement {
  const isPending = usePending();
  const { produced, delivered, lost, shed, unusable, duplicates } = lane.tables.row(LEDGER);
  const { one, many } = contentOf(lane.info.scenario.buffer.kind).recordNoun;
  const beside = Object.entries({ 'dropped on purpose': shed, repeated: duplicates })
    .filter(([, count]) => count > 0)
    .map(([label, count]) => ` · ${formatCount(count)} ${label}`);
  const ofAll = `${lost > 0 ? `${formatCount(lost)} ` : ''}of ${formatCountOf(produced, one, many)}${beside.join('')}`;
  const ofDelivered = `${unusable === delivered ? 'all' : `${formatCount(unusable)} of`} ${formatCount(delivered)} delivered`;
  const kept = leastKept(lane.tables);
  return (
    <div className="loss-total">
      {isPending ? (
        <Figure text="Not known yet" detail="still simulating" />
      ) : (
        <>
          {kept && <Figure text={keptFigure(kept)} detail="usable, before the trigger" />}
          {(kept === undefined || lost > 0) && (
            <Figure
              text={lost > 0 ? `${formatShare(lost / produced)} lost` : 'None lost'}
              detail={ofAll}
              isLoss={lost > 0}
            />
          )}
          {unusable > 0 && kept === undefined && (
            <Figure
              text={`${lost > 0 ? '+' : 'but'} ${formatShare(unusable / produced)} unusable`}
              detail={ofDelivered}
            />
          )}
        </>
      )}
    </div>
  );
}
