import { basename, dirname } from 'node:path/posix';
import { describe, expect, test } from 'vitest';
import { isOnSecretValue } from '../../../shared/literals/secret-name.ts';
import { syntaxOf } from '../../../shared/literals/recognise-syntax.ts';
import { targetIn, withValue } from '../../support/literals.js';
import { marked, valueOf } from '../../support/values.js';

describe('the value at the cursor', () => {
  test.each([
    ['a.json', String.raw`{"k": "a\"‸b\u00e4\n"}`, 'a"bä\n'],
    ['a.yaml', "k: 'it''‸s'", "it's"],
    ['a.yaml', 'k: >\n  a‸\n  b\n\n  c\n', 'a b\nc\n'],
    ['a.yaml', '- { a: 1, k: v‸v }', 'vv'],
    ['a.yaml', "a: 1\n---\nk: v‸v # it's", 'vv'],
    ['a.toml', 'k = """\na‸\\\n   b"""', 'ab'],
    ['.env', 'export K=a‸b # note', 'ab'],
    ['.env.local', 'K="a\\n‸b"', 'a\nb'],
    ['a.ini', '[s]\nk = a‸ b ; note', 'a b'],
    ['a.properties', 'k\\:1 = a\\u00e4‸\\\n   b', 'aäb'],
    ['a.xml', '<a k="1 &lt;‸ 2"/>', '1 < 2'],
    ['a.html', '<p>\n  caf&eacute;‸\n</p>', 'café'],
    ['a.html', '<script>const k = "a\\x41‸";</script>', 'aA'],
    ['a.sh', String.raw`k='it'\''‸s'`, "it's"],
    ['a.sh', "cat <<'EOF'\n$a‸\nEOF\n", '$a'],
    ['a.js', `const r = /"/, k = 'a‸\\'b'; // it's`, "a'b"],
    ['a.js', 'const k = `${f("in‸ner")}`', 'inner'],
    ['a.tsx', '<a k="x‸&amp;y">it\'s</a>', 'x&y'],
    ['a.py', String.raw`k = r"a\n‸"`, 'a\\n'],
    ['a.py', String.raw`k = b"\xc3\xa4‸"`, 'ä'],
    ['a.go', String.raw`r, k := '"', "\xc3\xa4‸"`, 'ä'],
    ['A.java', 'k = """\n    a‸\n      b\n    """;', 'a\n  b\n'],
    ['a.cs', 'k = @"a""‸\\";', 'a"\\'],
    ['a.cs', 'k = """\n  a"‸\n  """;', 'a"'],
    ['a.rs', `fn f<'a>() { r#"a"‸b"# }`, 'a"b'],
    ['a.rb', `# it's\nk = "a\\"‸b"`, 'a"b'],
    ['a.json', String.raw`{"k": ⟦"a\tb"⟧}`, 'a\tb'],
    ['a.json', String.raw`{"k": "x⟦a\tb⟧y"}`, 'a\tb'],
    ['a.js', 'k = `⟦secret⟧ ${x}`', 'secret'],
    ['a.yaml', 'environment:\n  - DB_PASSWORD=hun‸ter2', 'hunter2'],
    ['a.yaml', '- "DB_PASSWORD=a\\t‸b"', 'a\tb'],
    ['a.yaml', '- DB‸_PASSWORD=x', 'DB_PASSWORD=x'],
    ['.npmrc', '//host:8080/:_authToken=npm‸_abc', 'npm_abc'],
    ['a.sh', '`(`\nk=a‸b', 'ab'],
  ])('%s %j', async (fileName, fixture, value) =>
    expect(valueOf(await targetIn(fixture, fileName)).value).toBe(value),
  );

  test.each([
    ['a.js', 'k = `a‸${b}`', 'interpolation'],
    ['a.js', 'k = sql`a‸`', 'tag'],
    ['a.py', 'k = f"a‸{b}"', 'interpolation'],
    ['a.cs', 'k = $"a‸{b}";', 'interpolation'],
    ['a.sh', 'k="a‸$b"', 'interpolation'],
    ['a.rs', 'println!("a‸{b}")', 'interpolation'],
    ['.env', 'K=a‸${B}', 'interpolation'],
    ['a.yaml', 'k: 12‸3', 'not a string'],
    ...['ye‸s', '12‸:30', '1_0‸00', '2020-‸01-01'].map((value) => ['a.yaml', `k: ${value}`, 'not a string']),
    ['a.sql', "PASSWORD 'it''s‸x';", 'doubled quotes'],
    ['a.yaml', 'ke‸y: v', 'is a key'],
    ['a.yaml', 'a: [\nk: "a\\n‸"', 'not valid YAML'],
    ['a.go', '// "a‸"', 'no string'],
  ])('%s %j is refused', async (fileName, fixture, reason) => {
    expect((await targetIn(fixture, fileName)).error.message).toContain(reason);
  });
});

