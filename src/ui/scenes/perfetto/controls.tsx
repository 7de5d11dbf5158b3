import { type ReactElement, lazy } from 'react';
import { RINGS } from '../../../worker/perfetto/tables';
import type { ScenePanelProps } from '../kit/scene';
import { canZoom } from '../kit/zoom';
import { zoomableOf } from './layout';

const ZoomControls = lazy(async () => ({ default: (await import('../kit/zoom-controls')).ZoomControls }));

export function Controls({ lane: { tables, request } }: ScenePanelProps<unknown>): ReactElement | null {
  if (request?.view === 'bytes') return null;
  const rings = tables.rows(RINGS);
  const ring = rings.find(({ buffer }) => buffer === request?.options.buffer) ?? rings[0];
  const memory = zoomableOf(ring);
  return !canZoom(memory) ? null : (
    <ZoomControls memory={memory} request={request} summedNote="Each band sums many chunks." />
  );
}
