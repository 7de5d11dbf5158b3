/** Those that say what to open, and those that say how. */
const TARGET_KEYS = ['s', 'preset', 'compare', 'lesson', 'handout', 'page'];
const KEYS = [...TARGET_KEYS, 'at', 'step', 'present', 'embed'];
/** What sites add to any URL that passes through them. */
const TRACKING_KEY = /^(utm_\w+|[a-z]+clid|mc_[ce]id|ref|source|usp)$/;
const MAX_ESCAPINGS = 4;

export interface Address {
  values: Map<string, string>;
  /** The parts that mean nothing to Ringscope. */
  unknown: string[];
}

/** Each run of escapes is decoded apart, so that one that was cut short spoils no other. */
function unescaped(text: string): string {
  let plain = text;
  for (let round = 0; round < MAX_ESCAPINGS; round++) {
    plain = plain.replace(/&(?:amp|#0*38);/gi, '&').replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
      try {
        return decodeURIComponent(escapes);
      } catch {
        return escapes;
      }
    });
  }
  return plain;
}

/** Whatever follows a URL in a sentence, or closes its markup, gets taken into it. */
function withoutPunctuation(text: string): string {
  return text.slice(0, 200).replace(/[^\p{L}\p{N}]+$/u, '');
}

function parse(text: string): Address {
  const address: Address = { values: new Map(), unknown: [] };
  // Mail programs wrap long lines, Markdown puts backslashes before signs, and editors add invisible characters.
  const joined = unescaped(text).replace(/[\s\p{Cf}\\]|&(?:quot|gt|nbsp);/gu, '');
  for (const part of joined.split(/[&?#]/).map((each) => each.replace(/^[/!]+/, ''))) {
    const [, name = '', value = ''] = /^([^=]*)=?(.*)$/.exec(/^\d+\.[\w-]{16}/.test(part) ? `s=${part}` : part) ?? [];
    const key = withoutPunctuation(name).toLowerCase();
    if (!KEYS.includes(key)) {
      if (withoutPunctuation(part) !== '' && !TRACKING_KEY.test(key)) address.unknown.push(part);
    } else if (!address.values.has(key)) {
      // A saved lab's text may itself end in a sign, and its checksum tells where it ends.
      address.values.set(key, key === 's' ? value : withoutPunctuation(value));
    }
  }
  return address;
}

export function hasTarget({ values }: Address): boolean {
  return TARGET_KEYS.some((key) => values.has(key));
}

/** What a URL was meant to say, after chat programs and documents have had their way with it. */
export function readAddress({ hash, search }: { hash: string; search: string }): Address {
  // The query belongs to whoever hosts the page, unless it was plainly meant as the hash.
  const query = parse(search);
  return hash.length <= 1 && hasTarget(query) ? query : parse(hash);
}
