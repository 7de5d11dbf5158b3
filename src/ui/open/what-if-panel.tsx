import { sum } from 'd3-array';
import { ArrowRight, Play } from 'lucide-react';
import { type ReactElement, useId } from 'react';
import { formatCount, formatShare, formatShareRange } from '../../content/words/format';
import type { Inspection } from '../../formats/inspection';
import type { Alternative } from '../../worker/files/what-if';
import { JobProgress } from '../jobs/job-progress';
import { useWhatIf } from '../state/what-if';
import { Section } from './parts';
import { cancelPrediction, editConfig, openInCompare, predictFor } from './what-if';
import './what-if-panel.css';

const MOST_ROWS = 12;
const PLACEHOLDER = 'buffers { size_kb: 2048 }\nincremental_state_config { clear_period_ms: 500 }';

function Row({ alternative, hasUnusable }: { alternative: Alternative; hasUnusable: boolean }): ReactElement {
  const { title, summary, report, lostShare, unusableShare } = alternative;
  const { lost, produced } = report.ledger;
  const shareCell = (share: number): ReactElement => (
    <td className={share > 0 ? 'number mono loss' : 'number mono'}>{formatShare(share)}</td>
  );
  return (
    <tr>
      <th scope="row">
        <b>{title}</b>
        <p className="muted">{summary}</p>
      </th>
      <td className="number mono">{formatCount(sum(report.buffer_stats, (stats) => stats.chunks_written))}</td>
      {shareCell(lostShare)}
      {shareCell(sum(Object.values(lost)) / Math.max(produced, 1))}
      {hasUnusable && <td className="number mono">{formatShareRange(unusableShare)}</td>}
    </tr>
  );
}

function Results({ alternatives }: { alternatives: readonly Alternative[] }): ReactElement {
  const hasUnusable = alternatives.some(({ unusableShare }) => unusableShare.most > 0);
  const hasRange = alternatives.some(({ unusableShare: { least, most } }) => least < most);
  const warnings = alternatives.flatMap((each) => each.warnings);
  const [recorded, ...others] = alternatives;
  // What holds for one config alone is said under its name.
  const ownEstimates = others.flatMap(({ title, estimates }) =>
    estimates.filter((estimate) => !recorded.estimates.includes(estimate)).map((estimate) => ({ title, estimate })),
  );
  const estimates = [...new Set(ownEstimates.map(({ estimate }) => estimate))].map((estimate) => {
    const owners = ownEstimates.filter((each) => each.estimate === estimate);
    return owners.length < others.length ? `${owners[0].title}: ${estimate}` : estimate;
  });
  return (
    <>
      <table className="table open-table what-if-table">
        <thead>
          <tr>
            <th>Simulated</th>
            <th className="number">Chunks written</th>
            <th className="number">Bytes lost in buffers</th>
            <th className="number">Packets lost</th>
            {hasUnusable && <th className="number">Kept but unusable</th>}
          </tr>
        </thead>
        <tbody>
          {alternatives.map((alternative) => (
            <Row key={alternative.title} alternative={alternative} hasUnusable={hasUnusable} />
          ))}
        </tbody>
      </table>
      {hasRange && (
        <p className="muted">
          The unusable share is a range, since it turns on when a clear falls. Compare plays one such timing.
        </p>
      )}
      {warnings.length > 0 && <p className="problem">Warnings about your config: {warnings.join('. ')}.</p>}
      <details>
        <summary className="muted">What had to be estimated</summary>
        <ul className="bullets muted">
          {[...estimates, ...recorded.estimates].map((estimate) => (
            <li key={estimate}>{estimate}</li>
          ))}
        </ul>
      </details>
    </>
  );
}

/** Puts a recording beside the advice on it, and beside a config of the user's own. */
export function WhatIfPanel({ inspection, name }: { inspection: Inspection; name: string }): ReactElement {
  const boxId = useId();
  const config = useWhatIf((state) => state.config);
  const { progress, outcome } = useWhatIf((state) => state.prediction) ?? {};
  const { mended } = inspection;
  const alternatives = outcome && 'result' in outcome ? outcome.result : undefined;
  const isBlank = config.trim() === '';
  const canAct = progress === undefined && (mended !== undefined || !isBlank);
  const act = (): void => {
    if (!canAct) return;
    if (alternatives) openInCompare(name, alternatives);
    else void predictFor(inspection);
  };
  // One button changes its job, so that focus stays where it was.
  const button = (
    <button className="button primary" aria-disabled={!canAct} onClick={act}>
      {!alternatives && <Play aria-hidden />}
      {alternatives ? 'Open in Compare' : 'Predict'}
      {alternatives && <ArrowRight aria-hidden />}
    </button>
  );
  return (
    <Section title="What if?" note="The same work under other settings" tools={button}>
      <div className="row">
        <label htmlFor={boxId} className="spacer">
          {mended ? 'A config of your own, to put beside the advice (optional)' : 'A config to try on this work'}
        </label>
        {mended && isBlank && (
          <button className="button small" onClick={() => editConfig(mended.text)}>
            Start from the advice
          </button>
        )}
      </div>
      <textarea
        id={boxId}
        className="input mono what-if-config"
        rows={Math.min(config.split('\n').length + 1, MOST_ROWS)}
        spellCheck={false}
        wrap="off"
        placeholder={PLACEHOLDER}
        value={config}
        onChange={({ currentTarget }) => editConfig(currentTarget.value)}
        onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && act()}
      />
      {progress !== undefined && <JobProgress label="Predicting" share={progress} onCancel={cancelPrediction} />}
      {outcome && 'refusal' in outcome && (
        <p className="problem" role="alert">
          {outcome.refusal}
        </p>
      )}
      {alternatives && <Results alternatives={alternatives} />}
    </Section>
  );
}
