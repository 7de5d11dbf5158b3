import { setMode } from '../state/navigation';
import { useLab } from '../state/store';

export function isPresenting(): boolean {
  return useLab.getState().mode === 'present';
}

export function togglePresenting(): void {
  const { mode } = useLab.getState();
  if (mode === 'embed') return;
  setMode(mode === 'present' ? 'full' : 'present');
  // Full screen can be refused, as in a frame. The presentation then fills the window.
  if (mode === 'full') document.documentElement.requestFullscreen?.().catch(() => undefined);
  else if (document.fullscreenElement !== null) void document.exitFullscreen();
}

document.addEventListener('fullscreenchange', () => {
  if (document.fullscreenElement === null && isPresenting()) setMode('full');
});
