import { type CSSProperties, type ReactElement, type ReactNode, useState } from 'react';
import { formatField, parseQuantity, stopsOf } from '../../content/settings/quantity';
import type { NumberField } from '../../content/types';

interface Props {
  field: NumberField;
  value: number;
  /** The label, as it should be shown. */
  children: ReactNode;
  problem: string | undefined;
  onChange(value: number): void;
  isTypedOnly?: boolean;
}

function nearestStop(stops: number[], value: number): number {
  return stops.reduce(
    (best, stop, index) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? index : best),
    0,
  );
}

export function ProblemText({ text }: { text: string | undefined }): ReactElement | null {
  return text === undefined ? null : (
    <p className="problem" role="alert">
      {text}
    </p>
  );
}

/** A slider with its value, which can also be typed with a unit. */
export function NumberControl({ field, value, children, problem, onChange, isTypedOnly }: Props): ReactElement {
  /** What the hand is doing runs ahead of what the worker has accepted. */
  const [dragged, setDragged] = useState<number>();
  const [typed, setTyped] = useState<string>();
  const [typo, setTypo] = useState<string>();
  const stops = stopsOf(field);
  const index = nearestStop(stops, dragged ?? value);
  const shown = formatField(field, dragged ?? value);

  const commit = (): void => {
    if (typed === undefined) return;
    const parsed = parseQuantity(typed, field, value);
    setTypo('error' in parsed ? parsed.error : undefined);
    if ('error' in parsed) return;
    setTyped(undefined);
    onChange(parsed.value);
  };
  const forget = (): void => {
    setTyped(undefined);
    setTypo(undefined);
  };
  const slide = (stop: number): void => {
    forget();
    setDragged(stop);
    onChange(stop);
  };

  return (
    <div className="field">
      <div className="field-head">
        {children}
        <input
          className="mono field-value"
          aria-label={field.label}
          aria-invalid={(typo ?? problem) !== undefined}
          style={{ width: `${(typed ?? shown).length + 2}ch` }}
          spellCheck={false}
          value={typed ?? shown}
          onFocus={({ currentTarget }) => currentTarget.select()}
          onChange={({ currentTarget }) => setTyped(currentTarget.value)}
          onBlur={commit}
          onKeyDown={({ key }) => (key === 'Enter' ? commit() : key === 'Escape' && forget())}
        />
      </div>
      {!isTypedOnly && (
        <input
          type="range"
          className="slider"
          style={{ '--filled': index / Math.max(1, stops.length - 1) } as CSSProperties}
          aria-label={`${field.label} slider`}
          aria-valuetext={shown}
          max={stops.length - 1}
          value={index}
          onChange={({ currentTarget }) => slide(stops[currentTarget.valueAsNumber])}
          onPointerUp={() => setDragged(undefined)}
          onKeyUp={() => setDragged(undefined)}
          onBlur={() => setDragged(undefined)}
        />
      )}
      <ProblemText text={typo ?? problem} />
    </div>
  );
}
