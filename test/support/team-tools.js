// The real sops and dotenvx, with no keys but those that a test gives them.
import { join } from 'node:path';
import { cachedPackage, cachedProgram } from '../../scripts/cached-packages.js';
import { run } from './cli.js';
import { vectors } from './values.js';

export const SOPS_RELEASES = ['3.13.1', '3.12.2'];

export const folderOfSops = (release = SOPS_RELEASES[0]) => cachedProgram('go-sops', release);

export const alone = (cwd) => ({ HOME: cwd, XDG_CONFIG_HOME: '', SOPS_DISABLE_VERSION_CHECK: '1' });

export const sops = (args, { cwd, env, release, input }) =>
  run(join(folderOfSops(release), 'sops'), Array.isArray(args) ? args : args.split(' '), {
    cwd,
    input,
    env: { ...alone(cwd), SOPS_AGE_KEY: vectors('team-secrets').ageIdentity, ...env },
  });

const OFFLINE = Object.fromEntries(
  ['ARMOR', 'NATIVE', '1PASSWORD', 'BITWARDEN'].map((name) => [`DOTENVX_NO_${name}`, 'true']),
);

export const dotenvx = (args, { cwd }) =>
  run(
    process.execPath,
    [join(cachedPackage('@dotenvx/dotenvx', '2.38.2'), 'src', 'cli', 'dotenvx.js'), ...args],
    { cwd, env: { HOME: cwd, CI: '1', ...OFFLINE } },
  );
