import { ChevronLeft, ChevronRight, ZoomIn, ZoomOut } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatBytes } from '../../../content/words/format';
import { type SceneRequest } from '../../../worker/protocol';
import { setSceneOptions } from '../../state/selection';
import { canZoom, isZoomedIn, type Zoomable, zoomed } from './zoom';

const STEP = 4;

interface Props {
  memory: Zoomable;
  request: SceneRequest | undefined;
  /** What one mark of the summed picture is, such as "Each band sums many chunks." */
  summedNote: string;
}

/** Shown only for memory too large to draw record by record. */
export function ZoomControls({ memory, request, summedNote }: Props): ReactElement | null {
  if (!canZoom(memory)) return null;
  const options = request?.options ?? {};
  const { sizeBytes, windowStart, windowBytes } = memory;
  const isZoomed = isZoomedIn(memory);
  const middle = windowStart + windowBytes / 2;
  const selected = request?.selection?.type === 'range' ? request.selection.from : undefined;
  const zoom = (factor: number): void =>
    setSceneOptions(zoomed(memory, options, factor, options.centre === undefined ? selected : middle));
  const pan = (windows: number): void => setSceneOptions({ centre: (middle + windows * windowBytes) / sizeBytes });
  return (
    <div className="row" role="group" aria-label="Zoom">
      <button className="button small" aria-label="Zoom in" onClick={() => zoom(STEP)}>
        <ZoomIn />
      </button>
      <button className="button small" aria-label="Zoom out" disabled={!isZoomed} onClick={() => zoom(1 / STEP)}>
        <ZoomOut />
      </button>
      {isZoomed && (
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
        {isZoomed && `Showing ${formatBytes(windowBytes)} of ${formatBytes(sizeBytes)}. `}
        {memory.isSummed
          ? `${summedNote} Scroll over one to zoom in.`
          : !isZoomed && 'Scroll over the buffer to zoom in.'}
      </span>
    </div>
  );
}
