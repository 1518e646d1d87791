import { plural } from '../base/quantities.ts';
import { fail, ok, type Result } from '../base/result.ts';
import { decryptAny, openedAsText, recognise } from '../ciphers/decrypt.ts';
import { ciphertextsIn, isEncrypted } from '../ciphers/find.ts';
import { age } from '../ciphers/formats/age.ts';
import { onLine } from '../literals/targets.ts';
import { toUtf8, view } from '../text/bytes.ts';
import { contains } from '../text/span.ts';
import { type KnownDocument, readDocument } from '../tools/tools.ts';
import { type DescribedEdit, joinWarnings, type Question } from './edit.ts';
import type { EncryptRequest } from './encrypt.ts';
import { NOT_UNICODE } from './hashed-text.ts';
import { neighboursIn, precedentAmong, sample } from './neighbours.ts';
import { passedOver } from './passed-over.ts';
import { type Encryption, placeCiphertexts } from './place-ciphertexts.ts';
import { askAboutKey, describeSealings, type SealingChoice, sealingFor } from './sealing.ts';
import { allSecrets, type Secret, secretsAt } from './secrets.ts';

export interface ReencryptRequest extends EncryptRequest {
  /** Every ciphertext in the document, whatever the spans. */
  readonly all?: boolean | undefined;
  /** The new plaintext, where the secret was edited. */
  readonly value?: string;
}

const UNPROVEN = fail(
  'unsafe',
  'Nothing shows that the key is right, and encrypting a wrong result would lose the value. Peek at it, then decrypt and encrypt it.',
);

async function encryptionFor(
  document: KnownDocument,
  { ciphertext, target }: Secret,
  choice: SealingChoice,
  value: string | undefined,
): Promise<Result<Encryption & { readonly oldKeyName: string | undefined }>> {
  const formats = document.formatsAt(target.start);
  const opened = await decryptAny(ciphertext, choice.keys, undefined, formats);
  if (!opened.ok) return opened;
  if (!opened.value.certain && value === undefined) {
    // Now and then a wrong key gives valid padding. That is still a wrong key, and the right one is asked for.
    const text = openedAsText(opened.value);
    return text.ok ? UNPROVEN : text;
  }
  const sealing = sealingFor({ ...choice, precedent: opened.value }, formats);
  if (!sealing.ok) return sealing;
  const recognised = recognise(ciphertext, opened.value.format, formats);
  const { origin, timestamp = choice.timestamp } =
    (recognised.ok ? recognised.value[0]?.envelope : undefined) ?? {};
  return ok({
    target,
    plaintext: value === undefined ? opened.value.plaintext : toUtf8(value),
    // An edited value has never stood in the document.
    sealing: {
      ...sealing.value,
      origin: value === undefined || origin === 'source' ? origin : undefined,
      timestamp,
    },
    oldKeyName: opened.value.keyName,
  });
}

/** Where some values move to a key that opens none of those that stay. */
async function doubtAbout(
  document: KnownDocument,
  moved: readonly Encryption[],
): Promise<Question | undefined> {
  const [first] = moved;
  if (!first) return undefined;
  const { format, key } = first.sealing;
  const staying = neighboursIn(
    document,
    [],
  )(first.target).others.filter(({ offset }) =>
    moved.every(({ target }) => !contains(target, { start: offset, end: offset })),
  );
  const neighbours = sample(staying, format.id);
  return neighbours.length === 0 || (await precedentAmong(document, neighbours, [key])).ok
    ? undefined
    : askAboutKey(key.name, 'Re-encrypt Anyway');
}

const holdsCiphertexts = ({ plaintext }: Encryption): boolean =>
  ciphertextsIn(view(plaintext).toString('latin1')).some(isEncrypted);
const INNER =
  'There are further ciphertexts inside, which keep their old key. Decrypt the outer one to reach them.';

/** What is encrypted to other people's keys is not for a change of the shared key to touch, unless age is asked for. */
function everyMovable(document: KnownDocument, { format }: SealingChoice): Result<Secret[]> {
  const secrets = allSecrets(document);
  if (!secrets.ok || format === age.id || document.surroundings?.recipients?.isNamed) return secrets;
  return ok(secrets.value.filter(({ ciphertext }) => !age.parse(ciphertext)));
}

/** Whatever the choice leaves open stays as each ciphertext has it. One failure refuses the whole edit. */
export async function reencrypt({
  source,
  spans,
  all,
  choice,
  value,
}: ReencryptRequest): Promise<Result<DescribedEdit>> {
  if (value?.isWellFormed() === false) return NOT_UNICODE;
  const document = await readDocument(source);
  const secrets = all ? everyMovable(document, choice) : secretsAt(document, spans);
  if (!secrets.ok) return secrets;
  const leftOut = all ? passedOver(source.text, secrets.value, choice.keys) : undefined;
  if (secrets.value.length === 0)
    return fail(
      'not-found',
      leftOut ? `Nothing was re-encrypted. ${leftOut}` : 'There is no ciphertext in this document.',
    );
  const encryptions = [];
  for (const secret of secrets.value) {
    const encryption = onLine(
      source.text,
      secret,
      secrets.value.length,
      await encryptionFor(document, secret, choice, value),
    );
    if (!encryption.ok) return encryption;
    encryptions.push(encryption.value);
  }
  const edit = await placeCiphertexts(document, encryptions);
  if (!edit.ok) return edit;
  return ok({
    replacements: edit.value.replacements,
    summary: `${plural(encryptions.length, 'value')} ${describeSealings(encryptions)}`,
    warning: joinWarnings([
      edit.value.warning,
      leftOut,
      value === undefined && encryptions.some(holdsCiphertexts) && INNER,
    ]),
    question: all
      ? undefined
      : await doubtAbout(
          document,
          encryptions.filter(({ sealing, oldKeyName }) => sealing.key.name !== oldKeyName),
        ),
  });
}
