import { chmod, mkdir, rm, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { writeDeclarations } from './scripts/declarations.js';
import { writeExtensionPage } from './scripts/extension-page.js';
import { writeNotices } from './scripts/notices.js';
import { buildInParts } from './scripts/parts.js';
import { watForEsbuild } from './scripts/wat.js';

/** Each gets a file of its own, which is not even read until it is used. */
const LARGE_PACKAGES = [
  '@babel/parser',
  '@noble/curves/ed25519.js',
  '@noble/curves/secp256k1.js',
  '@noble/hashes/argon2.js',
  '@noble/hashes/sha2.js',
  '@noble/hashes/sha3.js',
  'age-encryption',
  'bcrypt-pbkdf',
  'diff',
  'entities/decode',
  'hash-wasm',
  'htmlparser2',
  'jose/jws/compact/verify',
  'jsonc-parser',
  'parse5',
  're2js',
  'shamir-secret-sharing',
  'toml-eslint-parser',
  'vscode-jsonrpc/node',
  'yaml',
];

/** It is used with no `await`, which only the command line's parts can put off. The library has it built in. */
const AES = '@noble/ciphers/aes.js';
const PACKAGES = [...LARGE_PACKAGES, AES];

const fileOf = (name) => name.replace(/^@|\.js$/g, '').replaceAll('/', '-');

const apart = (packages) => ({
  name: 'packages-apart',
  setup({ onResolve }) {
    onResolve({ filter: new RegExp(`^(?:${packages.join('|')})$`) }, ({ path }) => ({
      path: `./packages/${fileOf(path)}.js`,
      external: true,
    }));
  },
});

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Node starts CommonJS sooner than ES modules, as long as nothing loads the module loader.
  format: 'cjs',
  supported: { 'dynamic-import': false },
  // The `main` of some packages is UMD, whose requires cannot be bundled.
  mainFields: ['module', 'main'],
  minify: true,
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
};

/** A bug report names the function, so names are kept. */
const own = (packages) => ({
  ...common,
  plugins: [apart(packages), watForEsbuild],
  minify: false,
  minifyWhitespace: true,
  minifySyntax: true,
});

await rm('dist', { recursive: true, force: true });
await mkdir('dist');
const builds = await Promise.all([
  buildInParts({ ...own(PACKAGES), entryPoints: { cli: 'server/cli/main.ts' } }, 'dist'),
  build({ ...own(LARGE_PACKAGES), entryPoints: { index: 'shared/index.ts' }, outdir: 'dist' }),
  build({
    ...common,
    entryPoints: Object.fromEntries(PACKAGES.map((name) => [fileOf(name), name])),
    outdir: 'dist/packages',
  }),
  build({
    ...common,
    entryPoints: ['client/extension.ts'],
    outfile: 'dist/extension.cjs',
    external: ['vscode'],
  }),
  build({
    ...common,
    platform: 'browser',
    target: 'chrome122',
    format: 'iife',
    entryPoints: ['secret', 'decrypted'].flatMap((page) => [
      `client/webview/${page}.ts`,
      `client/webview/${page}.css`,
    ]),
    outdir: 'dist/webview',
  }),
]);
await writeDeclarations(['index.ts', 'base/result.ts'], 'shared', 'dist');
await writeFile('dist/package.json', '{ "type": "commonjs" }\n');
await chmod('dist/cli.js', 0o755);
await writeExtensionPage('dist/README.md');
await writeNotices(
  builds.flatMap(({ metafile }) => Object.keys(metafile.inputs)),
  'dist/NOTICES.txt',
);
