// Bundles the benchmarks, which import the sources, and runs them.
import { build } from 'esbuild';
import { watForEsbuild } from './wat.js';

await build({
  entryPoints: ['test/bench/run.js', 'test/bench/grow-once.js'],
  outdir: '.cache/bench',
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
  plugins: [watForEsbuild],
  logLevel: 'warning',
});
await import('../.cache/bench/run.js');
