import { ArrowRight, Play } from 'lucide-react';
import { sum } from 'd3-array';
import { type ReactElement, useEffect } from 'react';
import type { BufferStats } from '../../buffers/buffer-stats';
import { causeTextOf } from '../../content/words/causes';
import { formatCount, formatCountOf, formatShare, formatShareRange } from '../../content/words/format';
import { STAT_GROUPS } from '../../content/words/stat-fields';
import type { SimulatedFile } from '../../worker/files/files-api';
import type { BufferView, OpenedFile } from '../../worker/files/opened-file';
import { JobProgress } from '../jobs/job-progress';
import { bufferKind, bufferTitle, formatStat, StatName } from './buffer-panel';
import { FateBars } from './fate-bars';
import { extent, Section } from './parts';
import { cancelSimulation, openInLab, simulate } from './simulate';
import { useOpen } from '../state/opened-file';
import './simulation-panel.css';

export const SIMULATION_ID = 'open-simulation';

function Outcome({ file: { inspection }, simulated }: { file: OpenedFile; simulated: SimulatedFile }): ReactElement {
  const { ledger } = simulated.report;
  const { least, most } = simulated.unusableShare;
  const lost = sum(Object.values(ledger.lost));
  const causes = Object.entries(ledger.lost).map(
    ([cause, count]) => `${formatCount(count)} ${causeTextOf('perfetto', cause).label}`,
  );
  const recorded = inspection.format === 'perfetto-trace' ? inspection.trace.totals.unusablePackets : undefined;
  return (
    <div className="open-outcome">
      <p>
        <b className={lost > 0 ? 'loss' : ''}>
          {lost > 0 ? `${formatShare(lost / ledger.produced)} lost` : 'Nothing lost'}
        </b>{' '}
        of {formatCountOf(ledger.produced, 'simulated packet')}
        {simulated.lostShare > 0 && `, and ${formatShare(simulated.lostShare)} of the bytes`}
      </p>
      {causes.length > 0 && <p>{causes.join(' · ')}</p>}
      {ledger.unusable + (recorded ?? 0) > 0 && (
        <p>
          {formatCount(ledger.unusable)} delivered but unusable
          {recorded !== undefined && `, against ${formatCount(recorded)} in the recording`}
          {least < most && `. As the clears fall, that is ${formatShareRange({ least, most })} of those delivered`}
        </p>
      )}
    </div>
  );
}

function Comparison({ buffer, simulated }: { buffer: BufferView; simulated: BufferStats }): ReactElement {
  const recorded = buffer.points.at(-1)?.stats ?? {};
  const fields = STAT_GROUPS.flatMap((group) => group.fields).filter(
    (field) => field !== 'buffer_size' && (recorded[field] || simulated[field]),
  );
  return (
    <table className="table open-table open-comparison">
      <thead>
        <tr>
          <th>{bufferTitle(buffer)}</th>
          <th className="number">Recorded</th>
          <td />
          <th>Simulated</th>
        </tr>
      </thead>
      <tbody className="mono">
        {fields.map((field) => {
          const [left, right] = [Number(recorded[field] ?? 0), simulated[field] ?? 0];
          const whole = 2 * Math.max(left, right);
          return (
            <tr key={field}>
              <th scope="row">
                <StatName field={field} />
              </th>
              <td className="number">{formatStat(field, recorded[field])}</td>
              <td>
                <div className="open-track" aria-hidden>
                  <span className="open-bar written" style={extent(0.5 - left / whole, 0.5)} />
                  <span className="open-bar read" style={extent(0.5, 0.5 + right / whole)} />
                </div>
              </td>
              <td>{formatStat(field, simulated[field])}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

function Result({ file, simulated }: { file: OpenedFile; simulated: SimulatedFile }): ReactElement {
  const { report, estimates, fates } = simulated;
  return (
    <>
      <Outcome file={file} simulated={simulated} />
      {file.buffers.slice(0, fates.length).map((buffer, index) =>
        buffer.points.length > 0 ? (
          <Comparison key={index} buffer={buffer} simulated={report.buffer_stats[index]} />
        ) : (
          <div key={index} className="stack">
            <h4>
              {bufferTitle(buffer)} <span className="muted">{bufferKind(buffer)}</span>
            </h4>
            <FateBars fates={fates[index]} sizeBytes={buffer.sizeBytes} />
          </div>
        ),
      )}
      <div>
        <h4 className="heading">What had to be estimated</h4>
        <ul className="bullets muted">
          {estimates.map((estimate) => (
            <li key={estimate}>{estimate}</li>
          ))}
        </ul>
      </div>
    </>
  );
}

export function SimulationPanel({ file }: { file: OpenedFile }): ReactElement {
  const simulated = useOpen((state) => state.simulated);
  const progress = useOpen((state) => state.simulationProgress);
  const error = useOpen((state) => state.simulationError);
  const isRunning = progress !== undefined;
  const scale = simulated?.scenario.scale ?? 1;
  // The page may have been too short to bring the panel up until its result came.
  useEffect(() => {
    const panel = document.getElementById(SIMULATION_ID);
    if (simulated && panel?.contains(document.activeElement)) panel.scrollIntoView({ block: 'start' });
  }, [simulated]);
  // One button changes its job, so that focus stays where it was.
  const button = (
    <button
      className="button primary"
      aria-disabled={isRunning}
      onClick={isRunning ? undefined : simulated ? openInLab : simulate}
    >
      {!simulated && <Play aria-hidden />}
      {simulated ? 'Open in the lab' : 'Simulate'}
      {simulated && <ArrowRight aria-hidden />}
    </button>
  );
  return (
    <Section
      id={SIMULATION_ID}
      title="Simulation"
      note={scale > 1 ? `A 1:${formatCount(scale)} scale model, in real units` : undefined}
      tools={button}
    >
      {isRunning && <JobProgress label="Simulating" share={progress} onCancel={cancelSimulation} />}
      {error !== undefined && (
        <p className="problem" role="alert">
          {error}
        </p>
      )}
      {simulated ? (
        <div className="open-result" aria-busy={isRunning}>
          <Result file={file} simulated={simulated} />
        </div>
      ) : (
        !isRunning &&
        error === undefined && (
          <p className="muted">
            Rebuild this session on the exact model, compare the counters, and then try a fix in the lab.
          </p>
        )
      )}
    </Section>
  );
}
