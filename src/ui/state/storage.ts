/** Storage can be barred or full, as in a sandboxed frame. What it would hold then lasts only as long as the page. */

const fallback = new Map<string, string>();

export function readStored(key: string): string | undefined {
  try {
    return fallback.get(key) ?? localStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writeStored(key: string, value: string): void {
  try {
    localStorage.setItem(key, value);
  } catch {
    fallback.set(key, value);
  }
}
