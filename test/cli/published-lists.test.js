import { expect, test } from 'vitest';
import { folderWith, hashlens } from '../support/cli.js';
import { vectors } from '../support/values.js';

const bytesOf = (file) =>
  typeof file === 'string'
    ? file
    : file.zeros
      ? Buffer.alloc(file.zeros)
      : Buffer.from(file.base64, 'base64');

test.each(vectors('checksum-lists'))('$name', ({ args, status, says, files }) => {
  const cwd = folderWith(
    Object.fromEntries(Object.entries(files).map(([name, file]) => [name, bytesOf(file)])),
  );
  const outcome = hashlens(`check ${args}`, { cwd });
  expect(outcome.stdout + outcome.stderr).toContain(says);
  expect(outcome.status).toBe(status);
});
