import type { Row } from '../../../worker/frame/table';
import type { RINGS } from '../../../worker/perfetto/tables';
import type { SceneRequest } from '../../../worker/protocol';
import { clamp, type Point } from '../../canvas/geometry';
import { type Input, layOut } from './layout';

type Ring = Row<typeof RINGS>;

/** Four chunks of the usual size. */
const NARROWEST_BYTES = 16 * 1024;
/** Up to this size every chunk is drawn large enough to choose. */
const ZOOMS_ABOVE_BYTES = 256 * 1024;

export function isZoomable({ sizeBytes, isBanded }: Ring): boolean {
  return sizeBytes > ZOOMS_ABOVE_BYTES || isBanded === 1;
}

/** Zooms by a factor, keeping one offset at the same place in the window. Without one, the write cursor is followed. */
export function zoomed(
  ring: Ring,
  { zoom = 1 }: SceneRequest['options'],
  factor: number,
  offset?: number,
): SceneRequest['options'] {
  const next = clamp(zoom * factor, 1, Math.max(1, ring.sizeBytes / NARROWEST_BYTES));
  if (next === 1) return { zoom: undefined, centre: undefined };
  const place = offset === undefined ? 0.5 : (offset - ring.windowStart) / ring.windowBytes;
  const centre = offset === undefined ? undefined : offset / ring.sizeBytes + (0.5 - place) / next;
  return { buffer: ring.buffer, zoom: next, centre };
}

export function zoomAt(input: Input, point: Point, factor: number): SceneRequest['options'] | undefined {
  const { rings } = layOut(input);
  const { ring, track } = rings.find((each) => each.track.offsetAt(point) !== undefined) ?? rings[0];
  const isZoomedIn = ring.windowBytes < ring.sizeBytes;
  const offset = track.offsetAt(point) ?? (isZoomedIn ? ring.windowStart + ring.windowBytes / 2 : undefined);
  if (offset === undefined || !(isZoomedIn || (factor > 1 && isZoomable(ring)))) return undefined;
  return zoomed(ring, input.options, factor, offset);
}
