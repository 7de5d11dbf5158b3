import { notify } from '../state/store';

/** `opens` says what the text leads to, such as "this very frame". */
export async function copy(text: string | undefined, what: string, opens: string): Promise<void> {
  if (text === undefined) return;
  try {
    await navigator.clipboard.writeText(text);
    notify(`${what} copied. It opens on ${opens}.`);
  } catch {
    // There is no clipboard on a plain http host, or where the viewer has barred it.
    prompt(`${what}, to copy by hand:`, text);
  }
}
