import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { EXERCISE_LIMITS, TEXT_LIMITS } from '../../content/catalogue/saved-limits';
import { type ExerciseRun, goalResultsOf, unknownSetting } from '../../content/lessons/exercise';
import { labFieldsOf } from '../../content/lessons/script';
import { formatBytes } from '../../content/words/format';
import type { Exercise } from '../../formats/exercise';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { Dialog } from '../controls/dialog';
import { useJobWorkers } from '../jobs/use-job-workers';
import type { Outcome } from '../jobs/workers';
import { copy } from '../sharing/copy';
import { savedLab, urlOf } from '../sharing/saved-lab';
import { useLesson } from '../state/lesson';
import { activeScenario, closeDialog, type SavedExercise, useLab } from '../state/store';
import { pause } from '../state/transport';
import { Goals } from './challenge-view';
import { AIMS, aimsOf, draftOf, type ExerciseDraft, gapIn } from './exercise-draft';
import { startExercise } from './lesson-player';
import './exercise.css';
import './lessons.css';

type Aims = Pick<Exercise, 'goals' | 'maxMemoryBytes'>;

interface PartProps {
  draft: ExerciseDraft;
  onChange(changes: Partial<ExerciseDraft>): void;
}

/** Closing the dialog to adjust the lab must not cost the teacher what was typed. */
let unfinished: { source: unknown; draft: ExerciseDraft } | undefined;

function toggled<Item>(list: readonly Item[], item: Item): Item[] {
  return list.includes(item) ? list.filter((each) => each !== item) : [...list, item];
}

function Words({ draft, onChange }: PartProps): ReactElement {
  return (
    <>
      <label className="stack">
        <span className="heading">Title</span>
        <input
          className="input"
          maxLength={TEXT_LIMITS.title}
          value={draft.title}
          onChange={({ target }) => onChange({ title: target.value })}
        />
      </label>
      <label className="stack">
        <span className="heading">Question</span>
        <textarea
          className="input"
          rows={3}
          maxLength={EXERCISE_LIMITS.question}
          value={draft.question}
          onChange={({ target }) => onChange({ question: target.value })}
        />
      </label>
      <label className="stack">
        <span className="heading">Hint, if you like</span>
        <input
          className="input"
          maxLength={EXERCISE_LIMITS.hint}
          value={draft.hint}
          onChange={({ target }) => onChange({ hint: target.value })}
        />
      </label>
    </>
  );
}

function AimChoices({ draft: { aims, amounts }, onChange }: PartProps): ReactElement {
  return (
    <fieldset>
      <legend className="heading">Goals</legend>
      {AIMS.map(({ value, label }) => (
        <div key={value} className="row">
          <label className="row spacer">
            <input
              type="checkbox"
              checked={aims.includes(value)}
              onChange={() => onChange({ aims: toggled(aims, value) })}
            />
            {label}
          </label>
          {amounts[value] !== undefined && (
            <input
              className="input mono"
              size={10}
              aria-label={`${label}: amount`}
              disabled={!aims.includes(value)}
              value={amounts[value]}
              onChange={({ target }) => onChange({ amounts: { ...amounts, [value]: target.value } })}
            />
          )}
        </div>
      ))}
    </fieldset>
  );
}

function SettingChoices({ scenario, draft: { settings }, onChange }: PartProps & { scenario: Scenario }): ReactElement {
  return (
    <fieldset className="exercise-settings">
      <legend className="heading">Settings that may be changed</legend>
      {labFieldsOf(scenario).map(({ title, fields }) => (
        <details key={title} open={title === 'Buffer'}>
          <summary>{title}</summary>
          {fields.map(({ path, label, help }) => (
            <label key={path} className="row" title={help}>
              <input
                type="checkbox"
                checked={settings.includes(path)}
                onChange={() => onChange({ settings: toggled(settings, path) })}
              />
              {label}
            </label>
          ))}
        </details>
      ))}
    </fieldset>
  );
}

