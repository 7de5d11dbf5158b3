import { Check, Circle, Lightbulb, Play, RotateCcw } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react';
import { offeredFields } from '../../content/lessons/script';
import type { GoalResult } from '../../content/lessons/types';
import { SettingControl } from '../settings/setting-control';
import { useLab } from '../state/store';
import { attemptIn, watchAttempt } from './challenge-judge';
import { resetChallenge } from './lesson-player';
import { type ChallengeState, isSameScenario } from '../state/lesson';
import { Prose } from './prose';
import { reveal } from './reveal';

export function Goals({ goals, isBusy }: { goals: GoalResult[]; isBusy: boolean }): ReactElement {
  return (
    <ul className="lesson-goals" aria-label="Goals" aria-live="polite" aria-busy={isBusy}>
      {goals.map(({ label, figure, isMet }) => (
        <li key={label} className={isMet ? 'met' : undefined}>
          {isMet ? <Check role="img" aria-label="Met:" /> : <Circle role="img" aria-label="Not met:" />}
          <span className="spacer">
            <Prose text={label} />
          </span>
          <span className="mono">{figure}</span>
        </li>
      ))}
    </ul>
  );
}

export function ChallengeView({ state }: { state: ChallengeState }): ReactElement {
  const { assignment, untouched, verdict } = state;
  const { settings, hint, termKinds } = assignment;
  const document = useLab((lab) => lab.document);
  const attempt = attemptIn(document, state);
  const [showsHint, setShowsHint] = useState(false);
  const isSolved = verdict.moral !== undefined;
  const say = (text = ''): ReactNode => (termKinds ? <Prose text={text} kinds={termKinds} /> : text);
  const remark = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const body = remark.current?.closest('.lesson-body');
    // Scrolling during a drag would take the slider from under the hand.
    if ((showsHint || isSolved) && remark.current && body && !body.querySelector('.slider:active'))
      reveal(remark.current, body);
  }, [showsHint, isSolved]);
  const brief = <p className="lesson-brief">{say(untouched.brief)}</p>;
  if (attempt === undefined) {
    return (
      <>
        {brief}
        <p className="problem" role="alert">
          This run is not judged, because it changes more than the settings on offer.
        </p>
        <button className="button" onClick={resetChallenge}>
          Start again
        </button>
      </>
    );
  }
  return (
    <>
      {brief}
      <h4 className="heading">By the end of the run</h4>
      <Goals goals={verdict.goals} isBusy={!isSameScenario(attempt, verdict.attempt)} />
      <div className="stack">
        {offeredFields(settings, attempt).map((field) => (
          <SettingControl key={field.path} field={field} scenario={attempt} />
        ))}
      </div>
      <div className="row lesson-tools">
        <button className="text-button muted" onClick={() => void watchAttempt()}>
          <Play />
          Watch it run
        </button>
        {hint && (
          <button className="text-button muted" aria-expanded={showsHint} onClick={() => setShowsHint(!showsHint)}>
            <Lightbulb />
            Hint
          </button>
        )}
        <button className="text-button muted" onClick={resetChallenge}>
          <RotateCcw />
          Reset
        </button>
      </div>
      <div ref={remark} aria-live="polite">
        {isSolved && (
          <p className="lesson-outcome solved">
            <span className="heading">Solved </span>
            {say(verdict.moral)}
          </p>
        )}
        {showsHint && !isSolved && <p className="lesson-outcome lesson-brief">{say(hint)}</p>}
      </div>
    </>
  );
}
