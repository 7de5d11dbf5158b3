/** Numbers and lists as they appear in the sentences of findings. */

const BYTE_UNITS = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB'];
const grouped = new Intl.NumberFormat('en-GB', { maximumFractionDigits: 0 });
const threeDigits = new Intl.NumberFormat('en-GB', { maximumSignificantDigits: 3 });

export function count(value: number | bigint): string {
  return grouped.format(value);
}

export function plural(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

export function bytes(sizeBytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(sizeBytes, 1)) / 10), BYTE_UNITS.length - 1);
  const value = sizeBytes / 1024 ** power;
  return `${value >= 100 ? count(value) : threeDigits.format(value)} ${BYTE_UNITS[power]}`;
}

export function duration(timeNs: number): string {
  if (timeNs < 1e9) return `${threeDigits.format(timeNs / 1e6)} ms`;
  if (timeNs < 600e9) return `${threeDigits.format(timeNs / 1e9)} s`;
  return timeNs < 7200e9 ? `${threeDigits.format(timeNs / 60e9)} min` : `${threeDigits.format(timeNs / 3600e9)} h`;
}

/** Never rounds a part to none of the whole, or to all of it. */
export function percent(part: number, whole: number): string {
  const value = whole > 0 ? (100 * part) / whole : 0;
  if (value > 0 && value < 1) return 'under 1%';
  return value > 99 && value < 100 ? 'over 99%' : `${Math.round(value)}%`;
}

export function list(items: readonly string[], most = 4): string {
  const shown = items.length > most ? [...items.slice(0, most), `${count(items.length - most)} more`] : items;
  return new Intl.ListFormat('en-GB').format(shown);
}

/** A user's text, made short and safe to print in a terminal. */
export function excerpt(text: string, mostCharacters = 60): string {
  const plain = text.slice(0, mostCharacters).replace(/\p{Cc}/gu, ' ');
  return text.length > mostCharacters ? `${plain}…` : plain;
}
