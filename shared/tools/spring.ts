// Spring expands ${name} in every value. Jasypt then opens a value only if all of it is one ciphertext.
import { fail, ok } from '../base/result.ts';
import { ansibleVault } from '../ciphers/formats/ansible-vault.ts';
import { jasypt } from '../ciphers/formats/jasypt.ts';
import type { SourceText } from '../literals/source-text.ts';
import { slice } from '../text/span.ts';
import { DOLLAR_PLACEHOLDER, expands, inExpression, refusesVaults } from './any-tool.ts';
import { isBetween, type Site, type Tool } from './tool.ts';

/** With a profile's name, if it has one. */
export const SPRING_CONFIGURATION = /^(?:application|bootstrap)(-[\w.-]+)?\.(?:properties|ya?ml)$/;

/** `${NAME:default}` and nothing else. */
const WITH_DEFAULT = /^(\$\{[\w.-]+:)([^{}]*)\}$/;

export const isForSpring = ({ languageId, fileName, text }: SourceText): boolean =>
  languageId.startsWith('spring-boot') ||
  SPRING_CONFIGURATION.test(fileName) ||
  /^\ufeff?(?:spring|jasypt)[.:]/m.test(text);

export const mentionsJasypt = ({ text, surroundings }: SourceText): boolean =>
  [text, ...(surroundings?.relatives ?? []).map((relative) => relative.text)].some((each) =>
    /^(?![ \t]*#).{0,300}?(?:\bjasypt\b|\bENC\()/im.test(each),
  );

function isWholeValue({ document, target, literal }: Site): boolean {
  if (target.kind !== 'part' || !literal) return true;
  const [, , fallback] = WITH_DEFAULT.exec(slice(document.text, literal.body)) ?? [];
  return target.end === literal.body.end - 1
    ? fallback === slice(document.text, target)
    : target.start === literal.assigned?.start;
}

export const spring: Tool = {
  name: 'Spring',
  syntaxes: ['YAML', '.properties'],
  format: jasypt.id,
  owns: (document) => isForSpring(document) || document.surroundings?.relatives !== undefined,
  wantsFormat: mentionsJasypt,
  aim({ text }, { body }) {
    const [, lead, fallback] = WITH_DEFAULT.exec(slice(text, body)) ?? [];
    return lead && fallback ? { start: body.start + lead.length, end: body.end - 1 } : undefined;
  },
  read({ target: { value }, literal }) {
    if (/^jasypt\.encryptor\./i.test(literal?.name ?? ''))
      return fail(
        'unsafe',
        'Jasypt needs its own settings before it can decrypt anything, so they have to stay as they are.',
      );
    if (/^spring\.(?:profiles|config)\b/.test(literal?.name ?? ''))
      return fail('unsafe', 'Spring reads this to choose its files, before anything is decrypted.');
    if (/^@[\w.-]+@$/.test(value)) return expands('Maven', 'the @name@', 'Encrypt it where it is set.');
    return DOLLAR_PLACEHOLDER.test(value)
      ? expands('Spring', 'the placeholder', 'Encrypt it where it is set.')
      : ok(value);
  },
  writePlaintext: (site, value) =>
    /[{}]/.test(value) && isBetween(site, '${', '}')
      ? inExpression('Spring')
      : ok({
          value,
          warning: DOLLAR_PLACEHOLDER.test(value)
            ? 'Spring will take the ${…} in it for a placeholder.'
            : undefined,
        }),
  writeCiphertext(site, value, format) {
    if (format === jasypt.id && !isWholeValue(site))
      return ok({
        value,
        warning:
          'Jasypt leaves ENC(…) inside a longer value alone. Give the secret a property of its own, and refer to it with ${…}.',
      });
    if (format !== jasypt.id && format !== ansibleVault.id && mentionsJasypt(site.document))
      return ok({
        value,
        warning:
          'Jasypt opens only its own format, so the application will get this ciphertext as the value.',
      });
    return refusesVaults('Spring cannot load a file with a vault in it', format, value);
  },
};
