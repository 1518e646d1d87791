// Large packages that only tests and `npm start` need. They live in .cache/, and are no dependencies of the product.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..');

export function npmInstall(cwd, ...args) {
  const options = { cwd, stdio: ['ignore', 'ignore', 'inherit'], shell: process.platform === 'win32' };
  execFileSync(
    'npm',
    ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error', ...args],
    options,
  );
}

/** The folder of a package, which is fetched and then given to `prepare` only once. It may be for another system. */
export function cachedPackage(name, version, prepare = () => undefined) {
  const cache = join(ROOT, '.cache', `${name}-${version}`);
  const [folder, done] = [join(cache, 'node_modules', name), join(cache, 'complete')];
  if (existsSync(done)) return folder;
  console.log(`Fetching ${name} ${version} into .cache/. This happens once.`);
  rmSync(cache, { recursive: true, force: true });
  mkdirSync(cache, { recursive: true });
  // Or Node would take the "type" of this project's package.json.
  writeFileSync(join(cache, 'package.json'), '{ "private": true }');
  npmInstall(cache, '--force', `${name}@${version}`);
  prepare(folder);
  writeFileSync(done, '');
  return folder;
}

/** The folder with a program's conda-forge build in it, which is fetched only once. */
export function cachedProgram(name, version) {
  const prefix = join(ROOT, '.cache', `${name}-${version}`);
  if (!existsSync(join(prefix, 'bin'))) {
    console.log(`Fetching ${name} ${version} into .cache/, with micromamba. This happens once.`);
    execFileSync(
      'micromamba',
      ['create', '--yes', '--quiet', '--prefix', prefix, '--channel', 'conda-forge', `${name}=${version}`],
      { stdio: ['ignore', 'ignore', 'inherit'] },
    );
  }
  return join(prefix, 'bin');
}
