import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layers } from './scripts/eslint-layers.js';

/** From the bottom up: a folder imports only from those before it. */
// prettier-ignore
const LAYERS = [
  'shared/base', 'shared/text', 'shared/digests',
  'shared/literals/parts', ['shared/literals/languages', 'shared/literals/yaml'], 'shared/literals',
  'shared/certificates', 'shared/ciphers/parts', 'shared/age', 'shared/ciphers/formats',
  'shared/checksums/parts', 'shared/checksums/forms',
  ['shared/ciphers', 'shared/passwords', 'shared/checksums', 'shared/structures', 'shared/outlines', 'shared/decoding'],
  'shared/tokens/parts', 'shared/tokens/readers', 'shared/tokens', 'shared/tools', 'shared/edits',
  'shared/sops/parts', 'shared/sops/layouts', ['shared/sops', 'shared/dotenvx'],
  'shared/sealed/parts', 'shared/sealed/schemes', 'shared/sealed', 'shared',
  'server/workers', 'server/files', 'server/session', 'server/keys', 'server/project', 'server/secrets/sealed',
  ['server/identify', 'server/hashing', 'server/secrets', 'server/checksums'],
  'server/jobs', 'server/lsp', 'server/cli/parts', 'server/cli/commands', 'server/cli',
  'client/services', 'client/keys', ['client/hashing', 'client/secrets', 'client/checksums', 'client/decrypted'], ['client', 'client/webview'],
];

const forbidImports = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const NETWORK = { regex: '^(node:)?(https?|http2|net|tls|dgram|dns)$', message: 'Hashlens is offline.' };
const EDITOR = { regex: '^vscode$|/client/', message: 'Only client/ knows VS Code.' };

export default defineConfig(
  { ignores: ['dist/', '.cache/', 'examples/', 'test/fixtures/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['client/webview/**', 'test/editor/**', 'scripts/**'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-console': 'error',
      'no-restricted-globals': ['error', { name: 'fetch', message: NETWORK.message }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },

  // The import invariants of docs/architecture.md.
  {
    files: ['**/*.ts'],
    plugins: { hashlens: { rules: { layers } } },
    rules: { 'hashlens/layers': ['error', LAYERS] },
  },
  {
    files: ['shared/**'],
    rules: {
      ...forbidImports(
        { regex: '^vscode|/(client|server)/', message: 'shared/ knows no editor and no protocol.' },
        { regex: '^(node:(?!(buffer|crypto|zlib)$)|fs$|path$|os$)', message: 'shared/ does no I/O.' },
        NETWORK,
      ),
      'no-restricted-globals': ['error', 'fetch', 'process', 'performance'],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            "NewExpression[callee.name='Date'][arguments.length=0], MemberExpression[object.name='Date'][property.name='now']",
          message: 'shared/ reads no clock: take the time as an argument.',
        },
      ],
    },
  },
  // The library is a way in, and gives the rest the time.
  { files: ['shared/index.ts'], rules: { 'no-restricted-syntax': 'off' } },
  {
    files: ['client/**'],
    rules: forbidImports(
      { regex: '/server/|/shared/(?!contract\\.ts$)|crypto$', message: 'client/ takes only the contract.' },
      NETWORK,
    ),
  },
  { files: ['server/**'], rules: forbidImports(EDITOR, NETWORK) },
  {
    files: ['server/**'],
    ignores: ['server/lsp/**'],
    rules: forbidImports(EDITOR, NETWORK, {
      regex: '^vscode-(languageserver(/node)?|jsonrpc)$',
      message: 'Only server/lsp/ sees a connection.',
    }),
  },
);
