import type { Playback } from '../../content/types';
import type { Position } from '../../pipeline/run/position';
import type { EventTarget } from '../../worker/protocol';
import { engine } from '../engine/engine';
import { END, START } from '../engine/positions';
import { activeScenario, notify, useLab } from './store';

const LADDER = [1, 2.5, 5];
export const SPEEDS: Record<Playback['pace'], readonly number[]> = {
  events: [0.25, 0.5, 1, 2, 4, 8, 16],
  clock: [
    ...[1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1].flatMap((decade) => LADDER.map((rung) => +(rung * decade).toPrecision(2))),
    ...[1, 2, 4, 10, 30, 100, 1000],
  ],
};

export function play(): void {
  useLab.setState({ isPlaying: true });
}

export function pause(): void {
  useLab.setState({ isPlaying: false });
}

export function togglePlay(): void {
  const { isPlaying } = useLab.getState();
  if (!isPlaying && engine.latest?.isEnded) seek(START);
  useLab.setState({ isPlaying: !isPlaying });
}

export function seek(to: Position): void {
  void engine.move({ type: 'seek', to });
}

/** A share of the workload's duration. All of it or more is the run's end. */
export function seekToShare(share: number): void {
  const durationNs = (activeScenario(useLab.getState())?.durationMs ?? 0) * 1e6;
  seek(share >= 1 ? END : { atNs: Math.round(Math.max(0, share) * durationNs), beat: 0 });
}

/** Seeks and stays there. */
export function jumpTo({ atNs, beat }: Position): void {
  pause();
  seek({ atNs, beat });
}

/** Moves by a share of the workload's duration. */
export function nudge(share: number): void {
  const durationNs = (activeScenario(useLab.getState())?.durationMs ?? 0) * 1e6;
  const atNs = Math.round(Math.min(engine.position.atNs, durationNs) + durationNs * share);
  seek(atNs > durationNs ? END : { atNs: Math.max(0, atNs), beat: 0 });
}

export function step(direction: 1 | -1): void {
  pause();
  void engine.move({ type: 'step', direction });
}

/** Resolves to whether there was one. `noun` names it in the notice if there was not. */
export async function skipTo(target: EventTarget, noun: string): Promise<boolean> {
  pause();
  const frame = await engine.move({ type: 'skip', to: target });
  if (frame?.arrival === 'missed') notify(`There is no further ${noun} in this run.`);
  return frame?.arrival === 'skip';
}

export function setPlayback(playback: Playback): void {
  useLab.setState({ playback });
}

export function setPace(pace: Playback['pace']): void {
  const durationMs = activeScenario(useLab.getState())?.durationMs ?? 1;
  // By the clock, start at a speed that takes about 20 seconds over the run.
  const speed = pace === 'events' ? 1 : (SPEEDS.clock.find((each) => each >= durationMs / 20_000) ?? 1000);
  setPlayback({ pace, speed });
}

export function changeSpeed(direction: 1 | -1): void {
  const { pace, speed } = useLab.getState().playback;
  const next =
    direction === 1 ? SPEEDS[pace].find((each) => each > speed) : SPEEDS[pace].findLast((each) => each < speed);
  setPlayback({ pace, speed: next ?? speed });
}
