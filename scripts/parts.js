// Parsing code is most of a start. So the command line is split at each dynamic import, and a part is compiled only when
// it is first needed. The parts share one file, since Node takes longer to find and open a file than to compile a small part.
import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { compileFunction } from 'node:vm';
import { build } from 'esbuild';

const STATIC_IMPORT =
  /\bimport ?(?:\* ?as (\w+)|([\w$]+)?,?(?:\{([^}]*)\})?) ?(?:from)?"((?:\.\/|node:)[^"]+)";/g;
const renamed = (list, order) => list.replace(/([\w$]+) as ([\w$]+)/g, order);

/** What is imported as a namespace is loaded when one of its members is first read. */
function asLoading(_, namespace, whole, names, from) {
  if (namespace) return `const ${namespace}=new Proxy({},{get:(_,name)=>__part("${from}")[name]});`;
  const bindings = [whole, names && `{${renamed(names, '$1:$2')}}`].filter(Boolean);
  return bindings.map((binding) => `const ${binding}=__part("${from}");`).join('') || `__part("${from}");`;
}

/** esbuild splits only ES modules. Its parts export at their end, form no circle, and export no variable that changes. */
function asFunctionBody(code) {
  const body = code
    .replace(/^#!.*\n/, '')
    .replace(STATIC_IMPORT, asLoading)
    .replace(/\bimport\("([^"]+)"\)/g, 'Promise.resolve("$1").then(__part)')
    .replace(/export\{([^}]*)\};\s*$/, (_, names) => `return{${renamed(names, '$2:$1')}};`);
  // Anything that was missed fails the build, and not a user's command.
  compileFunction(body);
  return `"use strict";${body}`;
}

/** It runs in dist/cli.js, as text. */
function start(require, folder, places) {
  const { readFileSync } = require('node:fs');
  const { compileFunction } = require('node:vm');
  const [code, loaded] = [readFileSync(`${folder}/cli-parts.js`), new Map()];
  function load(name) {
    if (!Object.hasOwn(places, name)) return require(name);
    if (!loaded.has(name)) {
      const part = compileFunction(
        code.toString('utf8', ...places[name]),
        ['__part', 'require', '__dirname'],
        {
          filename: name,
        },
      );
      loaded.set(name, part(load, require, folder));
    }
    return loaded.get(name);
  }
  load('./cli.js');
}

export async function buildInParts(options, folder) {
  const built = await build({
    ...options,
    outdir: folder,
    format: 'esm',
    supported: {},
    splitting: true,
    write: false,
  });
  const [places, bodies] = [{}, []];
  let at = 0;
  for (const { path, text } of built.outputFiles) {
    bodies.push(Buffer.from(`${asFunctionBody(text)}\n`));
    places[`./${basename(path)}`] = [at, (at += bodies.at(-1).length)];
  }
  await writeFile(join(folder, 'cli-parts.js'), Buffer.concat(bodies));
  await writeFile(
    join(folder, 'cli.js'),
    `#!/usr/bin/env node\n(${start})(require, __dirname, ${JSON.stringify(places)});\n`,
  );
  return built;
}
