import { type KeyboardEvent, type ReactElement, useState } from 'react';
import './editable-text.css';

interface Props {
  label: string;
  value: string;
  maxLength: number;
  /** Gets the trimmed text, on Enter or on leaving it. */
  onCommit(text: string): void;
  placeholder?: string;
  /** If it is emptied, it goes back to what it was. */
  isRequired?: boolean;
  /** Shift+Enter starts a new line. */
  hasLines?: boolean;
}

/** Words that are changed where they stand. It looks like the text around it, and wraps as that does. */
export function EditableText({
  label,
  value,
  maxLength,
  onCommit,
  placeholder,
  isRequired,
  hasLines,
}: Props): ReactElement {
  const [typed, setTyped] = useState<string>();
  const shown = typed ?? value;
  const commit = (): void => {
    const text = shown.trim();
    setTyped(undefined);
    if (text !== value && (text !== '' || !isRequired)) onCommit(text);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLTextAreaElement>): void => {
    if (event.key === 'Escape') setTyped(undefined);
    if (event.key !== 'Enter' || event.nativeEvent.isComposing || (hasLines && event.shiftKey)) return;
    event.preventDefault();
    event.currentTarget.blur();
  };
  return (
    <span className="editable-text" data-text={`${shown || (placeholder ?? '')} `}>
      <textarea
        rows={1}
        cols={1}
        aria-label={label}
        title={`${label}: click to change`}
        placeholder={placeholder}
        maxLength={maxLength}
        spellCheck={typed !== undefined}
        value={shown}
        onChange={({ currentTarget }) =>
          setTyped(hasLines ? currentTarget.value : currentTarget.value.replaceAll('\n', ' '))
        }
        onBlur={commit}
        onKeyDown={onKeyDown}
      />
    </span>
  );
}
