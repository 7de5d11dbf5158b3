import type { ReactElement } from 'react';
import type { Row } from '../../../worker/frame/table';
import { RINGS } from '../../../worker/perfetto/tables';
import type { ScenePanelProps } from '../kit/scene';
import type { Zoomable } from '../kit/zoom';
import { ZoomControls } from '../kit/zoom-controls';

export function zoomableOf(ring: Row<typeof RINGS>): Zoomable {
  return { ...ring, isSummed: ring.isBanded === 1 };
}

export function Controls({ lane: { tables, request } }: ScenePanelProps<unknown>): ReactElement | null {
  if (request?.view === 'bytes') return null;
  const rings = tables.rows(RINGS);
  const ring = rings.find(({ buffer }) => buffer === request?.options.buffer) ?? rings[0];
  return <ZoomControls memory={zoomableOf(ring)} request={request} summedNote="Each band sums many chunks." />;
}
