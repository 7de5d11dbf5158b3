import { type ReactElement, useState } from 'react';
import { interventions } from '../../../content/fuchsia/interventions';
import { DISPOSITION_NAMES } from '../../../content/fuchsia/names';
import type { FuchsiaSettings } from '../../../pipeline/fuchsia/settings';
import { PROVIDERS } from '../../../worker/fuchsia/tables';
import type { ScenePanelProps } from '../kit/scene';
import { intervene } from '../../state/edits';
import { setSceneOptions } from '../../state/selection';
import { providerName } from './wording';
import './request-buttons.css';

const DISPOSITIONS = DISPOSITION_NAMES.slice(1).reverse();

function RequestButton({ name, parameters }: { name: string; parameters?: Record<string, unknown> }): ReactElement {
  const action = name.toLowerCase();
  const help = interventions.find((button) => button.action === action)?.help;
  return (
    <button className="button small" title={help} onClick={() => void intervene(action, parameters)}>
      {name}
    </button>
  );
}

/** Sends any request at any time, and picks the provider whose buffer is on view. */
export function RequestButtons({ lane }: ScenePanelProps<FuchsiaSettings>): ReactElement {
  const [disposition, setDisposition] = useState<string>(DISPOSITIONS[0]);
  const providers = lane.tables.rows(PROVIDERS);
  return (
    <div className="request-buttons" role="group" aria-label="Requests to the providers" data-view={lane.request?.view}>
      <span className="heading">Send</span>
      <RequestButton name="Initialize" />
      <RequestButton name="Start" parameters={{ disposition }} />
      <select
        className="input"
        aria-label="Start’s disposition"
        title="What Start does with the records already in the buffer"
        value={disposition}
        onChange={({ target }) => setDisposition(target.value)}
      >
        {DISPOSITIONS.map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <RequestButton name="Stop" />
      <RequestButton name="Terminate" />
      <span className="spacer" />
      {providers.length > 1 && (
        <select
          className="input"
          aria-label="Provider on view"
          value={providers.find(({ isShown }) => isShown)?.slot}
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
