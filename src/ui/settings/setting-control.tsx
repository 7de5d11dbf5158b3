import type { ReactElement } from 'react';
import { valueAt } from '../../content/settings/paths';
import type { ChoiceField, SettingField, TextField } from '../../content/types';
import type { Scenario } from '../../pipeline/scenario/scenario';
import { Term } from '../controls/popover';
import { Segmented } from '../controls/segmented';
import { setSetting } from '../state/edits';
import { useLab } from '../state/store';
import { NumberControl, ProblemText } from './number-control';

/** Options whose labels add up to more than this go in a list, not a row. */
const SEGMENTED_LETTERS = 24;

interface InputProps<Field> {
  field: Field;
  value: unknown;
  onChange(value: unknown): void;
}

function ChoiceInput({ field: { label, options }, value, onChange }: InputProps<ChoiceField>): ReactElement {
  if (options.reduce((letters, option) => letters + option.label.length, 0) <= SEGMENTED_LETTERS) {
    return <Segmented label={label} options={options} value={value} onChange={onChange} />;
  }
  return (
    <select
      className="input"
      aria-label={label}
      value={options.findIndex((option) => option.value === value)}
      onChange={({ currentTarget }) => onChange(options[Number(currentTarget.value)].value)}
    >
      {options.map((option, index) => (
        <option key={option.label} value={index}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

function TextInput({ field, value, onChange }: InputProps<TextField>): ReactElement {
  const shown = Array.isArray(value) ? value.join(', ') : String(value ?? '');
  const commit = ({ value: text }: HTMLInputElement): void => {
    const entries = text.split(',').map((entry) => entry.trim());
    if (text !== shown) onChange(field.type === 'text' ? text : entries.filter((entry) => entry !== ''));
  };
  return (
    <input
      key={shown}
      className="input"
      aria-label={field.label}
      defaultValue={shown}
      onBlur={({ currentTarget }) => commit(currentTarget)}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
    />
  );
}

interface Props {
  field: SettingField;
  scenario: Scenario;
  /** Its label opens its explanation. Otherwise that shows on hovering, which takes no control. */
  isExplained?: boolean;
}

/** One setting. A value that is refused gets its message here, and the last good run stays. */
export function SettingControl({ field, scenario, isExplained = true }: Props): ReactElement {
  const path = field.type === 'heading' ? undefined : field.path;
  const refusal = useLab(({ problems }) => problems.find((each) => each.path === path)?.message);
  if (field.type === 'heading') return <h3 className="heading field-heading">{field.label}</h3>;

  const problem = refusal && `Not changed: ${refusal}.`;
  const value = valueAt(scenario, field.path);
  const onChange = (changed: unknown): void => void setSetting(field.path, changed);
  if (field.type === 'action') {
    return (
      <div className="field">
        <button className="button small" onClick={() => void setSetting(field.path, field.value, true)}>
          {field.label}
        </button>
      </div>
    );
  }
  const label = isExplained ? (
    <Term word={field.label}>{field.help}</Term>
  ) : (
    <span title={field.help}>{field.label}</span>
  );
  if (field.type === 'number') {
    const { derived } = field;
    return (
      <NumberControl
        field={field}
        value={derived?.value ?? Number(value ?? 0)}
        problem={problem}
        onChange={(number) => onChange(derived ? derived.settingFor(number) : number)}
      >
        {label}
      </NumberControl>
    );
  }
  return (
    <div className="field">
      <div className="field-head">
        {label}
        {field.type === 'toggle' && (
          <input
            type="checkbox"
            aria-label={field.label}
            checked={value === true}
            onChange={() => onChange(value !== true)}
          />
        )}
      </div>
      {field.type === 'choice' && <ChoiceInput field={field} value={value} onChange={onChange} />}
      {(field.type === 'text' || field.type === 'text-list') && (
        <TextInput field={field} value={value} onChange={onChange} />
      )}
      <ProblemText text={problem} />
    </div>
  );
}
