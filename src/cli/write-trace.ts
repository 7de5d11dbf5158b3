import { closeSync, fstatSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { exportTrace, type TraceExport } from '../formats/export/export-trace';
import { InputError } from '../pipeline/scenario/input-error';
import type { Simulation } from '../pipeline/run/simulation';

const MAX_TRACE_BYTES = 16 * 2 ** 30;
const REASONS: Record<string, string | undefined> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

function orRefuse<Result>(path: string, act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot write ${path}: ${REASONS[code] ?? message}.`);
  }
}

/** Runs a new simulation to its end, writing what it delivers. A bad path is refused before the run starts. */
export function writeTrace(simulation: Simulation, path: string): TraceExport {
  if (path === '') throw new InputError('--trace needs the name of a file to write.');
  const file = orRefuse(path, () => openSync(path, 'w'));
  try {
    return exportTrace(simulation, {
      format: /\.fxt$/i.test(path) ? 'fxt' : 'pftrace',
      maxBytes: MAX_TRACE_BYTES,
      write: (piece) => orRefuse(path, () => writeFileSync(file, piece)),
    });
  } catch (error) {
    // Half a trace would pass for a whole one with more loss.
    if (fstatSync(file).isFile()) rmSync(path, { force: true });
    throw error;
  } finally {
    closeSync(file);
  }
}
