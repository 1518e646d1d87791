import { fail, ok, type Result } from '../base/result.ts';
import { plaintextAsText } from '../ciphers/decrypt.ts';
import { encryptAny } from '../ciphers/encrypt.ts';
import { isBlock } from '../ciphers/find.ts';
import { ansibleVault, isVault } from '../ciphers/formats/ansible-vault.ts';
import { jwe } from '../ciphers/formats/jwe.ts';
import { afterEdit, lineEndingOf } from '../literals/parsed-document.ts';
import { isProse } from '../literals/recognise-syntax.ts';
import { onLine, type Target } from '../literals/targets.ts';
import { type Change, writeValues } from '../literals/write-values.ts';
import { fromUtf8 } from '../text/bytes.ts';
import { unreadableWhenSaved } from '../text/saved-text.ts';
import { applyReplacements } from '../text/span.ts';
import { OPENS_ONLY_VAULTS } from '../tools/ansible.ts';
import { siteOf, type Written } from '../tools/tool.ts';
import type { KnownDocument } from '../tools/tools.ts';
import { type Edit, joinWarnings } from './edit.ts';
import type { Sealing } from './sealing.ts';
import { allSecrets, type Secret } from './secrets.ts';
import { becomesFile, isGuess, isWholeDocument } from './unknown-syntax.ts';

export interface Encryption {
  readonly target: Target;
  readonly plaintext: Uint8Array;
  readonly sealing: Sealing;
}

const RUNS_ON = fail(
  'unsafe',
  'The ciphertext would run into the text next to it. Select the whole word or value.',
);
const NEEDS_LINES = fail(
  'unsafe',
  "This ciphertext has several lines, and Hashlens cannot tell that they would be read as one value here. Set the file's language mode, or choose another format.",
);
const COMES_BACK_QUOTED =
  'This was source text, which only JWE records: once the editor is closed, Decrypt may not give it back as it was.';

/** Lines of their own, in a text that no program reads. */
const isParagraph = (document: KnownDocument, { start, end }: Target): boolean =>
  isProse(document) &&
  /^\n?$/.test(document.text.charAt(start - 1)) &&
  /^[\r\n]?$/.test(document.text.charAt(end));

/** How a ciphertext has to stand at the target, so that the file's reader finds it there. */
export function writtenAt(
  document: KnownDocument,
  target: Target,
  ciphertext: string,
  format: string,
): Result<Written> {
  const { text } = document;
  const eol = lineEndingOf(text);
  if (target.kind === 'source' && (isWholeDocument(document, target) || isParagraph(document, target))) {
    const form = document.surroundings?.unicodeForm;
    if (form && becomesFile(document, target, format) && !isBlock(target.value))
      return unreadableWhenSaved(form);
    const endsFile = ciphertext.includes('\n') && target.start === 0 && target.end === text.length;
    const isAnsibles = document.ownFormat === ansibleVault.id || isVault(target.value);
    const warning = isAnsibles && format !== ansibleVault.id ? OPENS_ONLY_VAULTS : undefined;
    return ok({ value: (endsFile ? `${ciphertext}\n` : ciphertext).replaceAll('\n', eol), warning });
  }
  const site = siteOf(document, target);
  const written = document.toolFor(format).writeCiphertext(site, ciphertext, format);
  if (!written.ok) return written;
  // A block that is there already shows that one can be.
  if (ciphertext.includes('\n') && (target.kind === 'source' || !document.exact))
    return isBlock(target.value) && !/^\s/m.test(target.value)
      ? ok({ value: ciphertext.replaceAll('\n', eol) })
      : NEEDS_LINES;
  const endsInBreak = target.kind === 'string' && site.literal?.endsInBreak;
  return endsInBreak
    ? ok({ ...written.value, value: `${written.value.value}\n`.replaceAll('\n', eol) })
    : written;
}

