import { ChevronLeft, Printer } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { LESSONS } from '../../content/lessons/lessons';
import { stepNameOf } from '../../content/lessons/numbering';
import { type Text, wordsOf } from '../../content/lessons/reading';
import { kindsOf, offeredFields } from '../../content/lessons/script';
import { termsFor } from '../../content/lessons/terms';
import type { Lesson, Step } from '../../content/lessons/types';
import { splitOnTerms } from '../../content/words/glossary';
import { counterTextOf } from '../../content/words/stat-fields';
import type { LabApi } from '../../worker/lab.worker';
import LabWorker from '../../worker/lab.worker?worker';
import { type Outcome, Workers } from '../jobs/workers';
import { PlainLegend } from '../scenes/host/legend';
import { stepHash } from '../sharing/lesson-hash';
import { showPage } from '../state/navigation';
import { useLab } from '../state/store';
import { formatCounter } from '../stats/series';
import { type Handout, prepareHandout } from './prepare-handout';
import { Prose } from './prose';
import '../scenes/host/scene.css';
import './handout.css';

type PreparedStep = Handout['steps'][number];

/** Paper is white whatever the theme, and so are the pictures that are drawn for it. */
function useHandout(lesson: Lesson): Outcome<Handout> | undefined {
  const [outcome, setOutcome] = useState<Outcome<Handout>>();
  const theme = useLab((state) => state.theme);
  useEffect(() => {
    const { dataset } = document.documentElement;
    dataset.theme = 'light';
    const workers = new Workers<LabApi>(LabWorker);
    void workers.runAlone((tools) => prepareHandout(tools, lesson)).then((ended) => ended && setOutcome(ended));
    return () => {
      workers.cancel();
      dataset.theme = useLab.getState().theme;
    };
  }, [lesson, theme]);
  return outcome;
}

function captionOf({ focus, setup }: Step, { run }: PreparedStep): string {
  const figures = (focus.counters ?? []).map((name) => {
    const values = run.lanes.flatMap((lane, index) => {
      const text = counterTextOf(setup[index].scenario.buffer.kind, name);
      return text ? formatCounter(lane.value(name), text) : [];
    });
    return `\`${name}\` ${new Intl.ListFormat('en-GB').format(values)}`;
  });
  return [`At ${run.now.time('nowNs')}`, ...figures].join(' · ');
}

function StepSection({ step, number, prepared }: { step: Step; number: number; prepared: PreparedStep }): ReactElement {
  const { run, picture } = prepared;
  const say = (text: Text): ReactElement => <Prose text={wordsOf(text, run)} />;
  const { question, options } = step.prediction;
  const right = options.findIndex(({ holds }) => holds(run));
  return (
    <section>
      <h3>
        {number}. {step.title}
      </h3>
      <p>{say(step.intro)}</p>
      <p>
        <strong>{say(question)}</strong>
      </p>
      <ol className="handout-options">
        {options.map(({ label }, index) => (
          <li key={index}>{say(label)}</li>
        ))}
      </ol>
      <figure>
        <img src={picture.url} alt={picture.description} />
        <figcaption className="row muted">
          <PlainLegend items={picture.legend} />
          <span>{say(captionOf(step, prepared))}</span>
        </figcaption>
      </figure>
      <p className="handout-answer">
        <strong>Answer: {'abc'[right]}.</strong> {say(step.explanation)}
      </p>
    </section>
  );
}

/** On paper, a term cannot be chosen, so they are all listed. */
function Terms({ lesson, steps }: { lesson: Lesson; steps: PreparedStep[] }): ReactElement {
  const used = lesson.steps.flatMap(({ intro, explanation, setup }, index) => {
    const terms = termsFor(kindsOf(setup));
    const words = [intro, explanation].map((text) => wordsOf(text, steps[index].run)).join(' ');
    const meanings = splitOnTerms(words.replace(/`[^`]+`/g, ''), terms).map(({ meaning }) => meaning);
    return Object.entries(terms).filter(([, meaning]) => meanings.includes(meaning));
  });
  return (
    <section>
      <h3>Words</h3>
      <dl className="handout-terms">
        {[...new Map(used)]
          .sort(([a], [b]) => a.localeCompare(b))
          .map(([term, meaning]) => (
            <div key={term}>
              <dt>{term}</dt> <dd>{meaning}</dd>
            </div>
          ))}
      </dl>
    </section>
  );
}

function Sheet({ lesson, handout: { steps, challenge } }: { lesson: Lesson; handout: Handout }): ReactElement {
  const url = `${location.href.split('#')[0]}#${stepHash(lesson.id, stepNameOf(lesson, lesson.steps.length))}`;
  const fields = offeredFields(lesson.challenge.settings, challenge.attempt);
  return (
    <>
      {lesson.steps.map((step, index) => (
        <StepSection key={index} step={step} number={index + 1} prepared={steps[index]} />
      ))}
      <section className="handout-recap">
        <h3>Recap</h3>
        <ul>
          {lesson.recap.map((text) => (
            <li key={text}>
              <Prose text={text} />
            </li>
          ))}
        </ul>
      </section>
      <section>
        <h3>Challenge: {lesson.challenge.title}</h3>
        <p>
          <Prose text={challenge.brief} />
        </p>
        <ul>
          {challenge.goals.map(({ label }) => (
            <li key={label}>{label}</li>
          ))}
        </ul>
        <p>
          You may change {fields.map(({ label }) => `“${label}”`).join(', ')}. Try it at <a href={url}>{url}</a>
        </p>
      </section>
      <Terms lesson={lesson} steps={steps} />
    </>
  );
}

/** A whole lesson as one page, for printing. */
export function HandoutPage({ lesson }: { lesson: Lesson }): ReactElement {
  const outcome = useHandout(lesson);
  const handout = outcome && 'result' in outcome ? outcome.result : undefined;
  return (
    <main className="handout-page">
      <div className="row handout-tools">
        <button className="button quiet" onClick={() => showPage('lessons')}>
          <ChevronLeft />
          All lessons
        </button>
        <button className="button primary" disabled={handout === undefined} onClick={() => print()}>
          <Printer />
          Print, or save as PDF
        </button>
      </div>
      <article className="handout" aria-busy={outcome === undefined}>
        <header>
          <p className="heading">Ringscope · Lesson {LESSONS.indexOf(lesson) + 1}</p>
          <h2>{lesson.title}</h2>
          <p>{lesson.summary}</p>
        </header>
        {outcome === undefined && <p role="status">Running the lesson, to draw its pictures…</p>}
        {outcome && 'refusal' in outcome && <p role="alert">{outcome.refusal}</p>}
        {handout && <Sheet lesson={lesson} handout={handout} />}
      </article>
    </main>
  );
}
