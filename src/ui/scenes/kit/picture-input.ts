import type { RunEvent } from '../../../pipeline/events/journal';
import type { Subject, SceneRequest } from '../../../worker/protocol';
import { clamp } from '../../canvas/geometry';
import { isSameBeat } from '../../engine/positions';
import type { LaneFrame, ShownEvent } from '../../engine/lab-frame';
import type { Cue, SceneInput } from './scene';

const COMPACT_WIDTH_PX = 560;
const COMPACT_HEIGHT_PX = 230;

export function isCompactSize(widthPx: number, heightPx: number): boolean {
  return widthPx < COMPACT_WIDTH_PX || heightPx < COMPACT_HEIGHT_PX;
}

export interface Moment {
  nowNs: number;
  nowMs: number;
  isPlaying: boolean;
  hovered?: Subject;
}

interface Surroundings {
  isPresented: boolean;
  prefersStill: boolean;
}

export function pictureInputOf(lane: LaneFrame, request: SceneRequest, moment: Moment & Surroundings): SceneInput {
  const { info, tables, events, narration } = lane;
  const { view, options, widthPx, heightPx, selection, followed } = request;
  const haste = moment.prefersStill ? Infinity : lane.haste;
  const recent = (names: string[]): ShownEvent[] => events.filter(({ name }) => names.includes(name));
  const cues = (names: string[], durationMs: number): Cue<RunEvent>[] =>
    recent(names).map((event) => {
      const progress =
        haste === Infinity || durationMs === 0 ? 1 : ((moment.nowMs - event.shownAtMs) * haste) / durationMs;
      return { event, progress: clamp(progress, 0, 1) };
    });
  const stays = (event: RunEvent): boolean =>
    isSameBeat(event, narration.now) || (moment.isPlaying && isSameBeat(event, events.at(-1)));
  return {
    info,
    tables,
    view,
    options,
    widthPx,
    heightPx,
    isCompact: isCompactSize(widthPx, heightPx),
    isPresented: moment.isPresented,
    nowNs: moment.nowNs,
    motionMs: moment.isPlaying && !moment.prefersStill ? moment.nowMs : undefined,
    selection,
    hovered: moment.hovered,
    followed,
    hides: request.hides ?? [],
    recent,
    moving: (names, durationMs) => cues(names, durationMs).filter(({ progress }) => progress < 1),
    showing: (names, durationMs) =>
      cues(names, durationMs).filter(({ event, progress }) => progress < 1 || stays(event)),
  };
}
