import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactElement, useEffect, useEffectEvent, useRef } from 'react';
import { findLesson, LESSONS } from '../../content/lessons/lessons';
import type { Lesson } from '../../content/lessons/types';
import { isPresenting } from '../present/presenting';
import { belongsToControl } from '../shell/shortcuts';
import { showPage } from '../state/navigation';
import { useLab } from '../state/store';
import { ChallengeView } from './challenge-view';
import { playStep, skipAhead, startLesson } from './lesson-player';
import { type LessonState, useLesson } from '../state/lesson';
import { useProgress } from '../state/lesson-progress';
import { StepView } from './step-view';
import { WayOut } from './way-out';
import { takeFocus } from './take-focus';
import './lessons.css';

const CLICKER_KEYS: Record<string, string | undefined> = {
  PageDown: 'N',
  ArrowRight: 'N',
  PageUp: 'B',
  ArrowLeft: 'B',
};

interface Props {
  lesson: Lesson;
  index: number;
}

interface Onward {
  label: string;
  isPrimary: boolean;
  run(): unknown;
}

function onwardFrom({ lesson, index }: Props, { step }: LessonState, isSolved: boolean): Onward {
  if (index === lesson.steps.length) {
    const next = LESSONS.at(LESSONS.indexOf(lesson) + 1);
    return next === undefined
      ? { label: 'All lessons', isPrimary: isSolved, run: () => showPage('lessons') }
      : { label: 'Next lesson', isPrimary: isSolved, run: () => startLesson(next.id, 0) };
  }
  if (step?.phase === 'asking') return { label: 'Just show me', isPrimary: false, run: () => playStep() };
  return {
    label: index === lesson.steps.length - 1 ? 'To the challenge' : 'Next',
    isPrimary: step?.phase === 'shown',
    run: () => startLesson(lesson.id, index + 1),
  };
}

function Footer({ lesson, index }: Props): ReactElement {
  const state = useLesson();
  const isSolved = useProgress(({ progress }) => progress.get(lesson.id)?.isSolved ?? false);
  const onward = onwardFrom({ lesson, index }, state, isSolved);
  const back = (): void => void startLesson(lesson.id, index - 1);
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.repeat || belongsToControl(event)) return;
    const key = event.key.toUpperCase();
    const phase = state.step?.phase;
    // A presenter's clicker sends these.
    const clicked = CLICKER_KEYS[isPresenting() || event.key.startsWith('Page') ? event.key : ''];
    if (clicked !== undefined) event.preventDefault();
    if ((clicked ?? key) === 'N') (phase === 'playing' ? skipAhead : onward.run)();
    if ((clicked ?? key) === 'B') back();
    if (phase === 'asking' && /^[1-9]$/.test(key) && Number(key) <= lesson.steps[index].prediction.options.length)
      playStep(Number(key) - 1);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event);
    addEventListener('keydown', listener, true);
    return () => removeEventListener('keydown', listener, true);
  }, []);
  return (
    <footer className="row lesson-footer">
      <button className={onward.isPrimary ? 'button primary' : 'button'} title="Go on (N)" onClick={onward.run}>
        {onward.label}
        <ChevronRight />
      </button>
      <button className="button quiet" title="Back (B)" disabled={index === 0} onClick={back}>
        <ChevronLeft />
        Back
      </button>
    </footer>
  );
}

function Heading({ lesson, index }: Props): ReactElement {
  const titles = [...lesson.steps.map(({ title }, at) => `Step ${at + 1}: ${title}`), 'Challenge'];
  return (
    <header className="lesson-head">
      <div className="row">
        <h2 className="heading spacer" title={lesson.title}>
          {LESSONS.indexOf(lesson) + 1}. {lesson.title}
        </h2>
        <WayOut />
      </div>
      <nav className="lesson-steps" aria-label="Steps">
        {titles.map((title, at) => (
          <button
            key={title}
            className={at < index ? 'passed' : undefined}
            aria-label={title}
            title={title}
            aria-current={at === index ? 'step' : undefined}
            onClick={() => void startLesson(lesson.id, at)}
          />
        ))}
      </nav>
    </header>
  );
}

function Body({ lesson, index }: Props): ReactElement {
  const { step, challenge, failure } = useLesson();
  const title = useRef<HTMLHeadingElement>(null);
  useEffect(() => takeFocus(title.current), []);
  return (
    <div className="lesson-body" data-phase={step?.phase ?? (challenge && 'challenge')}>
      <h3 ref={title} tabIndex={-1}>
        {lesson.steps.at(index)?.title ?? `Challenge: ${lesson.challenge.title}`}
      </h3>
      {step && <StepView step={lesson.steps[index]} state={step} />}
      {challenge && <ChallengeView state={challenge} />}
      {failure !== undefined && (
        <p className="problem" role="alert">
          This step could not be run: {failure}.{' '}
          <button className="inline-button" onClick={() => void startLesson(lesson.id, index)}>
            Try again
          </button>
        </p>
      )}
    </div>
  );
}

function ExercisePanel({ title }: { title: string }): ReactElement {
  const { challenge, failure } = useLesson();
  return (
    <section className="panel lesson-panel" aria-label="Exercise">
      <header className="row lesson-head">
        <h2 className="heading spacer">Exercise</h2>
        <WayOut />
      </header>
      <div className="lesson-body" data-phase={challenge && 'challenge'}>
        <h3 className="lesson-brief">{title}</h3>
        {challenge && <ChallengeView state={challenge} />}
        {challenge === undefined && failure === undefined && <p role="status">Running it as it stands…</p>}
        {failure !== undefined && (
          <p className="problem" role="alert">
            This exercise cannot be run: {failure}
          </p>
        )}
      </div>
    </section>
  );
}

export function LessonPanel(): ReactElement | null {
  const place = useLab((state) => state.lesson);
  if (place?.exercise) return <ExercisePanel title={place.exercise.title} />;
  const lesson = place && findLesson(place.id);
  if (place === undefined || lesson === undefined) return null;
  return (
    <section className="panel lesson-panel" aria-label="Lesson">
      <Heading lesson={lesson} index={place.step} />
      <Body key={`${place.id} ${place.step}`} lesson={lesson} index={place.step} />
      <Footer lesson={lesson} index={place.step} />
    </section>
  );
}
