import { basename } from 'node:path';
import { LIMITS } from '../../../shared/base/limits.ts';
import { ok, type Result } from '../../../shared/base/result.ts';
import { readFrame } from '../../../shared/ciphers/formats/time-hash-frame.ts';
import { plainBlock, plainTextOf } from '../../../shared/text/markdown.ts';
import type { Reading } from '../../../shared/tokens/parts/reading.ts';
import { firstToken, withAlternatives } from '../../../shared/tokens/scan.ts';
import { deepen, discover } from '../../jobs/deepen.ts';
import { currentClock } from '../../session/clock.ts';
import type { Command, Invocation } from '../parts/command.ts';
import { DiskFiles } from '../parts/disk-session.ts';
import { readTextInput, STANDARD_INPUT } from '../parts/input.ts';
import { KEY_OPTIONS, namesKey, requireKey, TUNING_OPTIONS } from '../parts/key-options.ts';
import { complain, print, printed } from '../parts/output.ts';

async function readingsOf(text: string, invocation: Invocation): Promise<Result<Reading[]>> {
  const fileName = basename(invocation.text('file-name') ?? '');
  const session = new DiskFiles().session([]);
  const document = { uri: 'untitled:', text, fileName, languageId: '', version: 0, linesBefore: 0 };
  const token =
    firstToken({ text, fileName, clock: currentClock() }) ??
    (await discover(session, document, text.trimEnd().length));
  const [reading, ...others] = token?.readings ?? [];
  if (!token || !reading) return ok([]);
  const best = await deepen(session, {
    document,
    token,
    reading,
    triesKnownKeys: false,
    namedKey: namesKey(invocation) ? (need) => requireKey(invocation, need) : undefined,
  });
  if (!best.ok) return best;
  if (best.value.warning) complain(`Warning: ${best.value.warning}`);
  return ok(withAlternatives(best.value.reading, others));
}

export const inspect: Command = {
  usage: '[--json] [KEY] TOKEN',
  details:
    'TOKEN may have its context around it, and "-" reads it from standard input. With a key, a ciphertext is opened and the signature of a JWT is checked.',
  operands: [1, 1],
  takesDashes: true,
  options: {
    json: { help: 'Print the readings as JSON, best first' },
    'file-name': { value: 'NAME', help: 'The file that the token is from, which may tell what it is' },
    ...KEY_OPTIONS,
    ...TUNING_OPTIONS,
  },
  async run(invocation) {
    const [operand = ''] = invocation.operands;
    const text = operand === STANDARD_INPUT ? await readTextInput(LIMITS.parsedDocument) : ok(operand);
    if (!text.ok) return text;
    const readings = await readingsOf(text.value, invocation);
    if (!readings.ok) return readings;
    if (invocation.flag('json')) {
      await print(
        `${JSON.stringify(
          readings.value.map(({ kind, fields }) => ({ kind, fields })),
          null,
          2,
        )}\n`,
      );
    }
    if (readings.value.length === 0) {
      const frame = readFrame(text.value.trim());
      complain(frame?.ok === false ? frame.error.message : 'This is nothing that Hashlens recognises.');
      return ok(1);
    }
    const status = readings.value[0]?.kind === 'malformed' ? 1 : 0;
    if (invocation.flag('json')) return ok(status);
    const paragraphs = readings.value
      .map(({ lines, block }) =>
        [...lines.map(plainTextOf), ...(block ? [plainBlock(block)] : [])].join('\n'),
      )
      .filter(Boolean);
    return printed(`${paragraphs.join('\n\n')}\n`, status);
  },
};
