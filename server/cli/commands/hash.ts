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
import { hashMany } from '../../files/hash-many.ts';
import { hashStream } from '../../files/hash-stream.ts';
import { isFolder, withSlashes } from '../../files/paths.ts';
import { stampFile } from '../../files/stamp.ts';
import { walk, type Walked } from '../../files/walk.ts';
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

/** So many of a walk's files are hashed before the walk goes on. */
const BATCH = 50_000;

type OnHashed = (path: string, hashed: Result<Digests>) => Promise<void> | undefined;

/** What cannot be read twice, or at all, has its outcome made in its turn. */
function* inputsAmong(
  paths: readonly string[],
  recursive: boolean,
): Generator<Walked & { readonly isStream?: true }> {
  for (const path of paths) {
    if (path !== STANDARD_INPUT && isFolder(path))
      yield* recursive ? walk(path) : [{ path, problem: IS_A_FOLDER }];
    else yield path !== STANDARD_INPUT && stampFile(path).ok ? { path } : { path, isStream: true };
  }
}

async function hashPaths(
  paths: readonly string[],
  recursive: boolean,
  choice: HashChoice,
  onHashed: OnHashed,
): Promise<void> {
  let done = 0;
  const onBytes = (count: number): void => showProgress({ done: (done += count), unit: 'bytes' });
  let batch: string[] = [];
  async function flush(): Promise<void> {
    const files = batch;
    batch = [];
    if (files.length > 0)
      await hashMany(files, choice, (index, hashed) => onHashed(files[index] ?? '', hashed), onBytes);
  }
  const hashOnce = async (path: string): Promise<Result<Digests>> =>
    path === STANDARD_INPUT
      ? hashStream(0, choice, undefined, isatty(0) ? undefined : onBytes).catch(fileFailure)
      : (await fileHasher(choice))(path, { streams: true, onBytes });
  for (const { path, problem, isStream } of inputsAmong(paths, recursive)) {
    const isAside = problem !== undefined || isStream === true;
    if (isAside || batch.push(path) === BATCH) await flush();
    if (isAside) await onHashed(path, problem ?? (await hashOnce(path)));
  }
  await flush();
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
    await hashPaths(paths, invocation.flag('recursive'), choice, (path, hashed) => {
      if (hashed.ok) return lines.add(digestLines(style, withSlashes(path), hashed.value.digests));
      status = 2;
      return lines.flush().then(() => complain(`${path}: ${hashed.error.message}`));
    });
    await lines.flush();
    return ok(status);
  },
};