/** How the lab does before a student has changed anything. */
function AsItStands({ scenario, aims }: { scenario: Scenario; aims: Aims }): ReactElement {
  const workers = useJobWorkers();
  const [latest, setLatest] = useState<{ aims: Aims; outcome: Outcome<ExerciseRun> }>();
  useEffect(() => {
    void workers
      .runAlone(({ worker }) => worker().runExercise(scenario, aims.goals))
      .then((outcome) => outcome && setLatest({ aims, outcome }));
  }, [workers, scenario, aims]);
  if (latest === undefined) return <p className="muted">Running the lab as it stands…</p>;
  const { outcome } = latest;
  if ('refusal' in outcome) return <p className="problem">{outcome.refusal}</p>;
  const results = goalResultsOf(latest.aims, outcome.result);
  return (
    <>
      <h3 className="heading">As the lab stands, with {formatBytes(outcome.result.memoryBytes)} of memory</h3>
      <Goals goals={results} isBusy={latest.aims !== aims} />
      {results.every(({ isMet }) => isMet) && (
        <p className="problem">It is solved before a student does anything. Make a goal or the lab harder.</p>
      )}
    </>
  );
}

function Editor({
  scenario,
  lab,
}: {
  scenario: Scenario;
  lab: Omit<SavedExercise, 'exercise'> & Partial<SavedExercise>;
}): ReactElement {
  const source = lab.exercise ?? lab.title;
  const [typed, setTyped] = useState(() =>
    unfinished?.source === source ? unfinished.draft : draftOf(lab.title, scenario.durationMs, lab.exercise),
  );
  useEffect(() => {
    unfinished = { source, draft: typed };
  }, [source, typed]);
  const draft = { ...typed, settings: typed.settings.filter((path) => !unknownSetting([path], scenario)) };
  const { aims: chosen, amounts } = typed;
  const aims = useMemo(() => aimsOf({ aims: chosen, amounts }, scenario.durationMs), [chosen, amounts, scenario]);
  const onChange = (changes: Partial<ExerciseDraft>): void => setTyped({ ...draft, ...changes });
  const gap = 'error' in aims ? aims.error : gapIn(draft);
  const finish = (handOver: (saved: SavedExercise) => unknown): void => {
    if ('error' in aims) return;
    const { question, hint, settings } = draft;
    const title = draft.title.trim() || 'Exercise';
    const { version, at, playback, view } = lab;
    const exercise = { question, hint, ...aims, settings };
    closeDialog();
    handOver({
      version,
      title,
      lanes: [{ title, scenario }],
      moments: [],
      at,
      playback,
      isPlaying: false,
      view,
      exercise,
    });
  };
  return (
    <div className="exercise-form">
      <div className="stack">
        <Words draft={draft} onChange={onChange} />
        <AimChoices draft={draft} onChange={onChange} />
        {!('error' in aims) && <AsItStands scenario={scenario} aims={aims} />}
      </div>
      <SettingChoices scenario={scenario} draft={draft} onChange={onChange} />
      <div className="row">
        <p className="muted spacer" role="status">
          {gap ?? 'The URL holds the whole exercise, and judges each answer in the student’s browser.'}
        </p>
        <button className="button" disabled={gap !== undefined} onClick={() => finish(startExercise)}>
          Try it
        </button>
        <button
          className="button primary"
          disabled={gap !== undefined}
          onClick={() => finish(async (saved) => copy(await urlOf(saved), 'URL', 'the exercise'))}
        >
          Copy its URL
        </button>
      </div>
    </div>
  );
}

/** Makes an exercise of the lab, or of a comparison's chosen lane. In an exercise, it edits that. */
export function ExerciseDialog(): ReactElement {
  const [{ scenario, lab }] = useState(() => {
    const state = useLab.getState();
    const original = state.lesson?.exercise && useLesson.getState().challenge?.untouched.attempt;
    return { scenario: original ?? activeScenario(state), lab: savedLab() };
  });
  useEffect(pause, []);
  return (
    <Dialog title="Make an exercise" onClose={closeDialog} widthRem={52}>
      {scenario && lab && <Editor scenario={scenario} lab={lab} />}
    </Dialog>
  );
}
