// An import of WebAssembly text gives its binary, compiled here so that no assembler ships.
import { readFileSync } from 'node:fs';
import { compile } from 'watr';

const moduleOf = (path) => `export default Uint8Array.of(${compile(readFileSync(path, 'utf8')).join()});`;

export const watForEsbuild = {
  name: 'wat',
  setup: ({ onLoad }) => onLoad({ filter: /\.wat$/ }, ({ path }) => ({ contents: moduleOf(path) })),
};

export const watForVite = { name: 'wat', load: (id) => (id.endsWith('.wat') ? moduleOf(id) : undefined) };
