import type { Stats } from 'node:fs';
import { fail, type Failed } from '../../shared/base/result.ts';

const CAUSES: Record<string, string> = {
  EACCES: 'Permission denied.',
  EPERM: 'Permission denied.',
  EISDIR: 'It is a folder.',
  ELOOP: 'Its symbolic links form a loop.',
  ENAMETOOLONG: 'Its name is too long.',
  ENXIO: 'It is a socket or a device, not a file.',
  EBUSY: 'Another program has locked it.',
  EROFS: 'The file system is read-only.',
  ENOSPC: 'The disk is full.',
  ERR_INVALID_ARG_VALUE: 'Its name is not a valid path.',
};

export const CHANGED = fail('changed', 'It changed while it was being read.');
export const MISSING = fail('not-found', 'No such file or folder.');

/** The system's refusal as a failure. Anything else is a bug, and is thrown again. */
export function fileFailure(error: unknown): Failed {
  const { code = '', syscall } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT' || code === 'ENOTDIR') return MISSING;
  if (syscall === undefined && !(code in CAUSES)) throw error;
  return fail('unreadable', CAUSES[code] ?? `The system reports ${code}.`);
}

/** Reading one of these could block or never end. */
export function notAFile(entry: Pick<Stats, 'isDirectory' | 'isFIFO' | 'isSocket'>): Failed {
  if (entry.isDirectory()) return fail('unreadable', 'It is a folder.');
  return fail(
    'unreadable',
    `It is a ${entry.isFIFO() ? 'pipe' : entry.isSocket() ? 'socket' : 'device'}, not a file.`,
  );
}
