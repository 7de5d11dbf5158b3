/** SVG and HTML as text. Anything that is not already `Markup` is escaped, so users' words stay words. */
export interface Markup {
  readonly source: string;
}

export type Child = Markup | string | false | undefined;
type Attributes = Record<string, string | number | undefined>;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const VOID_ELEMENTS = new Set(['meta', 'br']);

/** XML has no way to write control characters, lone surrogates or non-characters. */
function escape(text: string): string {
  return text.replace(/(?!\n)[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ').replace(/[&<>"]/g, (letter) => ENTITIES[letter]);
}

export function tag(name: string, attributes: Attributes, ...children: Child[]): Markup {
  const pairs = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return '';
    return ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : escape(value)}"`;
  });
  const inside = children.map((child) => (typeof child === 'string' ? escape(child) : child ? child.source : ''));
  const opening = `<${name}${pairs.join('')}>`;
  return { source: VOID_ELEMENTS.has(name) ? opening : `${opening}${inside.join('')}</${name}>` };
}

/** For the program's own style sheets only. */
export function styleTag(css: string): Markup {
  return tag('style', {}, { source: css });
}
