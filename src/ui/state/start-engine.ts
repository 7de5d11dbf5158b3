import { engine } from '../engine/engine';
import { recoverFromFailure } from './documents';
import { useLab } from './store';
import { pause } from './transport';

/** The engine knows nothing of the store. This tells it what to play, and hears back from it. */
export function startEngine(): void {
  engine.onEnd = pause;
  engine.onFailure = recoverFromFailure;
  useLab.subscribe(({ isPlaying, page, playback, theme }, before) => {
    engine.play(isPlaying && page === 'lab' ? playback : undefined);
    if (theme !== before.theme) engine.repaint();
  });
}
