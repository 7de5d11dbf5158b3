import { create } from 'zustand';
import type { StepName } from '../../content/lessons/numbering';
import type { Playback } from '../../content/types';
import type { SavedLab } from '../../formats/scenario-file';
import type { Problem } from '../../pipeline/scenario/input-error';
import type { Scenario } from '../../pipeline/scenario/scenario';
import type { Position } from '../../pipeline/run/position';
import type { Stage } from '../../pipeline/events/vocabulary';
import type { RecordId, Subject } from '../../worker/protocol';

/** What is being simulated, and what its author asks and concludes. One lane is the lab, and more are a comparison. */
export interface Setup<LaneScenario = Scenario> {
  lanes: { title: string; scenario: LaneScenario }[];
  question?: string;
  conclusion?: string;
}

export interface LabDocument<LaneScenario = Scenario> extends Setup<LaneScenario> {
  title: string;
  slides?: Slide[];
  /** The preset or ready-made comparison that it still equals, if any. */
  origin?: { preset: string } | { comparison: string };
}

/** A stop in a presentation. Its setup is its own, and is validated when it is shown. */
export interface Slide {
  caption: string;
  at: Position;
  view: Partial<ViewState>;
  setup: Setup<unknown>;
}

export type SideTab = 'stats' | 'inspect' | 'checks' | 'log';

/** How the document is being looked at. It travels in a URL. */
export interface ViewState {
  activeLane: number;
  /** Whose settings show. The link has a scene of its own; the other stages show the buffer's. */
  stage: Stage;
  showsFlow: boolean;
  /** A comparison shows its verdict in place of its lanes. */
  showsVerdict: boolean;
  /** By scene kind. */
  views: Record<string, string | undefined>;
  sceneOptions: Record<string, number | undefined>;
  selection: Subject | undefined;
  followed: RecordId | undefined;
  sideTab: SideTab;
  /** Names of the series in the chart. With none, it shows the buffer's fill and its main loss counter. */
  charted: string[];
  chartMode: 'totals' | 'rates';
}

export interface Notice {
  text: string;
  isError?: boolean;
  action?: { label: string; run(): void };
}

export type SavedExercise = SavedLab & Required<Pick<SavedLab, 'exercise'>>;

export interface LessonPlace {
  id: string;
  /** From 0. The challenge follows the last step. */
  step: number;
  stepName: StepName;
  /** Set when it is a teacher's exercise, and not one of the lessons. */
  exercise?: SavedExercise;
}

export interface LabState extends ViewState {
  page: 'lab' | 'lessons' | 'open';
  /** The lesson whose handout the page of lessons shows, if any. */
  handout: string | undefined;
  /** Presenting and embedding show the lab without its panels. */
  mode: 'full' | 'present' | 'embed';
  /** The last one that the worker accepted. */
  document: LabDocument | undefined;
  past: LabDocument[];
  future: LabDocument[];
  /** Why the latest edit was refused. */
  problems: readonly Problem[];
  /** The lesson that is driving the lab. */
  lesson: LessonPlace | undefined;
  /** The slide last gone to, or -1, and whether the lab is still on its way there. */
  shownSlide: { index: number; isArriving: boolean };
  isPlaying: boolean;
  playback: Playback;
  dialog: 'presets' | 'help' | 'size' | 'export' | 'clip' | 'slides' | 'exercise' | undefined;
  notice: Notice | undefined;
  theme: 'light' | 'dark';
}

export const DEFAULT_VIEW: ViewState = {
  activeLane: 0,
  stage: 'buffer',
  showsFlow: false,
  showsVerdict: false,
  views: {},
  sceneOptions: {},
  selection: undefined,
  followed: undefined,
  sideTab: 'stats',
  charted: [],
  chartMode: 'totals',
};

export const NO_SLIDE: LabState['shownSlide'] = { index: -1, isArriving: false };

export const useLab = create<LabState>(() => ({
  ...DEFAULT_VIEW,
  page: 'lab',
  handout: undefined,
  mode: 'full',
  document: undefined,
  past: [],
  future: [],
  problems: [],
  lesson: undefined,
  shownSlide: NO_SLIDE,
  isPlaying: false,
  playback: { pace: 'events', speed: 1 },
  dialog: undefined,
  notice: undefined,
  theme: 'light',
}));

export function activeScenario({ document, activeLane }: LabState): Scenario | undefined {
  return (document?.lanes[activeLane] ?? document?.lanes[0])?.scenario;
}

export function viewStateOf(state: LabState): ViewState {
  const keys = Object.keys(DEFAULT_VIEW) as (keyof ViewState)[];
  return Object.fromEntries(keys.map((key) => [key, state[key]])) as unknown as ViewState;
}

export function notify(text: string, rest: Omit<Notice, 'text'> = {}): void {
  useLab.setState({ notice: { text, ...rest } });
}

export function dismissNotice(): void {
  useLab.setState({ notice: undefined });
}

export function closeDialog(): void {
  useLab.setState({ dialog: undefined });
}
