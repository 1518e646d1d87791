import { jasypt } from '../../shared/ciphers/formats/jasypt.ts';
import { parseKey } from '../../shared/ciphers/parts/key.ts';
import type { JasyptPassword } from '../../shared/tools/jasypt-settings.ts';
import { type KeySource, loadKey, originOf } from './key-source.ts';

const PROPERTY = 'jasypt.encryptor.password';

/** The passwords that a Spring application would find, in its order. */
export function jasyptKeys({ variable, text }: JasyptPassword): KeySource[] {
  const variables = new Set([
    'JASYPT_ENCRYPTOR_PASSWORD',
    ...(variable ? [variable, variable.toUpperCase()] : []),
  ]);
  const sources = [...variables]
    .filter((env) => process.env[env])
    .map((env): KeySource => ({
      name: env,
      origin: originOf({ env }),
      onlyFor: jasypt.id,
      load: () => loadKey(env, { env }, '.'),
    }));
  if (!text) return sources;
  const inFile: KeySource = {
    name: PROPERTY,
    origin: "the application's configuration",
    onlyFor: jasypt.id,
    // Where the application really runs, the variable is likely set.
    ...(variable !== undefined && { standing: 'guess' }),
    load: () => Promise.resolve(parseKey(PROPERTY, text)),
  };
  return [...sources, inFile];
}
