import fc from 'fast-check';
import { parseDocument } from '../../shared/literals/parsed-document.ts';
import { targetAt } from '../../shared/literals/targets.ts';
import { writeValues } from '../../shared/literals/write-values.ts';
import { applyReplacements } from '../../shared/text/span.ts';
import { marked } from './values.js';

export const parsed = (text, fileName) => parseDocument({ text, fileName, languageId: '' });

/** The result of reading the fixture's cursor or selection. */
export async function targetIn(fixture, fileName) {
  const { text, spans } = marked(fixture);
  return targetAt(await parsed(text, fileName), spans[0]);
}

/** The result of giving the fixture's string another value: the new text. */
export async function withValue(fixture, fileName, value) {
  const { text, spans } = marked(fixture);
  const document = await parsed(text, fileName);
  const target = targetAt(document, spans[0]);
  const replacements = target.ok ? await writeValues(document, [{ target: target.value, value }]) : target;
  return replacements.ok ? { ok: true, value: applyReplacements(text, replacements.value) } : replacements;
}

const AWKWARD = [
  ...'"\'`\\$#;:=&<>{}[]%!*?|,-@ \t\n',
  '\r\n',
  '\r',
  '"""',
  "'''",
  '${x}',
  '$(x)',
  '\\n',
  '\\u0041',
  ']]>',
  '&amp;',
  '</script>',
  ': ',
  ' #',
  'ä',
  '😀',
  '\u00a0',
  '\u202e',
  '\x1b',
  'no',
  '123',
  'null',
  'word',
  'EOF',
];

/** Values made of what trips escaping up. */
export const awkwardValue = fc
  .array(fc.constantFrom(...AWKWARD), { minLength: 1, maxLength: 7 })
  .map((pieces) => pieces.join(''));

/** Each way to write a string, as the source of a value or an expression with the cursor in it. */
export const STYLES = {
  'a.json': ['"‸x"'],
  'a.yaml': [
    'x‸x',
    '"‸x"',
    "'‸x'",
    '|\n    ‸x',
    '|- # note\n    ‸x\n    y',
    '>\n    ‸x\n    y',
    '>-\n    ‸x',
  ],
  'a.toml': ['"‸x"', "'‸x'", '"""\n‸x"""', "'''‸x'''"],
  '.env': ['x‸x', '"‸x"', "'‸x'"],
  'a.ini': ['x‸x'],
  'a.properties': ['x‸x', 'x‸x\\\n   y'],
  'a.xml': ['<e a="‸x"/>', "<e a='‸x'/>", '<e>x‸x</e>', '<e><![CDATA[‸x]]></e>'],
  'a.html': ['<e a="‸x"></e>', '<e a=x‸x></e>', '<e>x‸x</e>'],
  'a.sh': ['x‸x', '"‸x"', "'‸x'", "$'‸x'", `'a'\\''‸x'`],
  'a.js': ['"‸x"', "'‸x'", '`‸x`'],
  'a.ts': ['"‸x"', '`‸x`'],
  'a.py': ['"‸x"', "'‸x'", '"""‸x"""', 'r"‸x"', "r'''‸x'''", 'f"‸x"'],
  'a.go': ['"‸x"', '`‸x`'],
  'A.java': ['"‸x"', '"""\n    ‸x\n    """'],
  'a.cs': ['"‸x"', '@"‸x"', '$"‸x"'],
  'a.rs': ['"‸x"', 'r"‸x"', 'r#"‸x"#'],
  'a.php': ['"‸x"', "'‸x'"],
  'a.rb': ['"‸x"', "'‸x'", '%q(‸x)', '%Q{‸x}'],
  'a.kt': ['"‸x"', '"""‸x"""'],
  'a.tf': ['"‸x"'],
  'a.ps1': ['"‸x"', "'‸x'"],
  Dockerfile: ['x‸x', '"‸x"', "'‸x'"],
  'hosts.ini': ['x‸x', '"‸x"', "'‸x'"],
  'inventory.ini': ['x‸x', '"‸x"', "'‸x'"],
};

/** Puts a value's source among neighbours that must not change or confuse. */
export const SURROUNDINGS = {
  'a.json': (value) => `{\n  // it's\n  "a": "1",\n  "k": ${value},\n  "z": [2]\n}\n`,
  'a.yaml': (value) => `# it's\na: "1"\nm:\n  k: ${value}\n  z: [2, b]\n`,
  'a.toml': (value) => `# it's\na = "1"\nk = ${value} # "\nz = 'b'\n`,
  '.env': (value) => `# it's\nA=1\nK=${value}\nZ="b"\n`,
  'a.ini': (value) => `; it's\n[s]\na = 1\nk = ${value}\nz = b\n`,
  'a.properties': (value) => `# it's\na=1\nk=${value}\nz: b\n`,
  'a.xml': (value) => `<r>\n  <!-- it's -->\n  ${value}\n  <z y="b"/>\n</r>\n`,
  'a.html': (value) => `<p>it's</p>\n${value}\n<z y="b"></z>\n`,
  'a.sh': (value) => `# it's\nk=${value}\nz="b"\n`,
  'a.js': (value) => `// it's\nconst r = /["']/;\nconst k = ${value};\nconst z = 'b';\n`,
  'a.ts': (value) => `const r = <RegExp>/'/;\nconst k: string = ${value};\n`,
  'a.py': (value) => `# it's\nk = ${value}\nz = 'b'\n`,
  'a.go': (value) => `// it's\nvar r = '"'\nvar k = ${value}\nvar z = "b"\n`,
  'A.java': (value) => `/* it's */\nchar r = '"';\nString k = ${value};\nString z = "b";\n`,
  'a.cs': (value) => `// it's\nvar r = '"';\nvar k = ${value};\nvar z = "b";\n`,
  'a.rs': (value) => `/* it's /* " */ */\nfn f<'a>(r: &'a str) {\n let k = ${value};\n let z = "b";\n}\n`,
  'a.php': (value) => `it's <?php // it's\n$k = ${value};\n$z = "b";\n`,
  'a.rb': (value) => `# it's\nr = /["']/\nk = ${value}\nz = "b#{'c'}"\n`,
  'a.kt': (value) => `/* it's /* " */ */\nval r = '"'\nval k = ${value}\nval z = "b"\n`,
  'a.tf': (value) => `# it's "\nk = ${value}\nz = "b"\n`,
  'a.ps1': (value) => `<# it's #>\n$k = ${value}\n$z = "b"\n`,
  Dockerfile: (value) => `# it's\nFROM a\nENV A=1 \\\n  K=${value} Z="b"\n`,
  'hosts.ini': (value) => `# it's\n[g]\nh ansible_user=a k=${value} z="b"\n`,
  'inventory.ini': (value) => `[g]\nh\n[g:vars]\nk = ${value}\nz=b\n`,
};
