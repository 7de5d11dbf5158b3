import { useFrameStore } from '../engine/frame-store';
import { slideAt } from '../state/slides';
import { useLab } from '../state/store';

/** The slide whose caption is true of what is on show, or -1. */
export function useCurrentSlide(): number {
  const state = useLab();
  return useFrameStore(({ frame }) => (frame === undefined ? -1 : slideAt(state, frame.position)));
}
