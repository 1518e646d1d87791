import { isatty } from 'node:tty';
import { all, fail, ok, type Result } from '../../../shared/base/result.ts';
import { digestLines, lineColumns, type LineStyle } from '../../../shared/checksums/write-line.ts';
import { type Algorithm, findAlgorithm } from '../../../shared/digests/algorithms.ts';
import { ENCODINGS, templateEncoder } from '../../../shared/digests/encodings.ts';
import { checkKey, digestAll } from '../../../shared/digests/hashing.ts';
import { isMisdecoded, MISDECODED } from '../../../shared/text/misdecoded.ts';
import type { Digests, HashChoice } from '../../files/chunks.ts';
import { fileFailure } from '../../files/file-errors.ts';
import { fileHasher } from '../../files/hash-files.ts';
import { hashStream } from '../../files/hash-stream.ts';
import { isFolder, withSlashes } from '../../files/paths.ts';
import { walk } from '../../files/walk.ts';
import type { Command, ExitStatus, Invocation } from '../parts/command.ts';
import { STANDARD_INPUT } from '../parts/input.ts';
import { KEY_OPTIONS, namesKey, requireKey } from '../parts/key-options.ts';
import { complain, Lines, printed } from '../parts/output.ts';
import { showProgress } from '../parts/progress.ts';

const IS_A_FOLDER = fail('unreadable', 'It is a folder. Add -r to hash the files in it.');

async function keyFor(
  invocation: Invocation,
  algorithms: readonly Algorithm[],
): Promise<Result<Uint8Array | undefined>> {
  const isKeyed =
    namesKey(invocation) || invocation.flag('key-encoding') || algorithms.some(({ keySize }) => keySize);
  if (!isKeyed) return ok(undefined);
  const key = await requireKey(invocation);
  if (!key.ok) return key;
  const fits = all(algorithms.map((algorithm) => checkKey(algorithm, key.value.bytes)));
  return fits.ok ? ok(key.value.bytes) : fits;
}

async function readOptions(invocation: Invocation): Promise<Result<HashChoice & { style: LineStyle }>> {
  const { text, texts, flag } = invocation;
  if (flag('text') && invocation.operands.length > 0) return fail('usage', 'Give --text or paths, not both.');
  const names = texts('algorithm').flatMap((list) => list.split(','));
  const found = all((names.length > 0 ? names : ['sha256']).map((name) => findAlgorithm(name.trim())));
  if (!found.ok) return found;
  const algorithms = [...new Set(found.value)];
  const template = text('template');
  const columns =
    template === undefined
      ? lineColumns(algorithms, text('encoding') ?? 'hex')
      : lineColumns(algorithms, template, templateEncoder);
  if (!columns.ok) return columns;
  const key = await keyFor(invocation, algorithms);
  if (!key.ok) return key;
  const layout = flag('bare') ? 'bare' : flag('tag') || algorithms.length > 1 ? 'tagged' : 'gnu';
  const style = { columns: columns.value, layout, keyed: key.value !== undefined } as const;
  return ok({ algorithms: algorithms.map(({ id }) => id), key: key.value, style });
}

async function* hashPaths(
  paths: readonly string[],
  recursive: boolean,
  choice: HashChoice,
): AsyncGenerator<[string, Result<Digests>]> {
  const hashFile = await fileHasher(choice);
  let done = 0;
  const onBytes = (count: number): void => showProgress({ done: (done += count), unit: 'bytes' });
  for (const path of paths) {
    if (path === STANDARD_INPUT)
      yield [
        path,
        await hashStream(0, choice, undefined, isatty(0) ? undefined : onBytes).catch(fileFailure),
      ];
    else if (!isFolder(path)) yield [path, await hashFile(path, { streams: true, onBytes })];
    else if (!recursive) yield [path, IS_A_FOLDER];
    else
      for (const file of walk(path))
        yield [file.path, file.problem ?? (await hashFile(file.path, { onBytes }))];
  }
}

export const hash: Command = {
  usage: '[OPTIONS] [--text STRING | [-r] PATH… | -]',
  details:
    "The lines are sha256sum's, or BSD's with --tag or several algorithms. With a key, the digest is the HMAC.",
  operands: [0, Infinity],
  takesWildcards: true,
  options: {
    algorithm: {
      short: 'a',
      value: 'ALG[,ALG…]',
      help: 'The default is sha256; "hashlens algorithms" lists them',
    },
    encoding: { short: 'e', value: 'ENCODING', help: ENCODINGS.map(({ id }) => id).join(', ') },
    template: { value: 'T', help: 'An encoding of your own, such as {algorithm}:{base64}' },
    tag: { help: 'Print BSD lines: SHA256 (name) = digest' },
    bare: { help: 'Print only the digests' },
    text: { value: 'STRING', help: 'Hash this text, as UTF-8' },
    recursive: { short: 'r', help: 'Hash every file in the folders' },
    ...KEY_OPTIONS,
  },
  async run(invocation) {
    const options = await readOptions(invocation);
    if (!options.ok) return options;
    const { style, ...choice } = options.value;
    const text = invocation.text('text');
    if (text !== undefined) {
      if (isMisdecoded(text)) complain(`Warning: ${MISDECODED}`);
      const digests = await digestAll({ ...choice, inputs: [text] });
      return digests.ok ? printed(`${digestLines(style, STANDARD_INPUT, digests.value.flat())}\n`) : digests;
    }

    const paths = invocation.operands.length > 0 ? invocation.operands : [STANDARD_INPUT];
    const lines = new Lines();
    let status: ExitStatus = 0;
    for await (const [path, hashed] of hashPaths(paths, invocation.flag('recursive'), choice)) {
      await (hashed.ok
        ? lines.add(digestLines(style, withSlashes(path), hashed.value.digests))
        : lines.flush());
      if (hashed.ok) continue;
      complain(`${path}: ${hashed.error.message}`);
      status = 2;
    }
    await lines.flush();
    return ok(status);
  },
};
