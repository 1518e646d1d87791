import { fail, type Failed } from './result.ts';

/** Says where a bug is but not its message, in which a library may have quoted a key or a plaintext. */
export function bugReport(error: unknown): Failed {
  const {
    name = 'Error',
    code,
    stack = '',
    message = '',
  }: Partial<NodeJS.ErrnoException> = error instanceof Error ? error : {};
  const place = /^\s+at (?:async )?([\w.<>$]+) /m.exec(stack.replace(message, ''))?.[1];
  return fail(
    'internal',
    `Hashlens met a bug of its own (${code ?? name}${place ? ` in ${place}` : ''}). Nothing was changed.`,
  );
}
