import { once } from 'node:events';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import type { Backend } from './backend.ts';
import { wasmDialect } from './wasm-dialect.ts';

const ASSEMBLER = `
const { parentPort, workerData: { library, text } } = require('node:worker_threads');
require(library)().then((wabt) => {
  const parsed = wabt.parseWat('passes.wat', text, { simd: true, threads: true, relaxed_simd: true });
  parentPort.postMessage(parsed.toBinary({}).buffer);
});`;

/** The assembler runs on a thread of its own, which gives its 10 MB back before the run needs them. */
async function assemble(text: string): Promise<WebAssembly.Module> {
  const library = createRequire(import.meta.url).resolve('wabt');
  const worker = new Worker(ASSEMBLER, { eval: true, execArgv: [], workerData: { library, text } });
  const [binary] = await once(worker, 'message');
  await worker.terminate();
  return new WebAssembly.Module(binary);
}

export function wasmBackend(bytes: number): Backend {
  // Node.js 20 has the fused multiply-add behind a flag; later versions of V8 have it on, and drop the flag.
  if (Number.parseInt(process.versions.v8, 10) < 12) setFlagsFromString('--experimental-wasm-relaxed-simd');
  const dialect = wasmDialect(bytes);
  return {
    name: 'wasm',
    instructions: 'SIMD128',
    dialect,
    compile: async (routines) => ({
      backend: 'wasm',
      module: await assemble(dialect.module(routines)),
      count: routines.length,
    }),
  };
}
