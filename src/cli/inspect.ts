import { open } from 'node:fs/promises';
import { inspect } from '../formats/inspect';
import { InputError } from '../pipeline/scenario/input-error';
import { inspectionAsJson } from './inspect-json';
import { inspectionAsText } from './inspect-text';

const PIECE_BYTES = 2 ** 20;
const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

async function* readPieces(path: string): AsyncGenerator<Uint8Array> {
  const piece = new Uint8Array(PIECE_BYTES);
  try {
    const file = await open(path);
    try {
      for (let read = await file.read(piece); read.bytesRead > 0; read = await file.read(piece)) {
        yield piece.subarray(0, read.bytesRead);
      }
    } finally {
      await file.close();
    }
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot read ${path}: ${REASONS[code] ?? message}.`);
  }
}

/** `ringscope inspect`: the text to print for a trace, a config or BufferStats. */
export async function inspectCommand(path: string, json: boolean): Promise<string> {
  const inspection = await inspect(readPieces(path));
  return json ? inspectionAsJson(inspection) : inspectionAsText(inspection);
}
