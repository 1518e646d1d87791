import { readFrame } from '../../ciphers/formats/time-hash-frame.ts';
import type { CipherFormat } from '../../ciphers/parts/format.ts';
import { toHex } from '../../text/bytes.ts';
import { asText, quote, showData } from '../../text/display.ts';
import type { Clock } from '../../text/time.ts';
import type { Reading, TokenReader } from '../parts/reading.ts';
import { describeTimeHash } from './time-hash.ts';

/** Says what a ciphertext shows of itself. It derives no key. */
export const ciphertextReader = (format: CipherFormat, pattern: RegExp): TokenReader => ({
  pattern,
  read(token) {
    const envelope = format.parse(token);
    if (!envelope?.ok) return [];
    const { description, isGuessed, keyId } = envelope.value;
    const { id, name, authenticated } = format;
    return [
      {
        kind: 'ciphertext',
        fields: { format: id, description, keyId, authenticated },
        isLocked: true,
        lines: [
          [
            { strong: `${name} ciphertext` },
            ...(keyId === undefined ? [] : [' · key id ', { code: quote(keyId) }]),
          ],
          [
            `${isGuessed ? 'Probably ' : ''}${description} · ${authenticated ? 'authenticated' : 'unauthenticated'}`,
          ],
        ],
      },
    ];
  },
});

/** The reading of a token that a key has opened. It has no copy links, which would carry the plaintext in a command. */
export function withPlaintext(reading: Reading, token: string, plaintext: Uint8Array, clock: Clock): Reading {
  const frame = readFrame(token);
  if (frame?.ok) return { ...describeTimeHash(frame.value, plaintext, clock), copies: reading.copies ?? [] };
  return {
    kind: reading.kind,
    fields: { ...reading.fields, dataHex: toHex(plaintext), text: asText(plaintext) },
    lines: [[{ code: showData(plaintext, 500) }], ...reading.lines],
  };
}
