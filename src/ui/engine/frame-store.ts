import { create } from 'zustand';
import { FrameReader } from '../../worker/frame/frame-reader';
import { useLab } from '../state/store';
import type { LabFrame, LaneFrame } from './lab-frame';

/** React's view of the run: a copy of the newest frame, taken at most ten times a second during play. */
export const useFrameStore = create<{ frame: LabFrame | undefined }>(() => ({ frame: undefined }));

export function publishFrame(frame: LabFrame): void {
  const lanes = frame.lanes.map((lane) => ({ ...lane, tables: new FrameReader(lane.tables.data.slice()) }));
  useFrameStore.setState({ frame: { ...frame, lanes } });
}

export function useFrame(): LabFrame | undefined {
  return useFrameStore((state) => state.frame);
}

/** The lane that the side panels are about. */
export function useActiveLane(): LaneFrame | undefined {
  const activeLane = useLab((state) => state.activeLane);
  return useFrameStore(({ frame }) => frame?.lanes[activeLane] ?? frame?.lanes[0]);
}
