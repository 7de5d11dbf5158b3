import { InputError } from '../pipeline/scenario/input-error';

const EITHER_WAY: Record<string, string | undefined> = {
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ELOOP: 'its symbolic links go round in a circle',
  ENAMETOOLONG: 'its name is too long',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than the system allows',
};
const MISSING = { read: 'there is no such file', write: 'its folder does not exist' };

/** One line on why the system refused a file. */
export function fileError(verb: 'read' | 'write', name: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const reason = code === 'ENOENT' || code === 'ENOTDIR' ? MISSING[verb] : (EITHER_WAY[code] ?? message);
  return new InputError(`Cannot ${verb} ${name}: ${reason}.`);
}
