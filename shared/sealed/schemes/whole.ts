// A file that is one ciphertext: a vault, an age file, a JWE.
import { fail, ok, type Result } from '../../base/result.ts';
import { decryptAny, openedAsText } from '../../ciphers/decrypt.ts';
import { encryptAny } from '../../ciphers/encrypt.ts';
import { ciphertextsIn, isEncrypted } from '../../ciphers/find.ts';
import { UNPROVEN } from '../../edits/decrypt.ts';
import { type Precedent, sealingFor } from '../../edits/sealing.ts';
import { lineEndingOf } from '../../literals/parsed-document.ts';
import { trimmed } from '../../literals/parts/literal.ts';
import { syntaxOf } from '../../literals/recognise-syntax.ts';
import type { SourceText } from '../../literals/source-text.ts';
import { toUtf8 } from '../../text/bytes.ts';
import { applyReplacements, sameSpan, slice, type Span } from '../../text/span.ts';
import { formatsFor } from '../../tools/tools.ts';
import { innerFile } from '../parts/kind.ts';
import { markWhole } from '../parts/syntax-check.ts';
import { randomKey, type Scheme } from '../parts/view.ts';

const contentOf = ({ text }: SourceText): Span => trimmed(text, { start: 0, end: text.length });

export function isOneCiphertext(file: SourceText): boolean {
  const [first] = ciphertextsIn(file.text);
  return first !== undefined && isEncrypted(first) && sameSpan(first, contentOf(file));
}

export const whole: Scheme<Precedent> = {
  async open(file, { keys }) {
    const opened = await decryptAny(slice(file.text, contentOf(file)), keys);
    if (!opened.ok) return opened;
    const asText = openedAsText(opened.value);
    if (!asText.ok && asText.error.code === 'wrong-key') return asText;
    const { plaintext, fileKey, certain, ...state } = opened.value;
    const text = asText.ok ? asText.value.text : '';
    const isVault = state.format === 'ansible-vault';
    const inner = innerFile(
      { ...file, surroundings: { ...file.surroundings, ...(isVault && { isInAnsibleProject: true }) } },
      text,
    );
    return ok({
      scheme: 'whole',
      file,
      text,
      bytes: asText.ok ? undefined : plaintext,
      isWhole: true,
      languageId: syntaxOf(inner)?.languages[0] ?? '',
      draftKey: fileKey ? randomKey('draft', fileKey) : keys.find(({ name }) => name === state.keyName),
      warning: certain ? undefined : UNPROVEN,
      state,
    });
  },
  mark: markWhole,
  async save({ file, state: precedent }, { text }, { keys, timestamp }): Promise<Result<{ text: string }>> {
    const own = keys.filter(({ name }) => name === precedent.keyName);
    const sealing =
      own.length > 0
        ? sealingFor({ keys: own, precedent, timestamp }, formatsFor(file))
        : fail('no-key', 'The key that opened it is gone.');
    const sealed = sealing.ok
      ? await encryptAny(sealing.value.format, toUtf8(text), sealing.value.key, sealing.value)
      : sealing;
    if (!sealed.ok) return sealed;
    return ok({
      text: applyReplacements(file.text, [
        { ...contentOf(file), text: sealed.value.replaceAll('\n', lineEndingOf(file.text)) },
      ]),
    });
  },
};
