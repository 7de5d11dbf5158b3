import type { ReactElement } from 'react';
import { AREAS, PROVIDERS } from '../../../worker/fuchsia/tables';
import { setSceneOptions } from '../../state/selection';
import type { ScenePanelProps } from '../kit/scene';
import { ZoomControls } from '../kit/zoom-controls';
import { zoomableOf } from './layout';
import { RequestButtons } from './request-buttons';
import { providerName } from './wording';

/** Requests in the Protocol view, zooming in the Buffer view, and the choice of the provider on view. */
export function Controls({ lane: { tables, request } }: ScenePanelProps<unknown>): ReactElement {
  const providers = tables.rows(PROVIDERS);
  const slot = providers.find(({ isShown }) => isShown)?.slot ?? 0;
  const area = tables.rows(AREAS).find(({ isCurrent }) => isCurrent);
  return (
    <div className="row">
      {request?.view === 'protocol' && <RequestButtons />}
      {request?.view === 'buffer' && area && (
        <ZoomControls memory={zoomableOf(area, slot)} request={request} summedNote="Each cell sums many events." />
      )}
      <span className="spacer" />
      {providers.length > 1 && (
        <select
          className="input provider-choice"
          aria-label="Provider on view"
          value={slot}
          onChange={({ target }) => setSceneOptions({ buffer: Number(target.value) })}
        >
          {providers.map((provider) => (
            <option key={provider.slot} value={provider.slot}>
              {providerName(provider)}
            </option>
          ))}
        </select>
      )}
    </div>
  );
}
