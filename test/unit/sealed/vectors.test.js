import { describe, expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { getVariables } from '../../../shared/sealed/values.ts';
import { decryptedFile } from '../../../shared/sealed/views.ts';
import { accessTo, changedLines, edited, fileOf, identitiesOf, TEAM } from '../../support/team.js';
import { valueOf } from '../../support/values.js';

const made = (tool) => TEAM.cases.filter(({ name }) => name.startsWith(tool));
const access = (vector) => accessTo(fileOf(vector.fileName, vector.encrypted), identitiesOf(vector));
const decrypted = async (vector) => Buffer.from(valueOf(await decryptedFile(await access(vector))));

/** We keep a file's layout where sops writes its own, so both are read as data. */
const DATA = {
  yaml: (text) => [
    parseAllDocuments(text, { intAsBigInt: true }).map((each) => each.toJS({ mapAsMap: true })),
    text
      .match(/#.*/g)
      ?.map((each) => each.trim())
      .sort(),
  ],
  json: JSON.parse,
  ini: (text) =>
    text
      .split('\n')
      .map((line) => line.replace(/ *= */, '='))
      .filter(Boolean),
};

describe.each(made('sops').filter(({ exitCode }) => !exitCode))('$name', (vector) => {
  test('decrypts to what sops prints', async () => {
    const bytes = await decrypted(vector);
    if (vector.plainBase64) return expect(bytes.toString('base64')).toBe(vector.plainBase64);
    const read = DATA[vector.fileName.split('.').at(-1)] ?? String;
    // sops prints some floats as integers, and YAML 1.2 then reads them as such.
    const asNumbers = (text) => text.replace(/1000000000000000000000\.0/, '1e+21');
    expect(read(asNumbers(bytes.toString()))).toEqual(read(vector.plain));
  });

  test.skipIf(vector.plainBase64)('keeps every token through an edit elsewhere', async () => {
    const { text } = valueOf(
      await edited(
        fileOf(vector.fileName, vector.encrypted),
        (plain) => (vector.name.includes('binary') ? `${plain}A=1\n` : `\n${plain}`),
        { identities: identitiesOf(vector) },
      ),
    );
    const changed = changedLines(vector.encrypted, text).filter(
      (line) => !/^\W*(?:sops_)?(?:mac|lastmodified)\b|^$/.test(line),
    );
    expect(changed).toHaveLength(Number(vector.name.includes('binary')));
  });
});

test.each(made('sops').filter(({ exitCode }) => exitCode))('$name is refused', async (vector) => {
  expect((await decryptedFile(await access(vector))).error.code).toBe('mismatch');
});

test.each(made('dotenvx'))('$name has the values that dotenvx reads, unexpanded', async (vector) => {
  const values = Object.fromEntries(
    Array.from(valueOf(await getVariables(await access(vector))), ([name, { bytes }]) => [
      name,
      Buffer.from(bytes).toString(),
    ]),
  );
  const unexpanded = vector.name === 'dotenvx-expansion' ? { B: '${A}-two', P: 'pa$sword', E: '\\$A' } : {};
  expect(values).toEqual({ ...vector.values, ...unexpanded });
  const { text } = valueOf(
    await edited(fileOf(vector.fileName, vector.encrypted), (plain) => `\n${plain}`, {
      identities: identitiesOf(vector),
    }),
  );
  expect(text).toBe(`\n${vector.encrypted}`);
});

test.each(made('age'))('$name decrypts', async (vector) =>
  expect((await decrypted(vector)).toString()).toBe(vector.plain),
);
