// Prints the tables of docs/performance.md. Arguments name the sections to run; the default is all.
import { availableParallelism, cpus } from 'node:os';
import { makeFolder, removeFolder } from '../support/files.js';
import { busy } from './busy.js';
import { files } from './files.js';
import { growth } from './growth.js';
import { requests } from './requests.js';
import { sops } from './sops.js';
import { startup } from './startup.js';

const SECTIONS = { files, requests, busy, sops, startup, growth };
const COLUMNS = ['Work', 'Hashlens', 'Peer', 'Ratio', 'Target'];

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) throw new Error(`"${unknown}" is not one of: ${Object.keys(SECTIONS).join(', ')}.`);

// Node would load these at every start, which slows the peers too and so flatters the ratios.
delete process.env.NODE_EXTRA_CA_CERTS;

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of names) {
  const section = SECTIONS[name];
  const columns = section.columns ?? COLUMNS;
  console.log(`\n## ${name}\n`);
  printRow(columns);
  printRow(columns.map(() => '---'));
  const folder = makeFolder();
  try {
    for await (const row of section(folder)) printRow(row);
  } finally {
    removeFolder(folder);
  }
}
