import { KIB } from '../../../units';
import { NARROWEST_WINDOW_BYTES, type SceneRequest } from '../../../worker/protocol';
import { clamp, type Point } from '../../canvas/geometry';
import type { Track } from './track';

type Options = SceneRequest['options'];

/** A stretch of memory, and the window on it that a frame covers. */
export interface Zoomable {
  /** The index of its BufferStats. */
  buffer: number;
  sizeBytes: number;
  windowStart: number;
  windowBytes: number;
  /** Its records are too many to draw one by one. */
  isSummed: boolean;
}

export interface ZoomableTrack extends Zoomable {
  track: Track;
}

/** Up to this size every record is drawn large enough to choose. */
const ZOOMS_ABOVE_BYTES = 256 * KIB;

export function isZoomedIn({ sizeBytes, windowBytes }: Pick<Zoomable, 'sizeBytes' | 'windowBytes'>): boolean {
  return windowBytes < sizeBytes;
}

export function canZoom(memory: Zoomable): boolean {
  const { sizeBytes, isSummed } = memory;
  return isZoomedIn(memory) || sizeBytes > (isSummed ? NARROWEST_WINDOW_BYTES : ZOOMS_ABOVE_BYTES);
}

/** Zooms by a factor, keeping one offset at the same place in the window. Without one, the writes are followed. */
export function zoomed(memory: Zoomable, { zoom = 1 }: Options, factor: number, offset?: number): Options {
  const { buffer, sizeBytes, windowStart, windowBytes } = memory;
  const next = clamp(zoom * factor, 1, Math.max(1, sizeBytes / NARROWEST_WINDOW_BYTES));
  if (next === 1) return { zoom: undefined, centre: undefined };
  if (offset === undefined) return { buffer, zoom: next, centre: undefined };
  return { buffer, zoom: next, centre: offset / sizeBytes + (0.5 - (offset - windowStart) / windowBytes) / next };
}

/** The changes to the options when the wheel turns over a point. Undefined leaves the wheel to the page. */
export function zoomAt(tracks: ZoomableTrack[], options: Options, point: Point, factor: number): Options | undefined {
  const memory = tracks.find(({ track }) => track.offsetAt(point) !== undefined) ?? tracks.find(isZoomedIn);
  if (memory === undefined || !(isZoomedIn(memory) || (factor > 1 && canZoom(memory)))) return undefined;
  return zoomed(memory, options, factor, memory.track.offsetAt(point) ?? memory.windowStart + memory.windowBytes / 2);
}
