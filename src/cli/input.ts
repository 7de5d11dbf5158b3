import { createReadStream, existsSync, fstatSync, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { findPreset } from '../content/catalogue/presets';
import { formatBytes } from '../content/words/format';
import { inspect, type InspectOptions } from '../formats/inspect';
import type { Inspection } from '../formats/inspection';
import { looksLikeScenario, MAX_SCENARIO_FILE_BYTES, readScenarioFile, type SavedLab } from '../formats/scenario-file';
import { decodeText } from '../formats/text/decode-text';
import { InputError } from '../pipeline/scenario/input-error';
import { MIB } from '../units';
import { STANDARD_STREAM } from './options';
import { fileError } from './system-errors';
import { Stream, withProgress } from './terminal';

/** What a file turned out to be. `name` is how messages refer to it. */
export type Input = { name: string } & ({ kind: 'lab'; lab: SavedLab } | { kind: 'inspected'; inspection: Inspection });

type ReadOptions = Omit<InspectOptions, 'onProgress'>;

const FORMAT_NOUNS: Partial<Record<Inspection['format'], string>> = {
  'perfetto-trace': 'a Perfetto trace',
  'chrome-json': 'a Chrome JSON trace',
  'fuchsia-command': 'a Fuchsia trace command',
  'fuchsia-trace': 'a Fuchsia trace',
  'trace-config': 'a TraceConfig',
  'buffer-stats': 'a set of buffer statistics',
};

/** Puts the file's name before the message of any bad input that `act` meets. */
export async function naming<Result>(name: string, act: () => Promise<Result> | Result): Promise<Result> {
  try {
    return await act();
  } catch (error) {
    const needsName = error instanceof InputError && !error.message.startsWith(`Cannot read ${name}`);
    throw needsName ? new InputError(`${name}: ${error.message}`) : error;
  }
}

async function* readPieces(path: string, name: string): AsyncGenerator<Uint8Array> {
  if (path === STANDARD_STREAM && isatty(Stream.input)) throw new InputError('Nothing is piped in.');
  try {
    const stream = path === STANDARD_STREAM ? process.stdin : createReadStream(path, { highWaterMark: MIB });
    // The readers are fastest when they meet one kind of array.
    for await (const piece of stream as AsyncIterable<Buffer>)
      yield new Uint8Array(piece.buffer, piece.byteOffset, piece.length);
  } catch (error) {
    throw fileError('read', name, error);
  }
}

/** Enough to hold any scenario, or to know that this is too large for one. */
async function readHead(pieces: AsyncGenerator<Uint8Array>): Promise<Uint8Array> {
  const held: Uint8Array[] = [];
  for (let sizeBytes = 0; sizeBytes <= MAX_SCENARIO_FILE_BYTES;) {
    const next = await pieces.next();
    if (next.done) break;
    held.push(next.value);
    sizeBytes += next.value.length;
  }
  return new Uint8Array(Buffer.concat(held));
}

function inspectRest(
  path: string,
  head: Uint8Array,
  rest: AsyncGenerator<Uint8Array>,
  options: ReadOptions,
): Promise<Inspection> {
  const { size } = path === STANDARD_STREAM ? fstatSync(Stream.input) : statSync(path);
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield head;
    yield* rest;
  }
  return withProgress(`Reading ${path}`, (show) =>
    inspect(whole(), { ...options, onProgress: (bytes) => show(size >= bytes ? bytes / size : formatBytes(bytes)) }),
  );
}

/** Reads a file, or standard input for `-`, and tells what it is by its contents. It is read once, so it may be a pipe. */
export function readInput(path: string, options: ReadOptions = {}): Promise<Input> {
  const name = path === STANDARD_STREAM ? 'standard input' : path;
  const pieces = readPieces(path, name);
  return naming(name, async (): Promise<Input> => {
    try {
      const head = await readHead(pieces);
      if (looksLikeScenario(head)) return { name, kind: 'lab', lab: readScenarioFile(head) };
      const inspection = await inspectRest(path, head, pieces, options).catch((error: unknown) => {
        // Broken JSON of no known kind is best described by where it breaks.
        const text = decodeText(head)?.text ?? '';
        if (error instanceof InputError && /^\s*\{/.test(text) && !text.includes('"traceEvents"'))
          if (head.length <= MAX_SCENARIO_FILE_BYTES) readScenarioFile(head);
        throw error;
      });
      return { name, kind: 'inspected', inspection };
    } finally {
      await pieces.return(undefined);
    }
  });
}

/** The same, or a preset by its name. A preset wins; `./NAME` means the file. */
export async function readPresetOrInput(source: string, options?: ReadOptions): Promise<Input> {
  const preset = findPreset(source);
  if (preset) {
    const lab = readScenarioFile(new TextEncoder().encode(JSON.stringify(preset.scenario)), preset.title);
    return { name: source, kind: 'lab', lab };
  }
  if (source === STANDARD_STREAM || existsSync(source)) return readInput(source, options);
  throw new InputError(`${source} is neither a preset nor a file. See ringscope presets.`);
}

/** Says what the file is, that `taker` (such as `ringscope size`) cannot use it, and which command can. */
export function wrongKind(input: Input, taker: string): InputError {
  const [noun, command] =
    input.kind === 'inspected'
      ? [FORMAT_NOUNS[input.inspection.format] ?? 'a recording or a log', 'inspect']
      : input.lab.lanes.length > 1
        ? [`a comparison of ${input.lab.lanes.length} lanes`, 'compare']
        : ['a scenario', 'run'];
  return new InputError(`${input.name} is ${noun}, which ${taker} does not take. Use ringscope ${command}.`);
}
