import { writeSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { isatty } from 'node:tty';
import type { Sliced } from '../pipeline/run/slices';
import { fileError } from './system-errors';

export const Stream = { input: 0, output: 1, error: 2 } as const;

const CLEAR_LINE = '\r\x1b[K';
/** Work that ends sooner shows no progress. */
const QUIET_MS = 300;
const REDRAW_MS = 100;
/** Controls, but for the line feed and the tab, and the marks that reverse the direction of text. */
const UNPRINTABLE = /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Returns once the reader has taken it all. One such as `head` may close the pipe early, which is no fault. */
export function writeToStream(stream: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(stream, bytes, at);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      else if (code === 'EPIPE' || stream === Stream.error) return;
      else throw fileError('write', 'to standard output', error);
    }
  }
}

/** Text from a user's file must not steer the terminal. These escapes are valid in JSON too. */
function printable(text: string): string {
  return text.replace(UNPRINTABLE, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function print(stream: number, text: string): void {
  writeToStream(stream, Buffer.from(`${printable(text)}\n`));
}

/** Takes a share from 0 to 1, or words where the whole is unknown. */
export type ShowProgress = (progress: number | string) => void;

/** Keeps a line of progress on standard error while work lasts, if that is a terminal. */
export async function withProgress<Result>(
  label: string,
  work: (show: ShowProgress) => Promise<Result> | Result,
): Promise<Result> {
  if (!isatty(Stream.error)) return work(() => undefined);
  const firstDueMs = performance.now() + QUIET_MS;
  let dueMs = firstDueMs;
  const redraw = (line: string): void => writeToStream(Stream.error, Buffer.from(CLEAR_LINE + line));
  try {
    return await work((progress) => {
      if (performance.now() < dueMs) return;
      dueMs = performance.now() + REDRAW_MS;
      const line = printable(`${label}: ${typeof progress === 'number' ? `${Math.floor(progress * 100)}%` : progress}`);
      // A line that wraps cannot be cleared.
      redraw(line.slice(-((process.stderr.columns || 80) - 1)));
    });
  } finally {
    if (dueMs !== firstDueMs) redraw('');
  }
}

/** Does sliced work with its progress on show, and lets signals in between the slices. */
export function completeWithProgress<Result>(label: string, work: Sliced<Result>): Promise<Result> {
  return withProgress(label, async (show) => {
    let slice = work.next();
    for (; !slice.done; slice = work.next()) {
      show(slice.value);
      await setImmediate();
    }
    return slice.value;
  });
}
