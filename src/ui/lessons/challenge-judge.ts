import { isFairAttempt } from '../../content/lessons/script';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { msToNs } from '../../units';
import { engine } from '../engine/engine';
import { END, START } from '../engine/positions';
import { openDocument } from '../state/documents';
import { type LabDocument, useLab } from '../state/store';
import { play, seek } from '../state/transport';
import {
  type Assessment,
  type Assignment,
  type ChallengeState,
  failLesson,
  giveVerdict,
  isSameScenario,
  showInLesson,
} from '../state/lesson';
import { playbackFor, viewStateFor } from './step-player';

/** The scenario that the lab is running, if the assignment allows it. */
export function attemptIn(
  document: LabDocument | undefined,
  { assignment, untouched }: Omit<ChallengeState, 'verdict'>,
): Scenario | undefined {
  const scenario = document?.lanes.length === 1 ? document.lanes[0].scenario : undefined;
  return scenario && isFairAttempt(assignment.settings, untouched.attempt, scenario) ? scenario : undefined;
}

export async function watchAttempt(): Promise<void> {
  await engine.move({ type: 'seek', to: START });
  play();
}

/** Runs each of the learner's attempts at a challenge or an exercise to its end, wherever the playhead is. */
export class ChallengeJudge {
  private isClosed = false;
  private unsubscribe: (() => void) | undefined;
  private untouched: Assessment | undefined;

  constructor(private readonly assignment: Assignment) {}

  /** It opens late in the run, where the timeline shows all that an edit changes. */
  async open(resumed?: Scenario): Promise<void> {
    const { assignment } = this;
    const { title, scenario, view, restsAtMs } = assignment;
    const untouched = (this.untouched ??= await assignment.assess(scenario));
    if (untouched === undefined || this.isClosed) return;
    const { durationMs, buffer } = untouched.attempt;
    await openDocument({
      document: { title, lanes: [{ title, scenario: resumed ?? untouched.attempt }] },
      at: restsAtMs === undefined ? END : { atNs: msToNs(restsAtMs), beat: 0 },
      playback: playbackFor(msToNs(durationMs)),
      isPlaying: false,
      view: viewStateFor(view, buffer.kind),
    });
    await engine.settled();
    if (this.isClosed) return;
    showInLesson({ view, challenge: { assignment, untouched, verdict: untouched } });
    this.unsubscribe ??= useLab.subscribe(({ document }, before) => {
      if (document !== before.document) this.judge(untouched).catch(failLesson);
    });
    await this.judge(untouched);
  }

  close(): void {
    this.isClosed = true;
    this.assignment.cancel();
    this.assignment.dispose?.();
    this.unsubscribe?.();
  }

  private async judge(untouched: Assessment): Promise<void> {
    const { assignment } = this;
    const { document, isPlaying } = useLab.getState();
    const attempt = attemptIn(document, { assignment, untouched });
    assignment.cancel();
    if (attempt === undefined) return;
    // The new run may take longer to wind down than the last.
    if (!isPlaying && engine.position.atNs >= msToNs(attempt.durationMs)) seek(END);
    const verdict = isSameScenario(attempt, untouched.attempt) ? untouched : await assignment.assess(attempt);
    if (verdict === undefined || this.isClosed) return;
    giveVerdict(verdict);
    if (verdict.moral !== undefined) assignment.onSolved?.();
  }
}
