import { stepRunOf, type StepRun } from '../../content/lessons/reading';
import { scriptOf, viewOf } from '../../content/lessons/script';
import type { Focus, Lesson, LessonView, Step } from '../../content/lessons/types';
import type { Playback } from '../../content/types';
import type { Position } from '../../pipeline/run/position';
import { engine } from '../engine/engine';
import { END } from '../engine/positions';
import { openDocument } from '../state/documents';
import { DEFAULT_VIEW, type LabDocument, useLab, type ViewState } from '../state/store';
import { pause, play, setPlayback, SPEEDS } from '../state/transport';
import { isSameScenario, showInLesson, type StepState, updateStep, useLesson } from '../state/lesson';
import { showView } from '../state/view';
import { rehearse } from './rehearse';

const LONGEST_PLAY_NS = 7e9;
/** Frames are asked for ahead, so play by the clock has to brake this much of the viewer's time early. */
const BRAKING_NS = 50e6;

/** The speed at which a stretch of a run takes a few seconds. */
export function playbackFor(spanNs: number): Playback {
  return { pace: 'clock', speed: SPEEDS.clock.find((speed) => spanNs / speed <= LONGEST_PLAY_NS) ?? 1 };
}

export function viewStateFor(
  { stage = 'buffer', view, charted = [], showsFlow = false }: LessonView,
  kind: string,
): ViewState {
  return {
    ...DEFAULT_VIEW,
    stage,
    views: view === undefined ? {} : { [kind]: view },
    charted: [...charted],
    showsFlow,
  };
}

export function runsDocument({ lanes }: LabDocument, document: LabDocument | undefined): boolean {
  return lanes === document?.lanes || isSameScenario(lanes, document?.lanes);
}

/** Drives the lab through one step: to its start, then, when asked, on to its event and no further. */
export class StepPlayer {
  private isClosed = false;
  /** While the playhead is being put somewhere, the frames that come are not of the step's own playing. */
  private movesUnderWay = 0;
  private readonly unsubscribers: (() => void)[] = [];

  private constructor(
    private readonly step: Step,
    private readonly view: Focus,
    private readonly run: StepRun,
    private readonly document: LabDocument,
  ) {}

  /** Resolves to undefined if the rehearsal is cancelled. */
  static async prepare(lesson: Lesson, index: number): Promise<StepPlayer | undefined> {
    const rehearsed = await rehearse(scriptOf(lesson, index));
    if (rehearsed === undefined) return undefined;
    const step = lesson.steps[index];
    const lanes = step.setup.map(({ title }, lane) => ({ title, scenario: rehearsed[lane].scenario }));
    return new StepPlayer(step, viewOf(lesson, step.focus), stepRunOf(rehearsed), {
      title: lanes.length > 1 ? step.title : lanes[0].title,
      lanes,
    });
  }

  /** A step that was seen before opens on its outcome. */
  async open(earlier: { choice: number | undefined } | undefined): Promise<void> {
    await this.moveTo(earlier === undefined ? this.start : this.stop);
    if (this.isClosed) return;
    const { view, run, document } = this;
    const phase = earlier === undefined ? 'asking' : 'shown';
    showInLesson({ view, step: { run, document, phase, choice: earlier?.choice } });
    this.unsubscribers.push(
      engine.onPaint(({ position, progress, isEnded }) => {
        if (this.isIn('playing') && progress === undefined && (isEnded || this.isTimeToStop(position)))
          void this.land();
      }),
      // The lab's own play button starts the step too.
      useLab.subscribe(({ isPlaying }) => isPlaying && this.isIn('asking') && updateStep({ phase: 'playing' })),
    );
  }

  close(): void {
    this.isClosed = true;
    for (const unsubscribe of this.unsubscribers) unsubscribe();
  }

  async play(choice = useLesson.getState().step?.choice): Promise<void> {
    updateStep({ phase: 'playing', choice });
    await this.moveTo(this.start);
    if (this.isIn('playing')) play();
  }

  /** Goes straight to the step's event, and acts it out. */
  async land(): Promise<void> {
    const isEvent = this.run.now.snapshot.event !== undefined;
    await this.moveTo(isEvent ? { ...this.stop, beat: this.stop.beat - 1 } : this.stop, isEvent);
    if (this.isIn('playing')) updateStep({ phase: 'shown' });
  }

  private get start(): Position {
    return this.run.before.snapshot.position;
  }

  private get stop(): Position {
    return this.step.until === 'end' ? END : this.run.now.snapshot.position;
  }

  private isIn(phase: StepState['phase']): boolean {
    return !this.isClosed && this.movesUnderWay === 0 && useLesson.getState().step?.phase === phase;
  }

  private isTimeToStop({ atNs, beat }: Position): boolean {
    const { isPlaying, playback } = useLab.getState();
    const leftNs = this.stop.atNs - atNs - (isPlaying && playback.pace === 'clock' ? BRAKING_NS * playback.speed : 0);
    return leftNs < 0 || (leftNs === 0 && beat >= this.stop.beat);
  }

  /** Also puts back the step's scenario and view, which the learner is free to change. */
  private async moveTo(at: Position, takesStep = false): Promise<void> {
    const { step, run, document } = this;
    const spanNs = run.now.snapshot.position.atNs - this.start.atNs;
    const playback = step.playback ?? playbackFor(spanNs);
    const view = viewStateFor(step.focus, document.lanes[0].scenario.buffer.kind);
    this.movesUnderWay++;
    pause();
    if (runsDocument(document, useLab.getState().document)) {
      showView(view);
      setPlayback(playback);
    } else await openDocument({ document, at, playback, view, isPlaying: false });
    if (this.isClosed) return;
    const sought = engine.move({ type: 'seek', to: at });
    await (takesStep ? engine.move({ type: 'step', direction: 1 }) : sought);
    this.movesUnderWay--;
  }
}
