import { useLab } from '../state/store';

export function isPresenting(): boolean {
  return useLab.getState().mode === 'present';
}

export function togglePresenting(): void {
  const { mode } = useLab.getState();
  if (mode === 'embed') return;
  useLab.setState({ mode: mode === 'present' ? 'full' : 'present' });
  // Full screen can be refused, as in a frame. The presentation then fills the window.
  if (mode === 'full') document.documentElement.requestFullscreen?.().catch(() => undefined);
  else if (document.fullscreenElement !== null) void document.exitFullscreen();
}

document.addEventListener('fullscreenchange', () => {
  if (document.fullscreenElement === null && isPresenting()) useLab.setState({ mode: 'full' });
});
