import { type Child, type Markup, tag } from './markup';

export interface Type {
  size: number;
  colour: string;
  weight?: number;
  anchor?: 'middle' | 'end';
}

/** The command has no font to measure with, so widths are estimated: by class of letter, in ems of Inter. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ijlI.,:;'’!|· ]/, 0.275],
  [/[ftr()/\-“”]/, 0.385],
  [/[mwMW%@…]/, 0.9],
  [/[A-Z]/, 0.69],
  [/\d/, 0.62],
  [/[\u0020-\u024f]/, 0.575],
  [/[\u0250-\u2e7f]/, 0.7],
];
const WIDEST = 1.2;
const LINE_SPACING = 1.3;

export function widthOf(words: string, { size, weight = 400 }: Pick<Type, 'size' | 'weight'>): number {
  const ems = [...words].reduce((sum, letter) => sum + (WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? WIDEST), 0);
  return ems * size * (1 + (weight - 400) / 6000);
}

export function lineHeightOf({ size }: Pick<Type, 'size'>): number {
  return Math.round(size * LINE_SPACING);
}

/** Breaks text at spaces and line ends, and within a word only if that is wider than a line. */
export function wrap(words: string, type: Pick<Type, 'size' | 'weight'>, roomPx: number): string[] {
  return words.split('\n').flatMap((paragraph) => {
    // A number stays with its unit.
    const pieces = paragraph.split(/(?<= )(?!(?:[KMGT]iB|B|[mµn]?s)\b)/);
    const lines = [''];
    for (const piece of pieces.flatMap((word) => (widthOf(word.trim(), type) > roomPx ? [...word] : [word]))) {
      const longer = lines[lines.length - 1] + piece;
      if (longer !== piece && widthOf(longer.trimEnd(), type) > roomPx) lines.push(piece);
      else lines[lines.length - 1] = longer;
    }
    return lines.map((line) => line.trim());
  });
}

/** One line, in a box whose top is at `top`. */
export function line(x: number, top: number, type: Type, ...words: Child[]): Markup {
  const { size, colour, weight, anchor } = type;
  const y = top + lineHeightOf(type) / 2 + size * 0.36;
  return tag('text', { x, y, fill: colour, 'font-size': size, 'font-weight': weight, 'text-anchor': anchor }, ...words);
}

/** Something drawn, and where the next thing can start. */
export interface Block {
  parts: Markup[];
  bottom: number;
}

export function paragraph(x: number, top: number, type: Type, words: string, roomPx: number): Block {
  const parts = wrap(words, type, roomPx).map((each, at) => line(x, top + at * lineHeightOf(type), type, each));
  return { parts, bottom: top + parts.length * lineHeightOf(type) };
}
