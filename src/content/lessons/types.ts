import type { ScenarioInput } from '../../pipeline/scenario/scenario';
import type { Stage } from '../../pipeline/events/vocabulary';
import { type Subject } from '../../worker/protocol';
import type { ChoiceField, NumberField, Playback } from '../types';
import type { Reading, StepRun, Text } from './reading';

/** The next event of this name, of this writer and with these arguments, if they are given. */
export interface EventMoment {
  event: string;
  writer?: number;
  args?: Record<string, number>;
}

/** A place in a run. An event is looked for in the first lane, after the moment before it. */
export type Moment = EventMoment | { atMs: number } | 'end';

/** What the lab runs: one lane, or several side by side. Steps in a row that share one go on from each other. */
export type Setup = readonly { title: string; scenario: ScenarioInput }[];

export interface Prediction {
  question: Text;
  /** The run decides which is right. Exactly one must hold. */
  options: readonly { label: Text; holds(run: StepRun): boolean }[];
}

/** What is on the screen besides the scene. Only what a lesson has introduced is. */
export interface LessonView {
  stage?: Stage;
  /** A view of the buffer's scene other than its first. */
  view?: string;
  /** The only counters on show. */
  counters?: readonly string[];
  /** Without it there is no chart. */
  charted?: readonly string[];
  showsPipeline?: boolean;
  showsFlow?: boolean;
  /** Lanes go one above the other, which leaves each the width for its whole scene. */
  isStacked?: boolean;
  /** `timeline`, entries of the legend, and parts that the scene can leave out. */
  hides?: readonly string[];
}

/** Something in a scene: what can be inspected there, or the name of one of its landmarks. */
export type Place = Subject | string;

/** The very thing that a step is about. */
export interface Focus extends LessonView {
  /** Follows "Watch". */
  words: string;
  part?: 'timeline' | 'chart';
  /** What is outlined in the scene, while it is there. */
  at?: readonly Place[] | ((run: StepRun) => Place[]);
  /** A word that labels each of them. */
  tag?: string;
}

export interface Step {
  /** Names a step that was added to a released lesson, so that the others keep their numbers in URLs and storage. */
  key?: string;
  title: string;
  setup: Setup;
  /** Skips what comes before, if that is not worth watching. */
  from?: Moment;
  until: Moment;
  /** Without it, the step plays by the clock for a few seconds. */
  playback?: Playback;
  focus: Focus;
  intro: Text;
  prediction: Prediction;
  explanation: Text;
  /** What the explanation says in words rather than figures. The tests hold it to that. */
  claim(run: StepRun): boolean;
}

export interface Goal {
  label: string;
  /** How the run did, such as "14 lost". */
  figure(end: Reading): string;
  isMet(end: Reading): boolean;
}

export interface GoalResult {
  label: string;
  /** How the run did, such as "14 lost". */
  figure: string;
  isMet: boolean;
}

/** One of the lab's own settings, with its slider narrowed to what is of use, or a field that the lab lacks. */
export type OfferedSetting =
  ({ path: string } & Partial<Pick<NumberField, 'label' | 'min' | 'max' | 'step'>>) | ChoiceField | NumberField;

export interface Challenge {
  title: string;
  scenario: ScenarioInput;
  view?: LessonView;
  /** Where the playhead waits, if the end of the run has too little to show. */
  restsAtMs?: number;
  brief: Text<Reading>;
  /** All that the learner may change. A run that differs in anything else is not judged. */
  settings: readonly OfferedSetting[];
  goals: readonly Goal[];
  hint: string;
  /** One answer, by path. */
  solution: Record<string, string | number | boolean>;
  /** Shown once every goal is met. */
  moral: Text<Reading>;
}

export interface Lesson {
  /** Part of URLs and of stored progress, so it never changes. */
  id: string;
  title: string;
  summary: string;
  /** The system that it is about. */
  topic: string;
  /** What none of its steps shows. */
  hides?: LessonView['hides'];
  steps: readonly Step[];
  challenge: Challenge;
  /** What to remember, in whole sentences. */
  recap: readonly string[];
}
