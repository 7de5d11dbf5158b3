import { encodingOf } from '../text/decode-text';
import type { ByteSink } from './sink';

export interface TextSink {
  push(text: string): void;
  end(): void;
}

/** Decodes a stream of any length. The first push must be enough to tell its encoding. */
export function decodingInto(output: TextSink): ByteSink {
  let decoder: TextDecoder | undefined;
  return {
    push(bytes) {
      decoder ??= new TextDecoder(/^utf-16/.exec(encodingOf(bytes))?.input ?? 'utf-8');
      output.push(decoder.decode(bytes, { stream: true }));
    },
    end: () => output.end(),
  };
}

const LONGEST_LINE = 4096;

/** Cuts text into lines, and each line to a length that a pattern can be tried on quickly. */
export function linesInto(onLine: (line: string) => void): TextSink {
  let held = '';
  return {
    push(text) {
      const lines = text.split(/\r\n?|\n/);
      lines[0] = held + lines[0].slice(0, LONGEST_LINE);
      held = lines.pop()?.slice(0, LONGEST_LINE) ?? '';
      for (const line of lines) if (line !== '') onLine(line.slice(0, LONGEST_LINE));
    },
    end: () => onLine(held),
  };
}
