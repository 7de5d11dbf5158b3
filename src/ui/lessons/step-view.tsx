import { Check, Eye, FastForward, RotateCcw, X } from 'lucide-react';
import { type ReactElement, useEffect, useRef } from 'react';
import { wordsOf } from '../../content/lessons/reading';
import { kindsOf } from '../../content/lessons/script';
import type { Step } from '../../content/lessons/types';
import { useLab } from '../state/store';
import { playStep, skipAhead } from './lesson-player';
import type { StepState } from '../state/lesson';
import { Prose } from './prose';
import { runsDocument } from './step-player';
import { takeFocus } from './take-focus';
import { reveal } from './reveal';

interface Props {
  step: Step;
  state: StepState;
}

function Options({ step, state: { run, phase, choice } }: Props): ReactElement {
  return (
    <ol className="lesson-options">
      {step.prediction.options.map(({ label, holds }, index) => {
        const isRight = phase === 'shown' && holds(run);
        const isChosen = index === choice;
        const isWrong = phase === 'shown' && isChosen && !isRight;
        return (
          <li key={index}>
            <button
              className={`lesson-option${isRight ? ' right' : ''}${isChosen ? ' chosen' : ''}`}
              disabled={phase !== 'asking'}
              onClick={() => playStep(index)}
            >
              {isRight && <Check role="img" aria-label="Right:" />}
              {isWrong && <X role="img" aria-label="Wrong:" />}
              {!isRight && !isWrong && <kbd aria-hidden>{index + 1}</kbd>}
              <span>
                <Prose text={wordsOf(label, run)} />
              </span>
            </button>
          </li>
        );
      })}
    </ol>
  );
}

function Outcome({ step, state: { run, choice } }: Props): ReactElement {
  const isRight = choice !== undefined && step.prediction.options[choice].holds(run);
  return (
    <>
      <p className="lesson-outcome">
        {choice !== undefined && <span className="heading">{isRight ? 'You were right' : 'Not this time'} </span>}
        <Prose text={wordsOf(step.explanation, run)} kinds={kindsOf(step.setup)} />
      </p>
      <button className="text-button muted" onClick={() => playStep()}>
        <RotateCcw />
        Watch it again
      </button>
    </>
  );
}

/** One step: what is going on, a question, and then what the run did and why. */
export function StepView({ step, state }: Props): ReactElement {
  const { run, phase, document } = state;
  const isChanged = useLab((lab) => !runsDocument(document, lab.document));
  const result = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const body = result.current?.closest('.lesson-body');
    if (phase === 'asking' || !result.current || !body) return;
    takeFocus(result.current);
    reveal(result.current, body);
  }, [phase]);
  return (
    <>
      <p>
        <Prose text={wordsOf(step.intro, run)} kinds={kindsOf(step.setup)} />
      </p>
      <p className="lesson-focus">
        <Eye />
        Watch {step.focus.words}.
      </p>
      <div className="stack" role="group" aria-labelledby="lesson-question">
        <p id="lesson-question" className="lesson-question">
          <Prose text={wordsOf(step.prediction.question, run)} />
        </p>
        <Options step={step} state={state} />
      </div>
      <div ref={result} className="lesson-result" tabIndex={-1} aria-live="polite">
        {phase === 'playing' && (
          <button className="button" onClick={skipAhead}>
            <FastForward />
            Skip ahead
          </button>
        )}
        {phase === 'shown' && <Outcome step={step} state={state} />}
      </div>
      {isChanged && (
        <p className="problem" role="status">
          The scenario has been changed, so these words may not match the picture.{' '}
          <button className="inline-button" onClick={() => playStep()}>
            Put it back and play
          </button>
        </p>
      )}
    </>
  );
}
