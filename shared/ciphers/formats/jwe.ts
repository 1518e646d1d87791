import { randomBytes } from 'node:crypto';
import * as zlib from 'node:zlib';
import { LIMITS } from '../../base/limits.ts';
import { formatSize, plural } from '../../base/quantities.ts';
import { fail, type Failed, ok, type Result } from '../../base/result.ts';
import { fromBase64Url, toBase64Url, toUtf8 } from '../../text/bytes.ts';
import { quote } from '../../text/display.ts';
import { objectInSegment } from '../../text/json-object.ts';
import { standingAlone } from '../../text/matching.ts';
import type { CipherFormat, Envelope, Origin } from '../parts/format.ts';
import { CONTENT_CIPHERS, encryptGcm, GCM_IV_SIZE } from './jwe-content.ts';
import { keyRecovery, newContentKey } from './jwe-key.ts';

const CONTENT_TYPES: Record<Origin, string> = { source: 'text/x-source', 'as-written': 'text/x-as-written' };

const damaged = (cause: string): Failed => fail('malformed', `The JWE is damaged: ${cause}.`);

function inflate(compressed: Uint8Array): Result<Uint8Array> {
  try {
    return ok(zlib.inflateRawSync(compressed, { maxOutputLength: LIMITS.plaintext }));
  } catch {
    return fail(
      'too-large',
      `The JWE's content is damaged or unpacks to over ${formatSize(LIMITS.plaintext)}.`,
    );
  }
}

/** The compact serialization of RFC 7516. */
function parse(text: string): Result<Envelope> | undefined {
  const [headerText = '', ...segments] = text.split('.', 6);
  const header = objectInSegment(headerText);
  if (!header)
    return segments.length === 4 && text.startsWith('eyJ') ? damaged('its header is unreadable') : undefined;
  const { alg, enc, kid, zip, crit, cty } = header;
  if (typeof enc !== 'string' || typeof alg !== 'string') {
    return segments.length === 4 ? damaged('its header lacks "alg" or "enc"') : undefined;
  }
  if (segments.length !== 4) return damaged('it does not have five parts');
  const [wrapped, iv, ciphertext, tag] = segments.map(fromBase64Url);
  if (!wrapped || !iv || !ciphertext || !tag) return damaged('a part is not base64url');

  const cipher = CONTENT_CIPHERS.get(enc);
  if (!cipher) return fail('unsupported', `This JWE uses the unknown content cipher ${quote(enc)}.`);
  if (crit !== undefined)
    return fail('unsupported', 'This JWE needs extensions ("crit") that Hashlens lacks.');
  if (zip !== undefined && zip !== 'DEF') return fail('unsupported', 'This JWE uses an unknown compression.');
  const recovery = keyRecovery(alg, header, wrapped, cipher.keySize);
  if (!recovery.ok) return recovery;
  if (iv.length !== cipher.ivSize || tag.length !== cipher.tagSize) {
    return damaged('its IV or tag has the wrong length');
  }

  const { rounds } = recovery.value;
  return ok({
    description: `${alg} with ${enc}${rounds === undefined ? '' : `, ${plural(rounds, 'round')}`}`,
    keyId: typeof kid === 'string' ? kid : undefined,
    derivesKey: rounds !== undefined,
    origin: (['source', 'as-written'] as const).find((origin) => CONTENT_TYPES[origin] === cty),
    open(key) {
      const contentKey = recovery.value.contentKey(key);
      const content =
        contentKey && cipher.decrypt(contentKey, { aad: toUtf8(headerText), iv, ciphertext, tag });
      if (!content) return ok([]);
      const plaintext = zip ? inflate(content) : ok(content);
      return plaintext.ok ? ok([{ plaintext: plaintext.value, checkedBits: Infinity }]) : plaintext;
    },
  });
}

export const jwe: CipherFormat = {
  id: 'jwe',
  name: 'JWE',
  summary: 'The standard: any JOSE library opens it',
  authenticated: true,
  pattern: standingAlone('e[wy][\\w-]{16}[\\w-]*(?:\\.[\\w-]*){3}\\.[\\w-]+'),
  parse,
  seal(plaintext, key, { origin }) {
    const { header, contentKey, wrapped } = newContentKey(key);
    const headerText = toBase64Url(
      toUtf8(JSON.stringify({ ...header, cty: origin && CONTENT_TYPES[origin] })),
    );
    const { iv, ciphertext, tag } = encryptGcm(
      contentKey,
      randomBytes(GCM_IV_SIZE),
      toUtf8(headerText),
      plaintext,
    );
    return ok([headerText, ...[wrapped, iv, ciphertext, tag].map(toBase64Url)].join('.'));
  },
};
