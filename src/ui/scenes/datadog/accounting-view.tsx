import { format } from 'd3-format';
import type { ReactElement } from 'react';
import { causeTextOf } from '../../../content/words/causes';
import { formatCount, formatCountOf, formatShare, UNSET } from '../../../content/words/format';
import type { DatadogSettings } from '../../../pipeline/datadog/settings';
import { ACCOUNTING } from '../../../worker/datadog/tables';
import { LEDGER, LOSSES } from '../../../worker/frame/core-tables';
import type { ScenePanelProps } from '../kit/scene';
import { explainRecord } from '../../state/selection';
import { exitsOf } from './exits';

type Lane = ScenePanelProps<DatadogSettings>['lane'];

interface Line {
  label: string;
  count: number;
  /** Of all traces, unless given. */
  share?: number;
  isLoss?: boolean;
  isTerm?: boolean;
  onChoose?(): void;
}

const twoDecimals = format('.2%');

/** With two decimals, as upstream's example has them, unless that would hide a loss. */
function formatRate(share: number): string {
  if (Number.isNaN(share)) return UNSET;
  return share > 0 && share < 0.0001 ? formatShare(share) : twoDecimals(share);
}

function Figures({ caption, total, lines }: { caption: string; total: number; lines: Line[] }): ReactElement {
  return (
    <table className="table datadog-figures">
      <caption>{caption}</caption>
      <tbody>
        {lines.map(({ label, count, share = count / total, isLoss, isTerm, onChoose }) => (
          <tr
            key={label}
            className={[isTerm ? 'term-row' : 'sum-row', count === 0 ? 'muted' : isLoss ? 'loss' : ''].join(' ')}
          >
            <th scope="row">
              {onChoose ? (
                <button type="button" className="term" title="Why?" onClick={onChoose}>
                  {label}
                </button>
              ) : (
                label
              )}
            </th>
            <td className="mono">{formatCount(count)}</td>
            <td className="mono">{formatRate(total === 0 ? NaN : share)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function upstreamLines({ tables }: Lane): Line[] {
  const figures = tables.row(ACCOUNTING);
  const term = (label: string, count: number, isLoss: boolean): Line => ({ label, count, isLoss, isTerm: true });
  return [
    { label: 'Total', count: figures.total },
    { label: 'Sampling rate: accepted of all', count: figures.accepted, share: figures.samplingRate },
    { label: 'Send success rate: sent of accepted', count: figures.success, share: figures.sendSuccessRate },
    { label: 'Success: sent of all', count: figures.success },
    { label: 'Lost, and loss rate', count: figures.lost },
    term('sampling', figures.sampling, false),
    term('overflow', figures.overflow, true),
    term('policy', figures.policy, false),
    term('tracer closed', figures.writerClosed, true),
    term('failed to send', figures.sendFailed, true),
    { label: 'In neither figure', count: figures.total - figures.success - figures.lost },
  ];
}

/** The ledger's losses that no tracking point sees. */
function missedLines({ info, tables, index }: Lane): Line[] {
  const seen = exitsOf(info.scenario.buffer).flatMap(({ point, causes }) => (point === undefined ? [] : causes));
  return tables
    .rows(LOSSES)
    .filter(({ cause }) => !seen.includes(info.causes[cause].name))
    .map(({ cause, count, lastWriter, lastRecord }) => ({
      label: causeTextOf('datadog', info.causes[cause].name).label,
      count,
      isLoss: true,
      isTerm: true,
      onChoose: () => explainRecord({ writer: lastWriter, number: lastRecord }, index),
    }));
}

/** Upstream's formulas beside the ledger. */
export function AccountingView({ lane }: ScenePanelProps<DatadogSettings>): ReactElement {
  const { produced, delivered, held, lost, shed } = lane.tables.row(LEDGER);
  const missed = missedLines(lane);
  const missedCount = missed.reduce((sum, { count }) => sum + count, 0);
  const truth: Line[] = [
    { label: 'Produced', count: produced },
    { label: 'Delivered', count: delivered },
    { label: 'Dropped on purpose', count: shed },
    { label: 'Lost, and tracked', count: lost - missedCount, isLoss: true },
    { label: 'Lost, and missed', count: missedCount, isLoss: true },
    ...missed,
    { label: 'Still on the way', count: held },
  ];
  return (
    <div className="datadog-accounting">
      <Figures caption="By upstream's formulas" total={lane.tables.row(ACCOUNTING).total} lines={upstreamLines(lane)} />
      <Figures caption="What really happened" total={produced} lines={truth} />
      <p>
        <strong className={missedCount > 0 ? 'loss' : undefined}>
          {missedCount > 0
            ? `The formulas miss ${formatCountOf(missedCount, 'lost trace')}.`
            : 'So far the formulas have missed no loss.'}
        </strong>{' '}
        <span className="muted">
          They cannot see a trace that is oversize or left at close, and their loss rate mixes intended drops with
          accidents. Total is accepted plus dropped by sampling. The send terms here sum trace_count, since counting
          hits would add payloads to traces.
        </span>
      </p>
    </div>
  );
}
