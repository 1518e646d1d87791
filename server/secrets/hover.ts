import { createHash } from 'node:crypto';
import { ok, type Result } from '../../shared/base/result.ts';
import { decrypt, decryptText, isNamedBy, recognise } from '../../shared/ciphers/decrypt.ts';
import { jasypt } from '../../shared/ciphers/formats/jasypt.ts';
import type { TextToOpen } from '../../shared/edits/decrypt.ts';
import { toUtf8 } from '../../shared/text/bytes.ts';
import { quote } from '../../shared/text/display.ts';
import type { Line } from '../../shared/text/lines.ts';
import { slice } from '../../shared/text/span.ts';
import type { Reading } from '../../shared/tokens/parts/reading.ts';
import { withPlaintext } from '../../shared/tokens/readers/ciphertext.ts';
import { keySources, loadQuietly } from '../keys/keyring.ts';
import { withRelatives } from '../project/surroundings.ts';
import { currentClock } from '../session/clock.ts';
import type { Deepened, Inquiry } from '../session/job.ts';
import type { Session } from '../session/session.ts';
import { WORK } from './work.ts';

type Plaintext = Result<{
  readonly text: string;
  readonly keyName: string | undefined;
  readonly certain: boolean;
}>;

const REMEMBER_MS = 60_000;
const MOST_AT_ONCE = 2;

/** By the request's digest, since other keys or settings give another result. `undefined` while it is being derived. */
const derived = new Map<string, Plaintext | undefined>();

/** A hover never waits for a derivation: it starts one, and the next hover has the answer. */
function openInBackground(session: Session, request: TextToOpen): Plaintext | undefined {
  const id = createHash('sha256').update(JSON.stringify(request)).digest('base64');
  const running = [...derived.values()].filter((result) => result === undefined).length;
  if (!derived.has(id) && running < MOST_AT_ONCE) {
    derived.set(id, undefined);
    void session.run(WORK.openText, request).then((result) => {
      derived.set(id, result);
      setTimeout(() => derived.delete(id), result.ok ? REMEMBER_MS : REMEMBER_MS / 12).unref();
    });
  }
  return derived.get(id);
}

const adding = (reading: Reading, line: Line): Reading => ({ ...reading, lines: [...reading.lines, line] });

/** Adds the name of the ciphertext's key and, if the user has turned that on, its plaintext. */
async function withKnownKey(session: Session, inquiry: Inquiry, ciphertext: string): Promise<Reading> {
  const { document, token, reading } = inquiry;
  const recognised = recognise(ciphertext);
  const { format, envelope } = (recognised.ok ? recognised.value[0] : undefined) ?? {};
  const showsPlaintext = (await session.settingsFor(document.uri))['hover.showPlaintext'];
  if (!envelope || (envelope.keyId === undefined && !showsPlaintext)) return reading;
  const source = format === jasypt ? await withRelatives(session, document) : undefined;
  const place = source && { document: source, spans: [token] };
  const { keys } = await loadQuietly(await keySources(session, document.uri, place));

  if (!showsPlaintext) {
    const key = keys.find((candidate) => isNamedBy(candidate, envelope.keyId));
    return adding(reading, key ? ['Key: ', { code: quote(key.name) }] : ['None of your keys has this id.']);
  }
  const opened =
    envelope.derivesKey && keys.length > 0
      ? openInBackground(session, { ciphertext, keys, source, offset: token.start })
      : decryptText(ciphertext, keys);
  if (!opened?.ok)
    return adding(reading, [opened?.error.message ?? 'Deriving the key. Hover again for the plaintext.']);
  const { text, keyName = '', certain } = opened.value;
  const line = [
    'Key: ',
    { code: quote(keyName) },
    certain ? '' : ' (the text is too short to prove it right)',
  ];
  return adding(withPlaintext(reading, ciphertext, toUtf8(text), currentClock()), line);
}

export async function withKey(session: Session, inquiry: Inquiry): Promise<Deepened> {
  const { document, token, reading, namedKey, triesKnownKeys } = inquiry;
  const ciphertext = slice(document.text, token);
  const key = await namedKey?.({ readsKeyFiles: true });
  if (!key)
    return ok({ reading: triesKnownKeys ? await withKnownKey(session, inquiry, ciphertext) : reading });
  const opened = key.ok ? decrypt(ciphertext, [key.value]) : key;
  if (!opened.ok) return opened;
  return ok({
    reading: withPlaintext(reading, ciphertext, opened.value.plaintext, currentClock()),
    warning: opened.value.certain ? undefined : 'nothing proves that the key is right. Check the result.',
  });
}
