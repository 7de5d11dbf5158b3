import { useState } from 'react';
import { useFrameStore } from '../engine/frame-store';
import { slideAt } from '../state/slides';
import { useLab } from '../state/store';
import { isVerdictShown } from '../state/view';

/** The slide whose caption is true of what is on show, or -1. A new caption waits for the first frame of its runs. */
export function useCurrentSlide(): number {
  const state = useLab();
  const [last, setLast] = useState(-1);
  const current = useFrameStore(({ frame }) => {
    const isOfDocument = frame !== undefined && frame.lanes[0].info.scenario === state.document?.lanes[0].scenario;
    return isOfDocument || (frame !== undefined && isVerdictShown(state)) ? slideAt(state, frame.position) : last;
  });
  if (current !== last) setLast(current);
  return current;
}
