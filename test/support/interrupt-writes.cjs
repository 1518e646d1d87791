// Preloaded into a process, it kills that or fails the call at one step of writing files. A write stops half way.
const files = require('node:fs/promises');

const [how, when] = process.env.INTERRUPT.split(' ');
let steps = 0;

const watched =
  (original, partly) =>
  async (...args) => {
    if (++steps !== Number(when)) return original(...args);
    await partly?.(...args);
    if (how === 'kill') process.kill(process.pid, 'SIGKILL');
    throw Object.assign(new Error('No space left'), { code: 'ENOSPC' });
  };

const { open, rename } = files;
files.rename = watched(rename);
files.open = async (path, flags, mode) => {
  const file = await open(path, flags, mode);
  const write = file.writeFile.bind(file);
  file.writeFile = watched(write, (content) => write(content.slice(0, content.length / 2)));
  file.sync = watched(file.sync.bind(file));
  return file;
};
