import type { ReactElement } from 'react';
import { RINGS } from '../../../worker/perfetto/tables';
import type { ScenePanelProps } from '../kit/scene';
import { ZoomControls } from '../kit/zoom-controls';
import { zoomableOf } from './layout';

export function Controls({ lane: { tables, request } }: ScenePanelProps<unknown>): ReactElement | null {
  if (request?.view === 'bytes') return null;
  const rings = tables.rows(RINGS);
  const ring = rings.find(({ buffer }) => buffer === request?.options.buffer) ?? rings[0];
  return <ZoomControls memory={zoomableOf(ring)} request={request} summedNote="Each band sums many chunks." />;
}
