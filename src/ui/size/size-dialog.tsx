import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { firstTriggerMs } from '../../content/flight/waits';
import { formatCountOf, formatMs } from '../../content/words/format';
import { DEFAULT_SEED_COUNT, parseGoal, planOf, type Sweepable, sweepablesOf } from '../../content/sizing/settings';
import { answerOf } from '../../content/sizing/wording';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { Dialog } from '../controls/dialog';
import { type ChartFormat, chartImage } from '../export/chart-image';
import { JobProgress } from '../jobs/job-progress';
import { download, fileStem } from '../sharing/download';
import { activeScenario, closeDialog, useLab } from '../state/store';
import { pause } from '../state/transport';
import { Answer } from './answer';
import { LossChart } from './loss-chart';
import { type Choices, SearchForm } from './search-form';
import { useSearch } from './use-search';
import './size.css';

function firstChoices(scenario: Scenario, settings: readonly Sweepable[]): Choices {
  const triggerMs = firstTriggerMs(scenario);
  const keptMs = triggerMs === undefined ? scenario.durationMs / 4 : triggerMs / 2;
  const { stage } = useLab.getState();
  return {
    path: (settings.find((setting) => stage === 'link' && setting.stage === stage) ?? settings[0]).path,
    goalKind: triggerMs === undefined ? 'no-loss' : 'keep-last',
    amounts: { 'no-loss': '', under: '1%', 'keep-last': formatMs(Number(keptMs.toPrecision(1))) },
    seedCount: DEFAULT_SEED_COUNT,
  };
}

function Finder({ scenario, settings }: { scenario: Scenario; settings: readonly Sweepable[] }): ReactElement {
  const [choices, setChoices] = useState(() => firstChoices(scenario, settings));
  const waitsForTrigger = firstTriggerMs(scenario) !== undefined;
  const root = useRef<HTMLDivElement>(null);
  const change = (changes: Partial<Choices>): void => setChoices((before) => ({ ...before, ...changes }));
  const { question, plan, typo } = useMemo(() => {
    const setting = settings.find(({ path }) => path === choices.path) ?? settings[0];
    const goal = parseGoal(choices.goalKind, choices.amounts[choices.goalKind]);
    if ('error' in goal)
      return { question: { scenario, setting, goal: { kind: 'no-loss' as const } }, typo: goal.error };
    return { question: { scenario, setting, goal }, plan: planOf(scenario, setting, goal, choices.seedCount) };
  }, [scenario, settings, choices]);
  const { progress, outcome, cancel } = useSearch(plan);
  const sizing = typeof outcome === 'object' && 'result' in outcome ? outcome.result : undefined;
  const problem = typeof outcome === 'object' && 'refusal' in outcome ? outcome.refusal : typo;
  const runs = formatCountOf((sizing ?? progress).runCount, 'run');

  const saveChart = async (format: ChartFormat): Promise<void> => {
    const figures = [...(root.current?.querySelectorAll('figure') ?? [])];
    const name = `${fileStem(useLab.getState().document?.title ?? '')}-sizing.${format}`;
    if (sizing) download(name, await chartImage(answerOf(question, sizing).headline, figures, format));
  };

  return (
    <div ref={root} className="stack size-finder">
      <SearchForm settings={settings} choices={choices} waitsForTrigger={waitsForTrigger} onChange={change} />
      <LossChart
        question={question}
        points={(sizing ?? progress).points}
        best={sizing?.verdict.kind === 'found' ? sizing.verdict.best : undefined}
      />
      <div className="size-result">
        {plan && outcome === undefined && (
          <>
            <JobProgress label={`Searching: ${runs} so far`} share={progress.share} onCancel={cancel} />
            <p className="muted">
              Each run simulates {formatMs(scenario.durationMs)}. Fewer seeds, or a shorter run, give an answer sooner.
            </p>
          </>
        )}
        <div role="status">
          {sizing && <Answer question={question} sizing={sizing} onSearch={(path) => change({ path })} />}
          {problem && <h3>{problem}</h3>}
          {outcome === 'cancelled' && (
            <div className="size-answer">
              <h3>Cancelled after {runs}, with no answer yet.</h3>
              <button className="button" onClick={() => change({})}>
                Search again
              </button>
            </div>
          )}
        </div>
      </div>
      <div className="row muted size-footer">
        <span className="spacer">
          {waitsForTrigger
            ? 'Overwriting counts here, and sampling does not.'
            : 'Sampling and other intended loss do not count.'}{' '}
          Other seeds may lose more, so leave some headroom.
        </span>
        {(['png', 'svg'] as const).map((format) => (
          <button key={format} className="button small" disabled={!sizing} onClick={() => void saveChart(format)}>
            Save {format.toUpperCase()}
          </button>
        ))}
      </div>
    </div>
  );
}

export function SizeDialog(): ReactElement {
  const scenario = useLab(activeScenario);
  const lane = useLab(({ document, activeLane }) =>
    document && document.lanes.length > 1 ? `: ${document.lanes[activeLane].title}` : '',
  );
  // The search needs the processors more than the lab behind it does.
  useEffect(pause, []);
  const settings = useMemo(() => (scenario ? sweepablesOf(scenario) : []), [scenario]);
  return (
    <Dialog title={`Find the smallest safe size${lane}`} onClose={closeDialog} widthRem={52}>
      {scenario && settings.length > 0 ? (
        <Finder scenario={scenario} settings={settings} />
      ) : (
        <p>This scenario has no size, period or rate to vary. Choose another preset, or add some writers.</p>
      )}
    </Dialog>
  );
}
