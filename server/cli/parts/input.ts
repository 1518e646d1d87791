import { fstatSync } from 'node:fs';
import { fail, failAt, ok, type Result } from '../../../shared/base/result.ts';
import { decodeSavedText } from '../../../shared/text/saved-text.ts';
import { collect, readSmallFile } from '../../files/read-small.ts';

export const STANDARD_INPUT = '-';

export const nameOfInput = (path: string): string => (path === STANDARD_INPUT ? 'Standard input' : path);

/** Not every stream that can be read can be asked. */
function isInputAFolder(): boolean {
  try {
    return fstatSync(0).isDirectory();
  } catch {
    return false;
  }
}

/** Byte for byte. */
export async function readInput(limit: number, path = STANDARD_INPUT): Promise<Result<Buffer>> {
  if (path !== STANDARD_INPUT) {
    const saved = await readSmallFile(path, limit, { streams: true });
    return saved.ok ? saved : failAt(path, saved);
  }
  // Node would give an empty stream.
  if (isInputAFolder()) return fail('unreadable', 'Standard input is a folder.');
  return collect(process.stdin, 'The input', limit);
}

/** In whichever Unicode encoding it was saved. */
export async function readTextInput(limit: number, path = STANDARD_INPUT): Promise<Result<string>> {
  const saved = await readInput(limit, path);
  if (!saved.ok) return saved;
  const text = decodeSavedText(saved.value);
  return text.ok ? ok(text.value) : failAt(nameOfInput(path), text);
}
