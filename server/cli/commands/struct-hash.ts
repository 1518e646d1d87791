import { LIMITS } from '../../../shared/base/limits.ts';
import { fail, failAt, ok, type Result } from '../../../shared/base/result.ts';
import { hashStructure, type StructureRequest } from '../../../shared/structures/struct-hash.ts';
import { isMisdecoded, MISDECODED } from '../../../shared/text/misdecoded.ts';
import type { Command, Invocation } from '../parts/command.ts';
import { nameOfInput, readTextInput, STANDARD_INPUT } from '../parts/input.ts';
import { complain, printed } from '../parts/output.ts';

async function goTypeOf({ text }: Invocation): Promise<Result<StructureRequest['go']>> {
  const [path, typeName] = [text('types'), text('type')];
  if (path === undefined && typeName === undefined) return ok(undefined);
  if (path === undefined || typeName === undefined) return fail('usage', '--types and --type go together.');
  const source = await readTextInput(LIMITS.parsedDocument, path);
  return source.ok ? ok({ source: source.value, typeName }) : source;
}

export const structHash: Command = {
  usage: '[--at-version N] [--dump] [--types FILE.go --type NAME] [FILE]',
  details:
    "Key order, spacing and comments do not matter. The result is that of Go's cnf/structhash: v<N>_<md5>.",
  operands: [0, 1],
  options: {
    'at-version': { value: 'N', help: 'The version that the hash tags are read at. The default is 1' },
    dump: { help: 'Print the exact bytes that are hashed' },
    types: { value: 'FILE.go', help: 'Read the data into a type of this file, as encoding/json would' },
    type: { value: 'NAME', help: 'That type' },
    canonical: {
      help: "Hash RFC 8785 canonical JSON, by default with SHA-256, in place of structhash's dump",
    },
    algorithm: { short: 'a', value: 'ALG', help: 'Print the bare digest under this algorithm' },
    encoding: { short: 'e', value: 'ENCODING', help: 'Print the bare digest in this encoding' },
    yaml: { help: 'Read YAML, as for a file named *.yaml or *.yml' },
  },
  async run(invocation) {
    const { text, flag, operands } = invocation;
    const [path = STANDARD_INPUT] = operands;
    const version = text('at-version') ?? '1';
    if (!/^-?\d{1,15}$/.test(version)) return fail('usage', '--at-version needs a whole number.');
    const go = await goTypeOf(invocation);
    if (!go.ok) return go;
    const data = await readTextInput(LIMITS.parsedDocument, path);
    if (!data.ok) return data;
    const hashed = await hashStructure({
      text: data.value,
      syntax: flag('yaml') || /\.ya?ml$/i.test(path) ? 'yaml' : 'json',
      version: Number(version),
      canonical: flag('canonical'),
      go: go.value,
      algorithm: text('algorithm'),
      encoding: text('encoding'),
    });
    if (!hashed.ok) return hashed.error.code === 'usage' ? hashed : failAt(nameOfInput(path), hashed);
    if (isMisdecoded(hashed.value.dump)) complain(`Warning: ${MISDECODED}`);
    return printed(flag('dump') ? hashed.value.dump : `${hashed.value.hash}\n`);
  },
};
