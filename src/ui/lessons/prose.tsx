import type { ReactElement, ReactNode } from 'react';
import { glossaryOf, splitOnTerms } from '../../content/words/glossary';
import { Term } from '../controls/popover';

const MARKED = /(`[^`]+`|\*\*[^*]+\*\*)/;

/** Keeps a number and its unit on one line. */
function keepUnits(text: string): string {
  return text.replace(/(\d) (?=(?:[KMG]i)?B\b|[nµm]?s\b)/g, '$1\u00a0');
}

function render(text: string, glossary: Record<string, string> | undefined): ReactNode[] {
  const explained = new Set<string>();
  return keepUnits(text)
    .split(MARKED)
    .map((piece, at) => {
      if (piece.startsWith('`'))
        return (
          <code key={at} className="mono">
            {piece.slice(1, -1)}
          </code>
        );
      if (piece.startsWith('**')) return <strong key={at}>{piece.slice(2, -2)}</strong>;
      if (glossary === undefined) return piece;
      return splitOnTerms(piece, glossary).map(({ words, meaning }, index) => {
        if (meaning === undefined || explained.has(meaning)) return words;
        explained.add(meaning);
        return (
          <Term key={index} word={words}>
            {meaning}
          </Term>
        );
      });
    });
}

/** A lesson's words. Given a buffer's `kind`, the first use of each of its terms explains itself. */
export function Prose({ text, kind }: { text: string; kind?: string }): ReactElement {
  return <>{render(text, kind === undefined ? undefined : glossaryOf(kind))}</>;
}