describe('a value is written', () => {
  test.each([
    ['a.yaml', 'k: x‸x\n', '123', 'k: "123"\n'],
    ['a.yaml', 'k: x‸x\n', 'no', 'k: "no"\n'],
    ['a.yaml', "k: '‸x'\n", "it's", "k: 'it''s'\n"],
    ['a.yaml', 'k: [x‸x]\n', 'a, b', 'k: ["a, b"]\n'],
    ['a.yaml', '- |\r\n  ‸x\r\n- y\r\n', 'a\nb', '- |-\r\n  a\r\n  b\r\n- y\r\n'],
    ['a.toml', "k = '‸x'", "it's", 'k = "it\'s"'],
    ['a.go', 'k := `‸x`', 'a`b', 'k := "a`b"'],
    ['a.js', 'k = `‸x`', '${a}', 'k = `\\${a}`'],
    ['a.js', 'k = "‸x"', 'a\u202eb', 'k = "a\\u202eb"'],
    ['a.sh', 'k=x‸x', 'ENC(a)', "k='ENC(a)'"],
    ['a.json', '"\\u0041⟦x⟧"', '"', '"\\u0041\\""'],
  ])('%s %j as %j', async (fileName, fixture, value, expected) => {
    expect(valueOf(await withValue(fixture, fileName, value))).toBe(expected);
  });
});

test.each([
  ['dbPassword: a‸b', true],
  ['"api_key": "a‸b"', true],
  ['const TOKEN: string = "‸x"', true],
  ['token_type: be‸arer', false],
  ['password: ${‸X}', false],
  ['pass‸word: x', false],
  ['compass: n‸orth', false],
])('%j looks secret: %s', (fixture, expected) => {
  const { text, spans } = marked(fixture);
  expect(isOnSecretValue(text, spans[0].start, true)).toBe(expected);
});

test.each([
  ['properties', '/p/.env', '', '.env'],
  ['plaintext', '/p/a.TOML', '', 'TOML'],
  ['yaml', '/p/a.json', '', 'YAML'],
  ['plaintext', '/p/group_vars/all', '', 'YAML'],
  ['plaintext', '/p/group_vars/web/vault', '', 'YAML'],
  ['shellscript', '/p/host_vars/example.sh', '', 'YAML'],
  ['plaintext', '/p/host_vars/web', '{"a": 1}', 'JSON'],
  ['plaintext', '/p/roles/db/defaults/main', '', 'YAML'],
  ['plaintext', '/p/secrets', 'a: !vault |\n', 'YAML'],
  ['plaintext', '/p/config.yml.example', '', 'YAML'],
  ['ini', '/p/staging.ini', '[web:vars]\n', 'Ansible inventory'],
  ['plaintext', '/p/run', '#!/usr/bin/env ruby\n', 'Ruby'],
  ['plaintext', '/p/group_vars/README.md', '', undefined],
  ['plaintext', '/p/control', 'Package: a\n', undefined],
])('the language %s, the path %s and the text %j mean %s', (languageId, path, text, name) => {
  expect(syntaxOf({ languageId, folder: dirname(path), fileName: basename(path), text })?.name).toBe(name);
});

test('a value is not written where it would only happen to mend a syntax error elsewhere', async () => {
  expect((await withValue('k x"\nz="‸b"\n', 'a.sh', '<#')).error.code).toBe('unsafe');
});

test.each(['abc\\', "a\\'b"])('%j is not written into quotes whose rules are unknown', async (value) => {
  expect((await withValue("$a = '‸x';", 'a.pl', value)).error.code).toBe('unsafe');
});
