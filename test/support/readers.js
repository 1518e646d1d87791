// Every reader of users' text, behind one signature, for the fuzz tests and the growth benchmark.
import { checkPage } from '../../shared/checksums/csp.ts';
import { readChecksumList } from '../../shared/checksums/read-list.ts';
import { recognise } from '../../shared/ciphers/decrypt.ts';
import { ciphertextsIn } from '../../shared/ciphers/find.ts';
import { parseDocument } from '../../shared/literals/parsed-document.ts';
import { hashStructure } from '../../shared/structures/struct-hash.ts';
import { hintsIn } from '../../shared/tokens/hints.ts';
import { problemsIn } from '../../shared/tokens/problems.ts';
import { firstToken, tokenAt } from '../../shared/tokens/scan.ts';

const sourceOf = (text) => ({
  text,
  fileName: 'a.txt',
  clock: { now: Date.UTC(2026, 0), offsetAt: () => 0 },
});

export const LITERAL_FILES = [
  ...[
    'json',
    'yaml',
    'toml',
    'ini',
    'properties',
    'xml',
    'html',
    'sh',
    'js',
    'ts',
    'py',
    'go',
    'cs',
    'rs',
    'php',
    'rb',
    'kt',
    'tf',
    'ps1',
    'txt',
  ].map((ending) => `a.${ending}`),
  '.env',
  'A.java',
  'Dockerfile',
];

export const READERS = {
  hover: (text) => tokenAt(sourceOf(text), text.length >> 1),
  hints: (text) => hintsIn(sourceOf(text), { start: 0, end: text.length }, { times: true }),
  inspect: (text) => firstToken(sourceOf(text)),
  diagnostics: (text) => problemsIn({ text, fileName: 'a.txt', now: Date.UTC(2026, 0), certificates: true }),
  ciphertexts: (text) => [recognise(text), ciphertextsIn(text)],
  'checksum list': (text) => readChecksumList({ text, fileName: 'checksums.txt' }),
  'web page': (text) => checkPage({ text }),
  'JSON structure': (text) => hashStructure({ text, syntax: 'json' }),
  'YAML structure': (text) => hashStructure({ text, syntax: 'yaml' }),
  'Go types': (source) => hashStructure({ text: '{"A":1}', syntax: 'json', go: { source, typeName: 'T' } }),
  ...Object.fromEntries(
    LITERAL_FILES.map((fileName) => [
      `strings of ${fileName}`,
      (text) => parseDocument({ text, fileName, languageId: '' }),
    ]),
  ),
};

/** What opens, closes or continues something in one of the syntaxes. */
export const FRAGMENTS = [
  ...'"\'`\\$#;:=&<>{}[]()%!*?|,-@/._+ \t\n\rA0a',
  ...[
    '\r\n',
    '"""',
    "'''",
    '${',
    '$(',
    '/*',
    '//',
    '\\\n',
    '\\u',
    '\\x',
    '<a>',
    '<a ',
    '<!--',
    '<![CDATA[',
    '&amp;',
  ],
  ...[
    '<<E\n',
    'r#"',
    '@"',
    '$"{',
    'f"{',
    'a=',
    'a: ',
    '- ',
    '? ',
    '&a ',
    '*a',
    '|\n ',
    '"a",',
    'a.',
    'a b ',
    '\n ',
    '%2B',
    'ä😀',
    '\ud800',
  ],
  ...[
    'eyJ',
    'eyJhbGciOiJkaXIifQ.',
    'ENC(',
    'U2FsdGVkX1',
    '$ANSIBLE_VAULT;1.1;AES256\n',
    '3030\n',
    'AAAAAA-',
    'sha256-',
    'sha256:',
    '01',
    'ab:',
    '-----BEGIN A-----\n',
    '-----END A-----\n',
    'data:,',
    '{"kty":',
    'key=',
    '%41',
    'AAAAB',
    '1733200457',
    'ENC[',
  ],
  ...[
    '$2b$',
    '$argon2id$v=19$',
    '{SSHA}',
    'MD5 (',
    ') = ',
    'type T ',
    'struct{',
    'map[',
    '[]',
    'A int\n',
    '`hash:"',
    '<script>',
    '<b>',
  ],
];
