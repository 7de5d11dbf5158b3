import { type ReactElement, type ReactNode, useMemo } from 'react';
import { formatBytes, formatCount, formatNs, UNSET } from '../../content/words/format';
import { keptFigure } from '../../content/flight/wording';
import { settingsThatDiffer } from '../../content/verdict/differences';
import { historyKeptNs } from '../../content/verdict/findings';
import { LEDGER, PROGRESS, SURVIVAL } from '../../worker/frame/core-tables';
import { useFrame, usePending } from '../engine/frame-store';
import { leastKept } from '../engine/kept';
import type { LaneFrame } from '../engine/lab-frame';
import { lossesOf } from '../pipeline/stage-figures';
import { explainRecord } from '../state/selection';
import { useLab } from '../state/store';

function Line({ label, cells }: { label: string; cells: ReactNode[] }): ReactElement {
  return (
    <tr>
      <th scope="row">{label}</th>
      {cells.map((cell, lane) => (
        <td key={lane}>{cell ?? UNSET}</td>
      ))}
    </tr>
  );
}

function Losses({ lane }: { lane: LaneFrame }): ReactElement {
  const losses = lossesOf(lane);
  return (
    <>
      {losses.length === 0 && 'nothing'}
      {losses.map(({ name, count, label, intended, example }) => (
        <button
          key={name}
          className={intended ? 'cause muted' : 'cause loss'}
          title="Why?"
          onClick={() => explainRecord(example, lane.index)}
        >
          {formatCount(count)} {label}
        </button>
      ))}
    </>
  );
}

function delayOf({ tables }: LaneFrame): string | undefined {
  const { delivered, medianDelayNs, p99DelayNs } = tables.row(LEDGER);
  return delivered === 0 ? undefined : `${formatNs(medianDelayNs)} · ${formatNs(p99DelayNs)}`;
}

/** What has come of each lane so far, and the settings in which they differ. */
export function CompareTable(): ReactElement {
  const frame = useFrame('side');
  const isPending = usePending();
  const documentLanes = useLab(({ document }) => document?.lanes);
  const differences = useMemo(
    () => settingsThatDiffer(documentLanes?.map(({ scenario }) => scenario) ?? []),
    [documentLanes],
  );
  const lanes = frame?.lanes.slice(0, documentLanes?.length) ?? [];
  const kept = lanes.map(({ tables }) => leastKept(tables));
  return (
    <section className="panel compare-table" aria-label="Results" tabIndex={0} data-part="table">
      <table className="table">
        <thead>
          <tr>
            <th>So far</th>
            {documentLanes?.map(({ title }, lane) => (
              <th key={lane} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <Line
            label="Lost"
            cells={lanes.map((lane) => (isPending ? 'Simulating…' : <Losses key={lane.index} lane={lane} />))}
          />
        </tbody>
        <tbody className="result">
          {kept.some(Boolean) && (
            <Line label="Before the trigger" cells={kept.map((each) => each && keptFigure(each))} />
          )}
          <Line label="Delivered" cells={lanes.map(({ tables }) => formatCount(tables.row(LEDGER).delivered))} />
          <Line
            label="History kept"
            cells={lanes.map(({ tables, info }) =>
              formatNs(historyKeptNs(tables.rows(SURVIVAL), info, frame?.position.atNs)),
            )}
          />
          <Line label="Delay: median · p99" cells={lanes.map(delayOf)} />
          <Line label="Memory" cells={lanes.map(({ tables }) => formatBytes(tables.row(PROGRESS).memoryBytes))} />
        </tbody>
        <tbody className="differences">
          {differences.map(({ label, values }, index) => (
            <Line key={index} label={label} cells={values} />
          ))}
          {differences.length === 0 && <Line label="Settings" cells={lanes.map(() => 'the same')} />}
        </tbody>
      </table>
    </section>
  );
}
