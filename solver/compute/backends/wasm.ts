import { setFlagsFromString } from 'node:v8';
import type { Backend } from './backend.ts';
import { wasmDialect } from './wasm-dialect.ts';

async function assemble(text: string): Promise<WebAssembly.Module> {
  const wabt = await (await import('wabt')).default();
  const parsed = wabt.parseWat('passes.wat', text, { simd: true, threads: true, relaxed_simd: true });
  try {
    return new WebAssembly.Module(parsed.toBinary({}).buffer as Uint8Array<ArrayBuffer>);
  } finally {
    parsed.destroy();
  }
}

let fusedSupport: Promise<boolean> | undefined;

/** Relaxed SIMD changed while it was a proposal, so its multiply-adds are tried before they are trusted. */
async function supportsFused(): Promise<boolean> {
  // V8 turned the feature on in version 11.4, and later dropped the flag.
  if (Number.parseInt(process.versions.v8, 10) < 12) setFlagsFromString('--experimental-wasm-relaxed-simd');
  const [a, b, c] = [2, 3, 5].map((value) => `(f32x4.splat (f32.const ${value}))`);
  const trial = `(f32x4.relaxed_nmadd ${a} ${c} (f32x4.relaxed_madd ${a} ${b} ${c}))`;
  try {
    const module = await assemble(`(module (func (export "trial") (result f32) (f32x4.extract_lane 0 ${trial})))`);
    return (new WebAssembly.Instance(module).exports.trial as () => number)() === 1;
  } catch {
    return false;
  }
}

export async function wasmBackend(bytes: number): Promise<Backend> {
  fusedSupport ??= supportsFused();
  const fused = await fusedSupport;
  const dialect = wasmDialect(bytes, fused);
  return {
    name: 'wasm',
    instructions: fused ? 'SIMD128 with FMA' : 'SIMD128',
    dialect,
    compile: async (routines) => ({
      backend: 'wasm',
      module: await assemble(dialect.module(routines)),
      count: routines.length,
    }),
  };
}