async function changeFor(
  document: KnownDocument,
  { target, plaintext, sealing }: Encryption,
): Promise<Result<Change & Written>> {
  const { id, name, authenticated, pattern } = sealing.format;
  if (!pattern && /[\w-]/.test(document.text.charAt(target.start - 1) + document.text.charAt(target.end)))
    return RUNS_ON;
  if (fromUtf8(plaintext) !== undefined && plaintextAsText(plaintext, authenticated) === undefined) {
    return fail(
      'not-text',
      `The value has a control character, so Decrypt would not take it back from ${name} as text. "hashlens encrypt" takes any bytes.`,
    );
  }
  const sealed = await encryptAny(sealing.format, plaintext, sealing.key, sealing);
  const written = sealed.ok ? writtenAt(document, target, sealed.value, id) : sealed;
  return written.ok ? ok({ ...written.value, target, verbatim: target.kind === 'source' }) : written;
}

const compact = (ciphertext: string): string => ciphertext.replace(/\s/g, '');

/** Where Decrypt will find each new ciphertext, if it has a mark to be found by. */
function findAgain(after: KnownDocument, changes: readonly Change[]): (Secret | undefined)[] {
  const secrets = allSecrets(after);
  const found = new Map(
    (secrets.ok ? secrets.value : []).map((secret) => [compact(secret.ciphertext), secret]),
  );
  return changes.map(({ value }) => found.get(compact(value)));
}

/** Whether Decrypt would give back exactly the source text that was selected. */
async function restoresSource(
  after: KnownDocument,
  secret: Secret,
  { sealing, plaintext }: Encryption,
): Promise<boolean> {
  const { target } = secret;
  const source = Buffer.from(plaintext).toString();
  const value = after.toolFor(sealing.format.id).writePlaintext(siteOf(after, target), source);
  if (!value.ok || isGuess(after, target, source)) return false;
  const written = await writeValues(after, [{ ...value.value, target }]);
  const expected = applyReplacements(after.text, [{ ...secret, text: source }]);
  return written.ok && applyReplacements(after.text, written.value) === expected;
}

/** Each such check parses the document again. Past this many, JWE just records them all as source text. */
const MOST_SOURCE_CHECKS = 20;

/** Encrypts each plaintext into its place, and checks that Decrypt can undo it from the document alone. */
export async function placeCiphertexts(
  document: KnownDocument,
  encryptions: readonly Encryption[],
): Promise<Result<Edit>> {
  const changes: (Change & Written)[] = [];
  for (const encryption of encryptions) {
    const change = await changeFor(document, encryption);
    if (!change.ok) return onLine<never>(document.text, encryption.target, encryptions.length, change);
    changes.push(change.value);
  }
  const replacements = await writeValues(document, changes);
  if (!replacements.ok) return replacements;

  const after = await afterEdit(document, replacements.value);
  const secrets = findAgain(after, changes);
  const unmarked = new Set<Encryption>();
  let checks = 0;
  for (const [index, encryption] of encryptions.entries()) {
    const { target, sealing } = encryption;
    const secret = secrets[index];
    if (!sealing.format.pattern) continue;
    if (!secret) return onLine<never>(document.text, target, encryptions.length, RUNS_ON);
    if (target.kind !== 'source' || secret.origin === 'source') continue;
    if (++checks > MOST_SOURCE_CHECKS || !(await restoresSource(after, secret, encryption)))
      unmarked.add(encryption);
  }

  const canMark = (encryption: Encryption): boolean =>
    unmarked.has(encryption) && encryption.sealing.format === jwe;
  if (encryptions.some(canMark)) {
    return placeCiphertexts(
      document,
      encryptions.map((each) =>
        canMark(each) ? { ...each, sealing: { ...each.sealing, origin: 'source' } } : each,
      ),
    );
  }
  const isBroken =
    document.exact &&
    (!after.exact || after.isLoose !== document.isLoose) &&
    !encryptions.some(({ target }) => isWholeDocument(document, target));
  const warning = joinWarnings([
    ...changes.map((change) => change.warning),
    unmarked.size > 0 && COMES_BACK_QUOTED,
    isBroken && `Until that is decrypted, the file is not valid ${document.syntax?.name ?? ''}.`,
  ]);
  return ok({ replacements: replacements.value, warning });
}
