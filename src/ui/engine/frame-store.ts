import { create } from 'zustand';
import { FrameReader } from '../../worker/frame/frame-reader';
import type { LabFrame } from './lab-frame';

/** The larger parts of the screen. During play they are brought up to date in turn, so that no one frame is long. */
export type Part = 'summary' | 'side' | 'chart';

/** `frame` is for short texts, such as the sentence and the clock. */
type Frames = Record<'frame' | Part, LabFrame | undefined>;

const TURNS = ['frame', 'summary', 'side', 'frame', 'chart'] as const;
export const TURN_EVERY_MS = 60;

let turn = 0;

/** React's view of the run: copies of recent frames. */
export const useFrameStore = create<Frames>(() => ({
  frame: undefined,
  summary: undefined,
  side: undefined,
  chart: undefined,
}));

function copyOf(frame: LabFrame): LabFrame {
  return {
    ...frame,
    lanes: frame.lanes.map((lane) => ({ ...lane, tables: new FrameReader(lane.tables.data.slice()) })),
  };
}

export function publishToAll(frame: LabFrame): void {
  const copy = copyOf(frame);
  useFrameStore.setState({ frame: copy, summary: copy, side: copy, chart: copy });
}

export function publishToNext(frame: LabFrame): void {
  useFrameStore.setState({ [TURNS[turn++ % TURNS.length]]: copyOf(frame) });
}

export function useFrame(part: Part): LabFrame | undefined {
  return useFrameStore((state) => state[part]);
}

/** The run has not reached the playhead yet, so no figure is true for it. */
export function usePending(): boolean {
  return useFrameStore(({ frame }) => frame === undefined || frame.progress !== undefined);
}
