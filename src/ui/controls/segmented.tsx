import { type ReactElement, useId } from 'react';

interface Props<Value> {
  label: string;
  options: readonly { value: Value; label: string }[];
  value: Value;
  onChange(value: Value): void;
  isSmall?: boolean;
}

/** A row of buttons, one of them chosen. Underneath they are radio buttons, so arrow keys work. */
export function Segmented<Value>({ label, options, value, onChange, isSmall }: Props<Value>): ReactElement {
  const name = useId();
  return (
    <div className="segmented" role="radiogroup" aria-label={label}>
      {options.map((option) => (
        <label key={option.label} className={isSmall ? 'button small' : 'button'}>
          <input type="radio" name={name} checked={option.value === value} onChange={() => onChange(option.value)} />
          {option.label}
        </label>
      ))}
    </div>
  );
}
