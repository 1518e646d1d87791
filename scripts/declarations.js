// The library's types. Each file is read alone, which is quick, and works because its exports are annotated.
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import ts from 'typescript';

export async function writeDeclarations(names, from, to) {
  for (const name of names) {
    const { outputText, diagnostics } = ts.transpileDeclaration(await readFile(join(from, name), 'utf8'), {
      fileName: name,
      reportDiagnostics: true,
    });
    if (diagnostics.length > 0)
      throw new Error(`${name}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, ' ')}`);
    const path = join(to, name.replace(/\.ts$/, '.d.ts'));
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, outputText.replace(/\.ts(?=['"];)/g, '.js'));
  }
}
