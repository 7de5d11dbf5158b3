import { Check, Printer } from 'lucide-react';
import { lazy, type ReactElement } from 'react';
import { findLesson, LESSONS } from '../../content/lessons/lessons';
import { stepIndexOf } from '../../content/lessons/numbering';
import type { Lesson } from '../../content/lessons/types';
import { leaveLesson } from '../state/lesson';
import { startLesson } from './lesson-player';
import { useProgress } from '../state/lesson-progress';
import { showHandout } from '../state/navigation';
import { useLab } from '../state/store';
import './lessons.css';

const HandoutPage = lazy(async () => ({ default: (await import('./handout-page')).HandoutPage }));

function LessonCard({ lesson, isSuggested }: { lesson: Lesson; isSuggested: boolean }): ReactElement {
  const { id, title, topic, summary, steps, challenge } = lesson;
  const { step: name = 0, isSolved = false } = useProgress(({ progress }) => progress.get(id)) ?? {};
  const step = stepIndexOf(lesson, name) ?? 0;
  const isUnderWay = step > 0 && !(isSolved && step >= steps.length);
  const place = step < steps.length ? `step ${step + 1} of ${steps.length}` : 'the challenge';
  const startAfresh = (): void => {
    leaveLesson();
    void startLesson(id, 0);
  };
  return (
    <li className="panel lesson-card" aria-labelledby={`lesson-${id}`}>
      <span className={isSolved ? 'lesson-number solved' : 'lesson-number'} aria-hidden>
        {isSolved ? <Check /> : LESSONS.indexOf(lesson) + 1}
      </span>
      <div className="stack">
        <div>
          <h3 id={`lesson-${id}`}>{title}</h3>
          <p className="heading">
            {topic} · {steps.length} steps
          </p>
        </div>
        <p>{summary}</p>
        <p className="muted spacer">
          {isSolved ? 'Solved' : 'Challenge'}: {challenge.title}
        </p>
        <div className="row">
          <button
            className={isSuggested ? 'button primary' : 'button'}
            aria-describedby={`lesson-${id}`}
            onClick={isUnderWay ? () => void startLesson(id, step) : startAfresh}
          >
            {isUnderWay ? `Go on with ${place}` : isSolved ? 'Take it again' : 'Start'}
          </button>
          {isUnderWay && (
            <button className="button quiet" aria-describedby={`lesson-${id}`} onClick={startAfresh}>
              Start again
            </button>
          )}
          <span className="spacer" />
          <button className="button quiet" aria-describedby={`lesson-${id}`} onClick={() => showHandout(id)}>
            <Printer />
            Handout
          </button>
        </div>
      </div>
    </li>
  );
}

export function LessonsPage(): ReactElement {
  const progress = useProgress((state) => state.progress);
  const printed = findLesson(useLab(({ handout }) => handout ?? ''));
  if (printed !== undefined) return <HandoutPage key={printed.id} lesson={printed} />;
  const unsolved = LESSONS.filter(({ id }) => !progress.get(id)?.isSolved);
  return (
    <main className="lessons-page">
      <header>
        <h2>Lessons</h2>
        <p className="muted">
          Each takes a few minutes in the live lab. You predict, the simulation answers, and a challenge checks what
          stuck. To set an exercise of your own, open any lab and choose Share.{' '}
          <strong>
            {LESSONS.length - unsolved.length} of {LESSONS.length} solved.
          </strong>
        </p>
      </header>
      <ol>
        {LESSONS.map((lesson) => (
          <LessonCard key={lesson.id} lesson={lesson} isSuggested={lesson === unsolved[0]} />
        ))}
      </ol>
    </main>
  );
}
