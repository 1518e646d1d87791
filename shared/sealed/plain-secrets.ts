// The values that look secret and stand in the clear.
import { ok, type Result } from '../base/result.ts';
import { ciphertextsIn } from '../ciphers/find.ts';
import { valueAt } from '../edits/values.ts';
import { isOnSecretValue } from '../literals/secret-name.ts';
import type { SourceText } from '../literals/source-text.ts';
import { lineAround } from '../text/span.ts';
import { readDocument } from '../tools/tools.ts';
import { credentialReader } from '../tokens/readers/credential.ts';

export interface PlainSecret {
  /** Where a cursor would mean it. */
  readonly offset: number;
  readonly name: string;
  /** Why it is listed. Never its text. */
  readonly reason: string;
}

const FOREIGN_TOKEN = /^(?:ENC\[|encrypted:)/;

function reasonInValue(value: string): string | undefined {
  if (/-----BEGIN [A-Z ]*PRIVATE KEY|AGE-SECRET-KEY-/.test(value)) return 'a private key';
  if (/:\/\/[^\s/:@]{0,200}:[^\s/@]{1,200}@/.test(value)) return 'a URL with a password';
  return value.search(credentialReader.pattern) === -1 ? undefined : 'a credential, by its prefix';
}

export async function plainSecretsIn({ source }: { source: SourceText }): Promise<Result<PlainSecret[]>> {
  const document = await readDocument(source);
  if (document.problem) return document.problem;
  const { text } = document;
  return ok(
    document.literals.flatMap(({ start, body, name, isBlock }) => {
      const value = valueAt(document, { start: body.end, end: body.end }, document.ownFormat ?? '');
      if (!value.ok) return [];
      const { plaintext, target } = value.value;
      if (plaintext === '' || FOREIGN_TOKEN.test(plaintext) || ciphertextsIn(plaintext).length > 0) return [];
      const isNamed =
        isOnSecretValue(text, target.start, document.syntax?.hasBareValues ?? false) ||
        (isBlock && isOnSecretValue(`${name ?? ''}=x`, (name?.length ?? 0) + 1, true));
      const reason = reasonInValue(plaintext) ?? (isNamed ? 'named like a secret' : undefined);
      const lead = text.slice(lineAround(text, start, 200).start, isBlock ? start : target.start);
      return reason
        ? { offset: body.end, reason, name: name ?? /[\w.-]+(?=\W*$)/.exec(lead)?.[0] ?? '' }
        : [];
    }),
  );
}
