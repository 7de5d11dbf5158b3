/** Lists and users' text as they appear in the sentences of findings. */
import { formatCount } from '../content/words/format';

export function list(items: readonly string[], most = 4, joiner: 'and' | 'or' = 'and'): string {
  const shown = items.length > most ? [...items.slice(0, most), `${formatCount(items.length - most)} more`] : items;
  return new Intl.ListFormat('en-GB', { type: joiner === 'or' ? 'disjunction' : 'conjunction' }).format(shown);
}

/** A user's text, made short and safe to print in a terminal. */
export function excerpt(text: string, mostCharacters = 60): string {
  const plain = text.slice(0, mostCharacters).replace(/\p{Cc}/gu, ' ');
  return text.length > mostCharacters ? `${plain}…` : plain;
}
