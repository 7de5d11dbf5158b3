import { Check, Circle, Lightbulb, Play, RotateCcw } from 'lucide-react';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { wordsOf } from '../../content/lessons/reading';
import { offeredFields } from '../../content/lessons/script';
import type { Lesson } from '../../content/lessons/types';
import { SettingControl } from '../settings/setting-control';
import { useLab } from '../state/store';
import { attemptIn, watchAttempt } from './challenge-judge';
import { resetChallenge } from './lesson-player';
import { type ChallengeState, isSameScenario } from '../state/lesson';
import { Prose } from './prose';
import { reveal } from './use-pointing';

export function ChallengeView({ lesson, state }: { lesson: Lesson; state: ChallengeState }): ReactElement {
  const { challenge } = lesson;
  const { original, untouched, verdict } = state;
  const attempt = attemptIn(
    useLab((lab) => lab.document),
    lesson,
    original,
  );
  const [showsHint, setShowsHint] = useState(false);
  const isSolved = challenge.goals.every((goal) => goal.isMet(verdict.end));
  const remark = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const body = remark.current?.closest('.lesson-body');
    // Scrolling during a drag would take the slider from under the hand.
    if ((showsHint || isSolved) && remark.current && body && !body.querySelector('.slider:active'))
      reveal(remark.current, body);
  }, [showsHint, isSolved]);
  const brief = (
    <p>
      <Prose text={wordsOf(challenge.brief, untouched)} />
    </p>
  );
  if (attempt === undefined) {
    return (
      <>
        {brief}
        <p className="problem" role="alert">
          This run is not judged, because it changes more than the challenge’s own settings.
        </p>
        <button className="button" onClick={resetChallenge}>
          Start the challenge again
        </button>
      </>
    );
  }
  return (
    <>
      {brief}
      <h4 className="heading">By the end of the run</h4>
      <ul
        className="lesson-goals"
        aria-label="Goals"
        aria-live="polite"
        aria-busy={!isSameScenario(attempt, verdict.attempt)}
      >
        {challenge.goals.map(({ label, figure, isMet }) => (
          <li key={label} className={isMet(verdict.end) ? 'met' : undefined}>
            {isMet(verdict.end) ? <Check role="img" aria-label="Met:" /> : <Circle role="img" aria-label="Not met:" />}
            <span className="spacer">
              <Prose text={label} />
            </span>
            <span className="mono">{figure(verdict.end)}</span>
          </li>
        ))}
      </ul>
      <div className="stack">
        {offeredFields(challenge, attempt).map((field) => (
          <SettingControl key={field.label} field={field} scenario={attempt} />
        ))}
      </div>
      <div className="row lesson-tools">
        <button className="text-button muted" onClick={() => void watchAttempt()}>
          <Play />
          Watch it run
        </button>
        <button className="text-button muted" aria-expanded={showsHint} onClick={() => setShowsHint(!showsHint)}>
          <Lightbulb />
          Hint
        </button>
        <button className="text-button muted" onClick={resetChallenge}>
          <RotateCcw />
          Reset
        </button>
      </div>
      <div ref={remark} aria-live="polite">
        {isSolved && (
          <p className="lesson-outcome solved">
            <span className="heading">Solved </span>
            <Prose text={wordsOf(challenge.moral, verdict.end)} />
          </p>
        )}
        {showsHint && !isSolved && <p className="lesson-outcome">{challenge.hint}</p>}
      </div>
    </>
  );
}
