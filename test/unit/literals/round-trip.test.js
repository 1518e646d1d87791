import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { syntaxOf } from '../../../shared/literals/recognise-syntax.ts';
import { SYNTAXES } from '../../../shared/literals/syntaxes.ts';
import { awkwardValue, parsed, STYLES, SURROUNDINGS, withValue } from '../../support/literals.js';
import { holds, valueOf, vectors } from '../../support/values.js';

const CIPHERTEXTS = vectors('ciphertexts')
  .slice(0, 8)
  .map(({ ciphertext }) => ciphertext.trimEnd());

/** Readers that are not ours. test/interop has the other languages' own. */
const DATA_OF = {
  'a.json': (text) => JSON.parse(text.replace("// it's", '')).k,
  'a.yaml': (text) => parseYaml(text, { version: '1.1' }).m.k,
  'a.js': (text) => new Function(`${text}return k`)(),
};

/** Values that the language has no way to write. */
const CANNOT_HOLD = {
  '.env': /[\x1b\u202e]/, // eslint-disable-line no-control-regex
  'a.ini': /[\x1b\u202e\r\n]|'.*\\("|$)|\\".*'/, // eslint-disable-line no-control-regex
  'a.xml': /\x1b/, // eslint-disable-line no-control-regex
  'a.html': /\x1b/, // eslint-disable-line no-control-regex
  'a.ps1': /[\x1b\u202e]/, // eslint-disable-line no-control-regex
  Dockerfile: /[\x1b\u202e\r\n]/, // eslint-disable-line no-control-regex
};

async function withCursorOn(text, fileName, index) {
  const { body } = (await parsed(text, fileName)).literals[index];
  return `${text.slice(0, body.start)}‸${text.slice(body.start)}`;
}

const valuesIn = async (text, fileName) =>
  (await parsed(text, fileName)).literals.map(({ value }) => value.value);

describe.each(Object.keys(STYLES))('%s', (fileName) => {
  test.each(['\n', '\r\n'])(
    'keeps its data and all other bytes through encrypt and decrypt, with %j',
    async (eol) => {
      const property = fc.asyncProperty(
        fc.constantFrom(...STYLES[fileName]),
        awkwardValue,
        fc.constantFrom(...CIPHERTEXTS),
        async (style, value, ciphertext) => {
          const [before, after] = SURROUNDINGS[fileName]('\0').replaceAll('\n', eol).split('\0');
          const fixture = before + style.replaceAll('\n', eol) + after;
          const start = await parsed(fixture.replace('‸', ''), fileName);
          const index = start.literals.findLastIndex((literal) => literal.start <= fixture.indexOf('‸'));

          const original = await withValue(fixture, fileName, value);
          if (!original.ok && CANNOT_HOLD[fileName]?.test(value)) return;
          if (CANNOT_HOLD[fileName]?.test(ciphertext)) return;
          const encrypted = valueOf(
            await withValue(await withCursorOn(valueOf(original), fileName, index), fileName, ciphertext),
          );
          const decrypted = valueOf(
            await withValue(await withCursorOn(encrypted, fileName, index), fileName, value),
          );

          expect(await valuesIn(decrypted, fileName)).toEqual(
            (await valuesIn(start.text, fileName)).with(index, value),
          );
          if (DATA_OF[fileName]) expect(DATA_OF[fileName](decrypted)).toBe(value);
          for (const text of [encrypted, decrypted]) {
            expect([text.slice(0, before.length), text.slice(-after.length)]).toEqual([before, after]);
            expect(text.replaceAll(eol, '')).not.toMatch(/[\r\n]/);
          }
        },
      );
      await holds(property, 150);
    },
  );
});

test('every syntax is in the property', () => {
  const covered = Object.keys(STYLES).map(
    (fileName) => syntaxOf({ fileName, languageId: '', text: SURROUNDINGS[fileName]('') }).name,
  );
  expect(SYNTAXES.map(({ name }) => name).filter((name) => !covered.includes(name))).toEqual(['TSX']);
});
