import { Copy } from 'lucide-react';
import type { ReactElement } from 'react';
import { notify } from '../state/store';

async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify(`The ${what} is copied.`);
  } catch {
    notify('The browser would not copy it. Select the text and copy it by hand.', { isError: true });
  }
}

export function CopyButton({ text, what, hasLabel }: { text: string; what: string; hasLabel?: boolean }): ReactElement {
  return (
    <button
      className={hasLabel ? 'button' : 'button icon quiet small'}
      aria-label={`Copy the ${what}`}
      onClick={() => void copy(text, what)}
    >
      <Copy aria-hidden />
      {hasLabel && 'Copy'}
    </button>
  );
}
