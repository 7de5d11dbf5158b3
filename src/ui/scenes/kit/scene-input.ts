import type { RunEvent } from '../../../pipeline/events/journal';
import type { Subject } from '../../../worker/protocol';
import { clamp } from '../../canvas/geometry';
import { isSameBeat } from '../../engine/positions';
import type { LaneFrame, ShownEvent } from '../../engine/lab-frame';
import { isPresenting } from '../../present/presenting';
import type { Cue, Scene, SceneInput } from './scene';

const COMPACT_WIDTH_PX = 560;
const COMPACT_HEIGHT_PX = 230;

const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');

export function isCompactSize(widthPx: number, heightPx: number): boolean {
  return widthPx < COMPACT_WIDTH_PX || heightPx < COMPACT_HEIGHT_PX;
}

/** Whether a frame has the tables that this scene draws from. */
export function canDraw(scene: Scene, lane: LaneFrame | undefined): boolean {
  const fitsRun = scene.kind === 'link' || scene.kind === lane?.info.scenario.buffer.kind;
  return fitsRun && lane?.request?.kind === scene.kind;
}

interface Moment {
  nowNs: number;
  nowMs: number;
  isPlaying: boolean;
  hovered?: Subject;
}

/** Undefined until the worker has sent the scene's tables. */
export function sceneInputOf(scene: Scene, lane: LaneFrame | undefined, moment: Moment): SceneInput | undefined {
  if (lane?.request === undefined || !canDraw(scene, lane)) return undefined;
  const { info, tables, events, narration } = lane;
  const { view, options, widthPx, heightPx, selection, followed } = lane.request;
  const haste = reducedMotion.matches ? Infinity : lane.haste;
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
    isPresented: isPresenting(),
    nowNs: moment.nowNs,
    motionMs: moment.isPlaying && !reducedMotion.matches ? moment.nowMs : undefined,
    selection,
    hovered: moment.hovered,
    followed,
    recent,
    moving: (names, durationMs) => cues(names, durationMs).filter(({ progress }) => progress < 1),
    showing: (names, durationMs) =>
      cues(names, durationMs).filter(({ event, progress }) => progress < 1 || stays(event)),
  };
}
