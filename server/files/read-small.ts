import { constants, open, stat } from 'node:fs/promises';
import { tooLarge } from '../../shared/base/limits.ts';
import { ok, type Result } from '../../shared/base/result.ts';
import { fileFailure, notAFile } from './file-errors.ts';

/** Stops reading as soon as the limit is passed. */
export async function collect(
  chunks: AsyncIterable<Uint8Array>,
  what: string,
  limit: number,
): Promise<Result<Buffer>> {
  const collected: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > limit) return tooLarge(what, limit);
      collected.push(chunk);
    }
  } catch (error) {
    return fileFailure(error);
  }
  return ok(Buffer.concat(collected));
}

/** `streams` allows a pipe, which only a user on the command line can mean to wait for. */
export async function readSmallFile(
  path: string,
  limit: number,
  { streams = false } = {},
): Promise<Result<Buffer>> {
  try {
    const stats = await stat(path);
    if (stats.isDirectory() || !(streams || stats.isFile())) return notAFile(stats);
    if (stats.size > limit) return tooLarge('It', limit);
    const file = await open(path, constants.O_RDONLY | (streams ? 0 : constants.O_NONBLOCK));
    return await collect(file.createReadStream(), 'It', limit);
  } catch (error) {
    return fileFailure(error);
  }
}
