// An import of WebAssembly text gives its binary, compiled here so that no assembler ships.
// A `.wat.js` file is a script whose default export is that text.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { compile } from 'watr';

const IS_WAT = /\.wat(?:\.js)?$/;

async function moduleOf(path) {
  const text = path.endsWith('.js')
    ? (await import(pathToFileURL(path).href)).default
    : readFileSync(path, 'utf8');
  return `export default Buffer.from('${Buffer.from(compile(text)).toString('base64')}', 'base64');`;
}

export const watForEsbuild = {
  name: 'wat',
  setup: ({ onLoad }) => onLoad({ filter: IS_WAT }, async ({ path }) => ({ contents: await moduleOf(path) })),
};

export const watForVite = {
  name: 'wat',
  enforce: 'pre',
  load: (id) => (IS_WAT.test(id) ? moduleOf(id) : undefined),
};
