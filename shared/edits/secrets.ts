import { all, fail, ok, type Result } from '../base/result.ts';
import { recognise } from '../ciphers/decrypt.ts';
import { ciphertextsIn, type FoundCiphertext, isBlock, isEncrypted } from '../ciphers/find.ts';
import type { Envelope, Origin } from '../ciphers/parts/format.ts';
import { indexAround } from '../literals/parsed-document.ts';
import { trimmed } from '../literals/parts/literal.ts';
import { distinct, onLine, sourceTarget, type Target, targetAt } from '../literals/targets.ts';
import { isEmpty, sameSpan, slice, type Span, touches } from '../text/span.ts';
import type { KnownDocument } from '../tools/tools.ts';

/** A ciphertext or time hash in a document. Its span is the place for its plaintext. */
export interface Secret extends Span {
  readonly ciphertext: string;
  readonly target: Target;
  readonly origin: Origin | undefined;
}

const NONE_HERE = fail('not-found', 'There is no ciphertext or time hash at the cursor.');

const secretOf = (target: Target, ciphertext: string, origin?: Origin): Secret => ({
  start: target.start,
  end: target.end,
  ciphertext,
  target,
  origin,
});

function markedEnvelope(document: KnownDocument, offset: number, text: string): Envelope | undefined {
  const recognised = recognise(text, undefined, document.formatsAt(offset));
  const [first] = recognised.ok ? recognised.value : [];
  return first?.format.pattern ? first.envelope : undefined;
}

/** A string that is nothing but a marked ciphertext. Its value counts, since the source may have escapes such as `\/`. */
function wholeString(document: KnownDocument, span: Span): Secret | undefined {
  const index = indexAround(document, span);
  const literal = document.literals[index];
  if (!literal?.value.ok) return undefined;
  const { value } = literal.value;
  const ciphertext = literal.isBlock || isBlock(value) ? value.trim() : value;
  const envelope =
    ciphertext === ciphertext.trim() ? markedEnvelope(document, span.start, ciphertext) : undefined;
  if (!envelope || envelope.origin === 'source') return undefined;
  return secretOf({ ...literal.body, kind: 'string', value, literal: index }, ciphertext, envelope.origin);
}

/** `content` is the document without the white space at its ends. */
function secretFor(document: KnownDocument, content: Span, token: FoundCiphertext): Secret {
  const { text } = document;
  const source = slice(text, token);
  if (sameSpan(token, content)) {
    // The last line break of an encrypted file belongs to its ciphertext.
    return secretOf(
      sourceTarget(text, isBlock(source) ? { start: 0, end: text.length } : token),
      source,
      'source',
    );
  }
  const origin = token.envelope.ok ? token.envelope.value.origin : undefined;
  if (origin === 'source') return secretOf(sourceTarget(text, token), source, origin);
  const target = targetAt(document, token);
  if (!target.ok) throw new Error('A selection had no target.');
  return wholeString(document, token) ?? secretOf(target.value, target.value.value, origin);
}

const contentOf = ({ text }: KnownDocument): Span => trimmed(text, { start: 0, end: text.length });

/** Bare AES has no mark, so only the user can point it out. */
function pointedOut(document: KnownDocument, span: Span, formatId: string | undefined): Result<Secret> {
  const target = targetAt(document, isEmpty(span) ? span : trimmed(document.text, span));
  if (!target.ok) return NONE_HERE;
  const recognised = recognise(target.value.value, formatId, document.formatsAt(span.start));
  if (recognised.ok) return ok(secretOf(target.value, target.value.value));
  return recognised.error.code === 'not-found' && isEmpty(span) ? NONE_HERE : recognised;
}

/** The ciphertext at each cursor, and all of those that each selection touches. */
export function secretsAt(
  document: KnownDocument,
  spans: readonly Span[],
  formatId?: string,
): Result<Secret[]> {
  const tokens = ciphertextsIn(document.text, undefined, document.formatsAt(0));
  const content = contentOf(document);
  const found = all(
    spans.map((span): Result<Secret[]> => {
      const touched = tokens.filter((token) => touches(token, span));
      if (touched.length > 0) return ok(touched.map((token) => secretFor(document, content, token)));
      const whole = wholeString(document, span);
      const secret = whole ? ok(whole) : pointedOut(document, span, formatId);
      return onLine(document.text, span, spans.length, secret.ok ? ok([secret.value]) : secret);
    }),
  );
  return found.ok ? distinct(found.value.flat()) : found;
}

/** With no lines after it, it is in a comment or in prose. */
const ONLY_A_HEADER = /^\$ANSIBLE_VAULT;[^\s\\]*$/;

/** Every marked ciphertext. A plain time hash is none. */
export function allSecrets(document: KnownDocument): Result<Secret[]> {
  const content = contentOf(document);
  const tokens = ciphertextsIn(document.text, undefined, document.formatsAt(0)).filter(
    (token) => isEncrypted(token) && !ONLY_A_HEADER.test(slice(document.text, token)),
  );
  return distinct(tokens.map((token) => secretFor(document, content, token)));
}
