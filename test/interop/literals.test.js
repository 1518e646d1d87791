// Each language's own parser or compiler reads the strings that Hashlens writes.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cachedProgram } from '../../scripts/cached-packages.js';
import { folderWith, outputOf } from '../support/cli.js';
import { writeFiles } from '../support/files.js';
import { awkwardValue, STYLES, SURROUNDINGS, withValue } from '../support/literals.js';
import { hex } from '../support/values.js';

const VALUES = fc.sample(awkwardValue, { seed: 1, numRuns: 120 });
const ENV = { LC_ALL: 'C.UTF-8', GOFLAGS: '-buildvcs=false' };

/** Reads the files 0, 1, 2… and prints the value of each in hex. */
const python = (expression, imports) => (cwd, texts) => {
  writeFiles(cwd, { ...texts });
  const program = `import ${imports}
def run(source):
    names = {}
    exec(source, names)
    return names
for path in map(str, range(${texts.length})): print((${expression}).encode().hex())`;
  return outputOf('/usr/bin/python3', ['-c', program], { cwd, env: ENV });
};

/** Builds one program that prints every value in hex, and runs each command. */
const compiled =
  (fileName, program, ...commands) =>
  (cwd, texts) => {
    writeFiles(cwd, { [fileName]: program(texts), ...texts });
    return commands.map((command) => outputOf('sh', ['-c', command], { cwd, env: ENV })).at(-1);
  };

const each = (texts, wrap) => texts.map(wrap).join('\n');
const java = (
  body,
) => `class A { static void show(String k) throws Exception { System.out.println(java.util.HexFormat.of().formatHex(k.getBytes("UTF-8"))); }
  public static void main(String[] args) throws Exception { ${body} } }`;

/** With Debian's Go libraries. `body` reads `source` into `k`. */
const go = (imports, body) =>
  compiled(
    'a.go',
    (texts) => `package main\nimport ("fmt"; "os"; ${imports})
func main() { for i := 0; i < ${texts.length}; i++ { source, _ := os.ReadFile(fmt.Sprint(i))\n${body}\nfmt.Printf("%x\\n", k) } }`,
    'GO111MODULE=off GOPATH=/usr/share/gocode go run a.go',
  );

/** Debian has no PowerShell. The variables keep it off the network. */
function powerShell(cwd, texts) {
  writeFiles(cwd, Object.fromEntries(texts.map((text, index) => [`${index}.ps1`, text])));
  const program = `0..${texts.length - 1} | % { . "./$_.ps1"; [Convert]::ToHexString([Text.Encoding]::UTF8.GetBytes($k)).ToLower() }`;
  return outputOf(join(cachedProgram('powershell', '7.6.6'), 'pwsh'), ['-NoProfile', '-Command', program], {
    cwd,
    env: { ...ENV, HOME: cwd, POWERSHELL_TELEMETRY_OPTOUT: '1', POWERSHELL_UPDATECHECK: 'Off' },
  });
}

const INVENTORY = python(
  '(lambda i: (i.hosts["h"].vars | i.groups["g"].vars)["k"])(ansible.inventory.manager.InventoryManager(ansible.parsing.dataloader.DataLoader(), [path]))',
  'ansible.inventory.manager, ansible.parsing.dataloader',
);

