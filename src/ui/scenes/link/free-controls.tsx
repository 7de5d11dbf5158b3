import type { ReactElement } from 'react';
import type { ScenePanelProps } from '../kit/scene';
import { setSetting } from '../../state/edits';

export function FreeControls({ lane }: ScenePanelProps): ReactElement | null {
  if (lane.info.scenario.link.mode !== 'free') return null;
  return (
    <div className="row" style={{ justifyContent: 'center' }}>
      <button className="button" onClick={() => void setSetting('link.mode', 'sync', true)}>
        Try a synchronous link
      </button>
      <button className="button" onClick={() => void setSetting('link.mode', 'async', true)}>
        Try an asynchronous link
      </button>
    </div>
  );
}
