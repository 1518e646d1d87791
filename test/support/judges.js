// What the real programs read from a file. .ci/run installs them.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse as parseYaml } from 'yaml';
import { outputOf } from './cli.js';

const env = { LC_ALL: 'C.UTF-8' };
const JARS = ['jasypt', 'bcprov', 'snakeyaml', 'spring3-core', 'spring3-beans', 'commons-logging'];

/** The variables of the host `h`, with templates expanded and vaults opened by the folder's own ansible.cfg. */
export function ansibleReads(cwd, names, ...options) {
  const message = `{{ [${names.join(', ')}] | to_json(vault_to_text=True) | b64encode }}`;
  const output = outputOf(
    'sh',
    [
      '-c',
      'ansible "$@" 2>&1 | cat',
      '',
      'h',
      '-i',
      'h,',
      '--playbook-dir',
      '.',
      ...options,
      '-o',
      '-m',
      'debug',
      '-a',
      `msg="${message}"`,
    ],
    {
      cwd,
      env: { ...env, HOME: cwd },
    },
  );
  const [, encoded] = /SUCCESS.*"msg": "(.*?)"/.exec(output) ?? [];
  if (!encoded) throw new Error(output);
  return JSON.parse(Buffer.from(encoded, 'base64').toString());
}

/** For each file, its properties as Spring loads them and Jasypt then opens them. */
export function jasyptReads(cwd, password, ...files) {
  const program = fileURLToPath(new URL('ReadWithJasypt.java', import.meta.url));
  const classPath = JARS.map((name) => join('/usr/share/java', `${name}.jar`)).join(':');
  return parseYaml(
    outputOf('java', ['-cp', classPath, program, ...files], { cwd, env: { ...env, PASSWORD: password } }),
  );
}

/** `config` prints a file for Compose to read again, so its dollar signs are doubled. */
export const composeReads = (cwd) =>
  parseYaml(outputOf('docker-compose', ['config'], { cwd, env }).replaceAll('$$', '$'), { version: '1.1' });
