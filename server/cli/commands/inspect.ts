import { basename } from 'node:path';
import { LIMITS } from '../../../shared/base/limits.ts';
import { ok, type Result } from '../../../shared/base/result.ts';
import { decrypt } from '../../../shared/ciphers/decrypt.ts';
import { readFrame } from '../../../shared/ciphers/formats/time-hash-frame.ts';
import { quote } from '../../../shared/text/display.ts';
import { plainTextOf } from '../../../shared/text/markdown.ts';
import { slice, type Span } from '../../../shared/text/span.ts';
import type { Reading } from '../../../shared/tokens/parts/reading.ts';
import { withPreimage } from '../../../shared/tokens/preimage.ts';
import { withPlaintext } from '../../../shared/tokens/readers/ciphertext.ts';
import { withVerifiedSignature } from '../../../shared/tokens/readers/jwt.ts';
import { firstToken, type Source } from '../../../shared/tokens/scan.ts';
import { currentClock } from '../../session/clock.ts';
import type { Command, Invocation } from '../parts/command.ts';
import { readTextInput, STANDARD_INPUT } from '../parts/input.ts';
import { KEY_OPTIONS, namesKey, requireKey, TUNING_OPTIONS } from '../parts/key-options.ts';
import { complain, print, printed } from '../parts/output.ts';

async function checkSignature(
  reading: Reading,
  token: string,
  invocation: Invocation,
): Promise<Result<Reading>> {
  const { isSymmetric, verifyJwt } = await import('../../../shared/tokens/jwt-signature.ts');
  const key = await requireKey(invocation, { encoding: isSymmetric(token) ? undefined : 'raw' });
  const signer = key.ok ? await verifyJwt({ token, keys: [key.value] }) : key;
  return signer.ok ? ok(withVerifiedSignature(reading, quote(signer.value))) : signer;
}

async function deepen(
  reading: Reading,
  token: Span,
  source: Source,
  invocation: Invocation,
): Promise<Result<Reading>> {
  const text = slice(source.text, token);
  if (namesKey(invocation) && reading.kind === 'jwt') return checkSignature(reading, text, invocation);
  if (namesKey(invocation) && reading.isLocked) {
    const key = await requireKey(invocation, { readsKeyFiles: true });
    const opened = key.ok ? decrypt(text, [key.value]) : key;
    if (opened.ok && !opened.value.certain)
      complain('Warning: nothing proves that the key is right. Check the result.');
    return opened.ok ? ok(withPlaintext(reading, text, opened.value.plaintext, source.clock)) : opened;
  }
  const proven = await withPreimage(reading, { ...source, languageId: '' }, token);
  return ok(proven ?? reading);
}

async function readingsOf(source: Source, invocation: Invocation): Promise<Result<Reading[]>> {
  const token = firstToken(source);
  const [first, ...others] = token?.readings ?? [];
  if (!token || !first) return ok([]);
  const best = await deepen(first, token, source, invocation);
  if (!best.ok) return best;
  const isProven = best.value.fields.certainty === 'proven';
  return ok([best.value, ...others.filter(({ lines }) => lines.length > 0 || !isProven)]);
}

export const inspect: Command = {
  usage: '[--json] [KEY] TOKEN',
  details:
    'TOKEN may have its context around it, and "-" reads it from standard input. With a key, a ciphertext is opened and the signature of a JWT is checked.',
  operands: [1, 1],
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
    const readings = await readingsOf(
      { text: text.value, fileName: basename(invocation.text('file-name') ?? ''), clock: currentClock() },
      invocation,
    );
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
    const paragraphs = readings.value.map(({ lines }) => lines.map(plainTextOf).join('\n')).filter(Boolean);
    return printed(`${paragraphs.join('\n\n')}\n`, status);
  },
};
