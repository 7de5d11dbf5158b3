import { type ReactElement, useState } from 'react';
import { interventions } from '../../../content/fuchsia/interventions';
import { DISPOSITION_NAMES } from '../../../content/fuchsia/names';
import { intervene } from '../../state/edits';
import './request-buttons.css';

const DISPOSITIONS = DISPOSITION_NAMES.toReversed();

function RequestButton({ name, parameters }: { name: string; parameters?: Record<string, unknown> }): ReactElement {
  const action = name.toLowerCase();
  const help = interventions.find((button) => button.action === action)?.help;
  return (
    <button className="button small" title={help} onClick={() => void intervene(action, parameters)}>
      {name}
    </button>
  );
}

/** Sends any request at any time. */
export function RequestButtons(): ReactElement {
  const [disposition, setDisposition] = useState<string>(DISPOSITIONS[0]);
  const [typed, setTyped] = useState('');
  const added = typed.split(',').flatMap((name) => name.trim() || []);
  return (
    <div className="request-buttons" role="group" aria-label="Requests to the providers">
      <span className="heading">Send</span>
      <RequestButton name="Initialize" />
      <RequestButton
        name="Start"
        parameters={{ disposition, ...(added.length > 0 && { additionalCategories: added }) }}
      />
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
      <input
        className="input"
        aria-label="Start’s additional categories"
        title="Start’s additional_categories, with commas between them. The provider of 2021 ignores them."
        placeholder="+ categories"
        size={11}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
      <RequestButton name="Stop" />
      <RequestButton name="Terminate" />
    </div>
  );
}
