import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Each is a separate process or thread, so each gets a bundle of its own in dist/. */
const NODE_ENTRIES = {
  cli: 'electron/command-line.ts',
  'solver-process': 'solver/run/solver-process.ts',
  worker: 'solver/particles/worker.ts',
};

await build({
  absWorkingDir: root,
  entryPoints: NODE_ENTRIES,
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  sourcemap: true,
  logLevel: 'warning',
});
