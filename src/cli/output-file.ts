import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isatty } from 'node:tty';
import { InputError } from '../pipeline/scenario/input-error';
import { STANDARD_STREAM } from './options';
import { fileError } from './system-errors';
import { Stream, writeToStream } from './terminal';

export interface OutputFile {
  /** The flag that named it, such as `--trace`. */
  flag: string;
  path: string;
  /** The files that the command reads, none of which it may replace. */
  inputs: readonly (string | undefined)[];
  /** A binary file is not written to a terminal. */
  isBinary?: boolean;
}

type Produce<Result> = (write: (piece: Uint8Array | string) => void) => Promise<Result> | Result;

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function orRefuse<Result>(path: string, act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    throw fileError('write', path, error);
  }
}

function isSameFile(stats: fs.Stats, input: string | undefined): boolean {
  if (input === undefined) return false;
  const other = input === STANDARD_STREAM ? fs.fstatSync(Stream.input) : fs.statSync(input, { throwIfNoEntry: false });
  return other?.dev === stats.dev && other.ino === stats.ino;
}

/** Where a path leads, even through a symbolic link to a file that is not there yet. */
function targetOf(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return targetOf(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

async function writeInto<Result>(name: string, open: () => number, produce: Produce<Result>): Promise<Result> {
  const file = orRefuse(name, open);
  try {
    return await produce((piece) => orRefuse(name, () => fs.writeFileSync(file, piece)));
  } finally {
    orRefuse(name, () => fs.closeSync(file));
  }
}

/** Writes a draft beside the file, which takes its place only once it is whole. */
async function replace<Result>(path: string, old: fs.Stats | undefined, produce: Produce<Result>): Promise<Result> {
  const target = orRefuse(path, () => targetOf(path));
  if (old) orRefuse(path, () => fs.accessSync(target, fs.constants.W_OK));
  const draft = join(dirname(target), `.ringscope-${randomUUID()}.part`);
  const abandon = (signal: NodeJS.Signals): void => {
    fs.rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of ENDING_SIGNALS) process.once(signal, abandon);
  try {
    const result = await writeInto(path, () => fs.openSync(draft, 'wx', old?.mode), produce);
    if (old) orRefuse(path, () => fs.chmodSync(draft, old.mode));
    orRefuse(path, () => fs.renameSync(draft, target));
    return result;
  } finally {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    for (const signal of ENDING_SIGNALS) process.off(signal, abandon);
  }
}

/**
 * Writes all of a file or none of it: after an error or Ctrl-C, what was there before is as it was. A bad path is
 * refused before `produce` starts. Long work in `produce` must await now and then, or Ctrl-C has to wait for it.
 */
export async function writeOutputFile<Result>(
  { flag, path, inputs, isBinary }: OutputFile,
  produce: Produce<Result>,
): Promise<Result> {
  if (path === '') throw new InputError(`${flag} needs the name of a file to write.`);
  if (path === STANDARD_STREAM) {
    if (isBinary && isatty(Stream.output))
      throw new InputError(`${flag} - would write binary data to the terminal. Send it to a pipe or a file.`);
    return produce((piece) => writeToStream(Stream.output, typeof piece === 'string' ? Buffer.from(piece) : piece));
  }
  const old = orRefuse(path, () => fs.statSync(path, { throwIfNoEntry: false }));
  // A device or a pipe cannot be replaced, and holds nothing to lose.
  if (old && !old.isFile()) return writeInto(path, () => fs.openSync(path, 'w'), produce);
  if (old && inputs.some((input) => isSameFile(old, input)))
    throw new InputError(`${flag} would replace ${path}, which this command reads. Choose another name.`);
  return replace(path, old, produce);
}
