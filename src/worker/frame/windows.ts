import { KIB } from '../../units';
import {
  type BytePage,
  type ByteSpan,
  type BytesRequest,
  HEX_ROW_BYTES,
  NARROWEST_WINDOW_BYTES,
  type SceneRequest,
} from '../protocol';

/** The parts of a buffer's memory that a zoomed scene and the hex view show. */

const WINDOW_GRAIN_BYTES = 4 * KIB;
const MAX_PAGE_BYTES = 4 * KIB;

export interface ZoomWindow {
  windowStart: number;
  windowBytes: number;
}

function roundDown(value: number, grain: number): number {
  return Math.floor(value / grain) * grain;
}

/** Without a centre, the window goes from page to page with the write cursor. */
export function zoomWindowOf(sizeBytes: number, cursor: number, options: SceneRequest['options']): ZoomWindow {
  const { zoom = 1, centre } = options;
  const wanted = Math.ceil(sizeBytes / Math.max(1, zoom) / WINDOW_GRAIN_BYTES) * WINDOW_GRAIN_BYTES;
  const windowBytes = Math.min(sizeBytes, Math.max(NARROWEST_WINDOW_BYTES, wanted));
  const ideal =
    centre === undefined ? roundDown(Math.max(0, cursor - 1), windowBytes) : centre * sizeBytes - windowBytes / 2;
  const start = roundDown(ideal + WINDOW_GRAIN_BYTES / 2, WINDOW_GRAIN_BYTES);
  return { windowStart: Math.max(0, Math.min(sizeBytes - windowBytes, start)), windowBytes };
}

export interface ByteSource {
  title: string;
  bytes: Uint8Array;
  /** Where to open, unless the viewer has said. */
  focus: number;
  /** In order. They may reach beyond the range. */
  spansIn(from: number, to: number): ByteSpan[];
}

/** The page that starts at the row with the wanted offset, or the last whole page. */
function bytePageOf({ title, bytes, focus, spansIn }: ByteSource, request: BytesRequest): BytePage {
  const lengthBytes = Math.min(MAX_PAGE_BYTES, request.lengthBytes);
  const lastPage = roundDown(bytes.length - lengthBytes + HEX_ROW_BYTES - 1, HEX_ROW_BYTES);
  const offset = Math.max(0, Math.min(lastPage, roundDown((request.offset ?? focus) || 0, HEX_ROW_BYTES)));
  const end = Math.min(bytes.length, offset + lengthBytes);
  const spans = spansIn(offset, end).flatMap((span) => {
    const [from, to] = [Math.max(offset, span.offset), Math.min(end, span.offset + span.length)];
    return to > from ? { ...span, offset: from, length: to - from } : [];
  });
  return { title, regionBytes: bytes.length, offset, bytes: bytes.slice(offset, end), spans };
}

/** Makes a view's `bytes` from a function that says which memory to show. */
export function paged<Run>(
  sourceOf: (run: Run, request: BytesRequest) => ByteSource,
): (run: Run, request: BytesRequest) => BytePage {
  return (run, request) => bytePageOf(sourceOf(run, request), request);
}
