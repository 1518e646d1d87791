import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { KeyStore } from '../../client/services/key-store.ts';

const stored = JSON.parse(readFileSync(new URL('../fixtures/stored-by-0.1.0.json', import.meta.url), 'utf8'));

function storeWith(text) {
  const entries = new Map([['keys', text]]);
  const secrets = {
    get: async (name) => entries.get(name),
    store: async (name, value) => entries.set(name, value),
  };
  const state = new Map();
  const globalState = {
    get: (name) => state.get(name),
    update: async (name, value) => state.set(name, value),
  };
  return { entries, keys: new KeyStore({ secrets, globalState }) };
}

test('the keys that version 0.1.0 stored are read', async () => {
  expect((await storeWith(stored.secretStorage).keys.read()).value).toEqual([
    { name: 'default', secret: stored.keys.generated },
    { name: 'phrase', secret: stored.keys.passphrase },
  ]);
});

test.each([stored.secretStorage, '{"version":2,"keys":[]}', 'damaged'])(
  'adding "default" does not overwrite %s',
  async (text) => {
    const { entries, keys } = storeWith(text);
    expect((await keys.add({ name: 'default', secret: 'new' })).ok).toBe(false);
    expect(entries.get('keys')).toBe(text);
  },
);

test('keys that vanish are known as lost until they are back or forgotten', async () => {
  const { entries, keys } = storeWith(stored.secretStorage);
  expect(await keys.lost()).toEqual([]);
  entries.clear();
  expect(await keys.lost()).toEqual(['default', 'phrase']);
  await keys.add({ name: 'phrase', secret: 'from the backup' });
  expect(await keys.lost()).toEqual(['default']);
  await keys.remove('default');
  expect(await keys.lost()).toEqual([]);
});