const READERS = {
  'a.yaml': python('yaml.safe_load(open(path))["m"]["k"]', 'yaml'),
  'a.toml': python('tomllib.load(open(path, "rb"))["k"]', 'tomllib'),
  '.env': python('dotenv.dotenv_values(path, interpolate=False)["K"]', 'dotenv'),
  'a.xml': python(
    '(lambda e: e.get("a") or e.text)(xml.etree.ElementTree.parse(path).find("e"))',
    'xml.etree.ElementTree',
  ),
  'a.py': python('run(open(path).read())["k"]', 'os'),
  'a.sh': compiled(
    'a.sh',
    (texts) => each(texts, (text) => `${text}printf %s "$k" | od -An -v -tx1 | tr -d ' \\n'; echo`),
    'bash a.sh',
  ),
  'a.go': compiled(
    'a.go',
    (texts) =>
      `package main\nimport "fmt"\nfunc main() {\n${each(texts, (text) => `{\n${text}_, _ = r, z\nfmt.Printf("%x\\n", k)\n}`)}\n}`,
    'go run a.go',
  ),
  'A.java': compiled('A.java', (texts) => java(each(texts, (text) => `{ ${text} show(k); }`)), 'java A.java'),
  'a.properties': compiled(
    'A.java',
    (texts) =>
      java(
        `for (int i = 0; i < ${texts.length}; i++) { var p = new java.util.Properties(); p.load(new java.io.FileInputStream("" + i)); show(p.getProperty("k")); }`,
      ),
    'java A.java',
  ),
  'a.cs': compiled(
    'a.cs',
    (texts) =>
      `using System; class A { static void Main() { ${each(texts, (text) => `{ ${text} Console.WriteLine(BitConverter.ToString(System.Text.Encoding.UTF8.GetBytes(k)).Replace("-", "").ToLower()); }`)} } }`,
    'mcs -warn:0 a.cs',
    'mono a.exe',
  ),
  'a.rs': compiled(
    'a.rs',
    (texts) =>
      `fn main() { ${each(texts, (text) => `{ ${text.replace(/\}\n$/, 'for b in k.bytes() { print!("{:02x}", b); } println!(); }')} f(""); }`)} }`,
    'rustc -A warnings a.rs',
    './a',
  ),
  'a.php': compiled(
    'a.php',
    (texts) =>
      `<?php for ($i = 0; $i < ${texts.length}; $i++) { ob_start(); require "./$i"; ob_end_clean(); echo bin2hex($k), "\\n"; }`,
    'php a.php',
  ),
  'a.rb': compiled(
    'a.rb',
    (texts) => `${texts.length}.times { |i| puts eval(File.read(i.to_s) + "\\nk").unpack1("H*") }`,
    'ruby a.rb',
  ),
  'a.kt': compiled(
    'a.kt',
    (texts) =>
      `fun main() { ${each(texts, (text) => `run {\n${text}println(k.toByteArray().joinToString("") { "%02x".format(it) }) }`)} }`,
    'kotlinc -nowarn a.kt -include-runtime -d a.jar',
    'java -jar a.jar',
  ),
  'a.tf': go(
    '"github.com/hashicorp/hcl/v2"; "github.com/hashicorp/hcl/v2/hclsyntax"',
    `file, _ := hclsyntax.ParseConfig(source, "", hcl.InitialPos)
    attributes, _ := file.Body.JustAttributes()
    value, _ := attributes["k"].Expr.Value(nil)
    k := value.AsString()`,
  ),
  'a.ps1': powerShell,
  Dockerfile: go(
    '"bytes"; "strings"; "github.com/openshift/imagebuilder"',
    `tree, _ := imagebuilder.ParseDockerfile(bytes.NewReader(source))
    step := imagebuilder.NewBuilder(nil).Step()
    step.Resolve(tree.Children[1])
    k := strings.Join(step.Args[3:4], "")`,
  ),
  'hosts.ini': INVENTORY,
  'inventory.ini': INVENTORY,
};

/** Values of several lines, in the styles that keep them as lines. */
const HERE_DOCUMENTS = {
  'a.php': ['<<<END\n  ‸x\n  END', "<<<'END'\n‸x\nEND"],
  'a.rb': ['<<~END\n  ‸x\nEND', "<<-'END'\n‸x\n  END"],
  'a.ps1': ['@"\n‸x\n"@', "@'\n‸x\n'@"],
  'a.tf': ['<<END\n‸x\nEND', '<<-END\n  ‸x\n  END'],
};

test.each(Object.keys(READERS))('%s', async (fileName) => {
  const cases = [];
  const styles = [...STYLES[fileName], ...(HERE_DOCUMENTS[fileName] ?? [])];
  for (const [index, sample] of VALUES.entries()) {
    const style = styles[index % styles.length];
    const value = /^<<[^<]/.test(style) ? `${sample}\n` : sample;
    const written = await withValue(SURROUNDINGS[fileName](style), fileName, value);
    // Unlike other readers, python-dotenv has no `\$`, and takes the end of "a\\" for an escaped quote.
    const isMisread = fileName === '.env' && /\\\$|\\\\"\n/.test(written.value);
    if (written.ok && !isMisread) cases.push({ text: written.value, value: hex(Buffer.from(value)) });
  }
  expect(cases.length).toBeGreaterThan(VALUES.length / 2);
  const read = READERS[fileName](
    folderWith(),
    cases.map(({ text }) => text),
  ).split('\n');
  expect(cases.filter(({ value }, index) => read[index] !== value)).toEqual([]);
});
