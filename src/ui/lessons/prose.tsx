import type { ReactElement, ReactNode } from 'react';
import { termsFor } from '../../content/lessons/terms';
import { splitOnTerms } from '../../content/words/glossary';
import { counterTextOf } from '../../content/words/stat-fields';
import { Term } from '../controls/popover';

const MARKED = /(`[^`]+`|\*\*[^*]+\*\*)/;
const TAIL = /^(’s|[.,:;?’])+/;

/** Keeps a number and its unit on one line. */
function keepUnits(text: string): string {
  return text.replace(/(\d) (?=(?:[KMG]i)?B\b|[nµm]?s\b)/g, '$1\u00a0');
}

/** A lesson's words. Given the `kinds` of buffer that they are about, the first use of each term explains itself. */
export function Prose({ text, kinds }: { text: string; kinds?: readonly string[] }): ReactElement {
  const terms = kinds && termsFor(kinds);
  const explained = new Set<string>();
  const explain = (words: string, meaning: string | undefined): ReactNode => {
    if (meaning === undefined || explained.has(meaning)) return words;
    explained.add(meaning);
    return <Term word={words}>{meaning}</Term>;
  };
  const gloss = (plain: string): ReactNode => {
    const parts = terms ? splitOnTerms(plain, terms) : [{ words: plain, meaning: undefined }];
    // A term is a button, after which a line may break, so it takes the punctuation that follows it along.
    const tails = parts.map(({ meaning }, at) => (meaning ? (TAIL.exec(parts[at + 1].words)?.[0] ?? '') : ''));
    return parts.map(({ words, meaning }, at) =>
      meaning === undefined ? (
        words.slice(tails[at - 1]?.length)
      ) : (
        <span key={at} className="unbroken">
          {explain(words, meaning)}
          {tails[at]}
        </span>
      ),
    );
  };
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
