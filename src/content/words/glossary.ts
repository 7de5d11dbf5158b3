import { contentOf } from '../catalogue/buffers';
import { LINK_CONTENT } from '../link/link-content';

type Glossary = Record<string, string>;

const COMMON_TERMS: Glossary = {
  ledger: 'The simulation’s own account of every record. At each instant, produced = delivered + held + lost.',
  sampler: 'The stage that drops records on purpose, before they reach the buffer, to keep the volume down.',
  sink: 'Where records end up, such as a trace file.',
  writer: 'One source of records, such as a thread. Order is kept within a writer, and not between writers.',
  workload: 'The writers, and when and how much they write. It offers the same records to any buffer.',
};

export function glossaryOf(bufferKind: string): Glossary {
  return { ...COMMON_TERMS, ...LINK_CONTENT.glossary, ...contentOf(bufferKind).glossary };
}

/** Cuts text at the first use of each term, in the singular or the plural. Longer terms win, and the first `limit`. */
export function splitOnTerms(
  text: string,
  glossary: Glossary,
  limit = Infinity,
): { words: string; meaning?: string }[] {
  const terms = Object.keys(glossary).sort((a, b) => b.length - a.length);
  const alternatives = terms.map((term) => term.replace(/[^\w ]/g, '\\$&')).join('|');
  const pieces = [];
  const seen = new Set<string>();
  let at = 0;
  for (const { 0: words, 1: singular, index } of text.matchAll(new RegExp(`\\b(${alternatives})(?:e?s)?\\b`, 'gi'))) {
    // A name in capitals, such as Start, is not the everyday word.
    const term = [singular, singular.toLowerCase()].find((each) => Object.hasOwn(glossary, each));
    if (term === undefined || seen.has(term) || seen.size === limit) continue;
    seen.add(term);
    pieces.push({ words: text.slice(at, index) }, { words, meaning: glossary[term] });
    at = index + words.length;
  }
  return [...pieces, { words: text.slice(at) }];
}
