import { type Part, useFrameStore } from '../engine/frame-store';
import type { LaneFrame } from '../engine/lab-frame';
import { useLab } from './store';

/** The lane that the panels are about. */
export function useActiveLane(part: Part): LaneFrame | undefined {
  const activeLane = useLab((state) => state.activeLane);
  return useFrameStore((state) => state[part]?.lanes[activeLane] ?? state[part]?.lanes[0]);
}
