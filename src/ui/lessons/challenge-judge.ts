import { lastReading, type Reading } from '../../content/lessons/reading';
import { isFairAttempt } from '../../content/lessons/script';
import type { Lesson } from '../../content/lessons/types';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { engine } from '../engine/engine';
import { END, START } from '../engine/positions';
import { openDocument } from '../state/documents';
import { type LabDocument, useLab } from '../state/store';
import { play, seek } from '../state/transport';
import { failLesson, giveVerdict, showInLesson } from '../state/lesson';
import { noteProgress } from '../state/lesson-progress';
import { cancelRehearsal, rehearse } from './rehearse';
import { playbackFor, viewStateFor } from './step-player';

/** The scenario that the lab is running, if the challenge allows it. */
export function attemptIn(document: LabDocument | undefined, lesson: Lesson, original: Scenario): Scenario | undefined {
  const scenario = document?.lanes.length === 1 ? document.lanes[0].scenario : undefined;
  return scenario && isFairAttempt(lesson.challenge, original, scenario) ? scenario : undefined;
}

export async function watchAttempt(): Promise<void> {
  await engine.move({ type: 'seek', to: START });
  play();
}

/** Runs each of the learner's attempts at a challenge to its end, wherever the playhead is. */
export class ChallengeJudge {
  private isClosed = false;
  private unsubscribe: (() => void) | undefined;

  private constructor(
    private readonly lesson: Lesson,
    private readonly original: Scenario,
    private readonly untouched: Reading,
  ) {}

  /** Resolves to undefined if the rehearsal is cancelled. */
  static async prepare(lesson: Lesson): Promise<ChallengeJudge | undefined> {
    const lanes = await rehearse({ scenarios: [lesson.challenge.scenario], moments: ['end'] });
    return lanes && new ChallengeJudge(lesson, lanes[0].scenario, lastReading(lanes[0]));
  }

  /** It opens late in the run, where the timeline shows all that an edit changes. */
  async open(resumed: Scenario = this.original): Promise<void> {
    const { lesson, original, untouched } = this;
    const { title, view = {}, restsAtMs } = lesson.challenge;
    const at = restsAtMs === undefined ? END : { atNs: Math.round(restsAtMs * 1e6), beat: 0 };
    const document = { title, lanes: [{ title, scenario: resumed }] };
    const playback = playbackFor(original.durationMs * 1e6);
    await openDocument({ document, at, playback, isPlaying: false, view: viewStateFor(view, original.buffer.kind) });
    if (this.isClosed) return;
    showInLesson({ challenge: { original, untouched, verdict: { attempt: original, end: untouched } } });
    this.unsubscribe ??= useLab.subscribe(({ document }, before) => {
      if (document !== before.document) this.judge().catch(failLesson);
    });
    await this.judge();
  }

  close(): void {
    this.isClosed = true;
    this.unsubscribe?.();
  }

  private async judge(): Promise<void> {
    const { lesson, original } = this;
    const { document, isPlaying } = useLab.getState();
    const attempt = attemptIn(document, lesson, original);
    if (attempt === undefined) return cancelRehearsal();
    // The new run may take longer to wind down than the last.
    if (!isPlaying && engine.position.atNs >= original.durationMs * 1e6) seek(END);
    const lanes = await rehearse({ scenarios: [attempt], moments: ['end'] });
    if (lanes === undefined || this.isClosed) return;
    const end = lastReading(lanes[0]);
    giveVerdict({ attempt, end });
    if (lesson.challenge.goals.every((goal) => goal.isMet(end))) noteProgress(lesson.id, { isSolved: true });
  }
}
