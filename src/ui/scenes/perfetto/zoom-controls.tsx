import { ChevronLeft, ChevronRight, ZoomIn, ZoomOut } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatBytes } from '../../../content/words/format';
import { RINGS } from '../../../worker/perfetto/tables';
import type { ScenePanelProps } from '../kit/scene';
import { setSceneOptions } from '../../state/selection';
import { isZoomable, zoomed } from './zoom';

const STEP = 4;

/** Shown only for a buffer too large to draw chunk by chunk. */
export function ZoomControls({ lane: { tables, request } }: ScenePanelProps<unknown>): ReactElement | null {
  const options = request?.options ?? {};
  const rings = tables.rows(RINGS);
  const ring = rings.find(({ buffer }) => buffer === options.buffer) ?? rings[0];
  const { sizeBytes, windowStart, windowBytes } = ring;
  const isZoomedIn = windowBytes < sizeBytes;
  if (request?.view === 'bytes' || !(isZoomedIn || isZoomable(ring))) return null;
  const middle = windowStart + windowBytes / 2;
  const selected = request?.selection?.type === 'range' ? Number(request.selection.from) : undefined;
  const zoom = (factor: number): void =>
    setSceneOptions(zoomed(ring, options, factor, options.centre === undefined ? selected : middle));
  const pan = (windows: number): void => setSceneOptions({ centre: (middle + windows * windowBytes) / sizeBytes });
  return (
    <div className="row" role="group" aria-label="Zoom">
      <button className="button small" aria-label="Zoom in" onClick={() => zoom(STEP)}>
        <ZoomIn />
      </button>
      <button className="button small" aria-label="Zoom out" disabled={!isZoomedIn} onClick={() => zoom(1 / STEP)}>
        <ZoomOut />
      </button>
      {isZoomedIn && (
        <>
          <button className="button small" aria-label="Earlier part" onClick={() => pan(-1)}>
            <ChevronLeft />
          </button>
          <button className="button small" aria-label="Later part" onClick={() => pan(1)}>
            <ChevronRight />
          </button>
          <button
            className="button small"
            aria-pressed={options.centre === undefined}
            onClick={() => (options.centre === undefined ? pan(0) : setSceneOptions({ centre: undefined }))}
          >
            Follow the writes
          </button>
          <button className="button small" onClick={() => zoom(0)}>
            Whole buffer
          </button>
        </>
      )}
      <span className="muted">
        {isZoomedIn && `Showing ${formatBytes(windowBytes)} of ${formatBytes(sizeBytes)}. `}
        {ring.isBanded
          ? 'Each band sums many chunks. Scroll over one to zoom in.'
          : !isZoomedIn && 'Scroll over the ring to zoom in.'}
      </span>
    </div>
  );
}
