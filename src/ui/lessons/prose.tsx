import type { ReactElement, ReactNode } from 'react';
import { termsFor } from '../../content/lessons/terms';
import { splitOnTerms } from '../../content/words/glossary';
import { counterTextOf } from '../../content/words/stat-fields';
import { Term } from '../controls/popover';

const MARKED = /(`[^`]+`|\*\*[^*]+\*\*)/;

/** Keeps a number and its unit on one line. */
function keepUnits(text: string): string {
  return text.replace(/(\d) (?=(?:[KMG]i)?B\b|[nµm]?s\b)/g, '$1\u00a0');
}

/** A lesson's words. Given the `kinds` of buffer that they are about, the first use of each term explains itself. */
export function Prose({ text, kinds }: { text: string; kinds?: readonly string[] }): ReactElement {
  const terms = kinds && termsFor(kinds);
  const explained = new Set<string>();
  const explain = (words: string, meaning: string | undefined, key = 0): ReactNode => {
    if (meaning === undefined || explained.has(meaning)) return words;
    explained.add(meaning);
    return (
      <Term key={key} word={words}>
        {meaning}
      </Term>
    );
  };
  const gloss = (plain: string): ReactNode =>
    terms ? splitOnTerms(plain, terms).map(({ words, meaning }, at) => explain(words, meaning, at)) : plain;
  const pieces = keepUnits(text)
    .split(MARKED)
    .map((piece, at) => {
      if (piece.startsWith('**')) return <strong key={at}>{gloss(piece.slice(2, -2))}</strong>;
      if (!piece.startsWith('`')) return gloss(piece);
      const name = piece.slice(1, -1);
      return (
        <code key={at} className="mono">
          {explain(name, kinds && counterTextOf(kinds[0], name)?.counts)}
        </code>
      );
    });
  return <>{pieces}</>;
}
