import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { watForVite } from './scripts/wat.js';

const project = (name, include, options = {}) => ({
  plugins: [watForVite],
  test: { name, include, testTimeout: 120_000, ...options },
});

/** It replaces modules, so it needs a process of its own. */
const MOCKING = 'test/unit/windows-paths.test.js';

// Every process that a test starts would load these, and none opens a connection.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  test: {
    // Many tests only wait for a process of their own.
    maxWorkers: availableParallelism() + 1,
    projects: [
      project('unit', ['test/unit/**/*.test.js'], { isolate: false, exclude: [MOCKING] }),
      project('electron', ['test/unit/{digests,ciphers,passwords}/*.test.js'], {
        isolate: false,
        setupFiles: ['test/support/electron-crypto.cjs'],
      }),
      project('process', ['test/{cli,protocol}/*.test.js', MOCKING]),
      project('interop', ['test/interop/*.test.js'], { testTimeout: 600_000 }),
      project('limits', ['test/limits/*.test.js'], { testTimeout: 600_000 }),
      // Now and then Wine itself stalls on a busy machine.
      project('windows', ['test/windows/*.test.js'], {
        hookTimeout: 600_000,
        testTimeout: 300_000,
        retry: { count: 2, condition: /ETIMEDOUT/ },
      }),
      project('editor', ['test/editor/*.test.js'], {
        hookTimeout: 600_000,
        testTimeout: 300_000,
        fileParallelism: false,
      }),
    ],
  },
});
