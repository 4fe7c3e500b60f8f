import { execFile } from 'node:child_process';

import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import envPaths from 'env-paths';
import type { Backend } from './backend.ts';
import { cDialect, type InstructionSet } from './c-dialect.ts';

const CACHED_LIBRARIES = 300;
const PROCESSOR_FLAG = process.arch === 'arm64' ? '-mcpu=native' : '-march=native';
/** Multiply-adds are fused by the lowering, so the compiler may neither fuse nor reorder. */
const FLAGS = ['-O2', '-ffp-contract=off', '-fno-strict-aliasing', '-flax-vector-conversions', '-shared', '-fPIC'];

export class NativeUnavailable extends Error {}

function runCompiler(compiler: string, args: readonly string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(compiler, args, { timeout: 300_000, maxBuffer: 1 << 24 }, (error, output, messages) => {
      if (error) reject(new NativeUnavailable(`${compiler} failed: ${(messages || error.message).slice(0, 600)}`));
      else resolve(output);
    });
    child.stdin?.on('error', () => {}).end();
  });
}

interface Compiler {
  readonly command: string;
  /** Its predefined macros, which name its version and every feature of this processor. */
  readonly macros: string;
}

async function findCompiler(): Promise<Compiler> {
  const chosen = process.env.SPINDRIFT_CC ?? process.env.CC;
  const candidates = chosen ? [chosen] : ['cc', 'gcc', 'clang'];
  for (const command of candidates) {
    const macros = await runCompiler(command, [PROCESSOR_FLAG, '-dM', '-E', '-x', 'c', '-']).catch(() => undefined);
    if (macros) return { command, macros };
  }
  throw new NativeUnavailable(`no working C compiler was found (tried ${candidates.join(', ')})`);
}

function instructionSet(macros: string): InstructionSet {
  const has = (macro: string): boolean => macros.includes(`#define ${macro} `);
  if (has('__AVX512F__') && has('__AVX512DQ__') && process.env.SPINDRIFT_SIMD !== 'avx2') return 'AVX-512';
  if (has('__AVX2__') && has('__FMA__')) return 'AVX2';
  if (has('__ARM_NEON') && has('__aarch64__')) return 'NEON';
  throw new NativeUnavailable('this processor has none of AVX-512, AVX2 and NEON');
}

function dropLeastRecent(folder: string): void {
  const files = readdirSync(folder)
    .filter((name) => name.endsWith('.so'))
    .map((name) => join(folder, name))
    .map((path) => ({ path, used: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
    .sort((a, b) => b.used - a.used);
  for (const { path } of files.slice(CACHED_LIBRARIES)) rmSync(path, { force: true });
}

async function cachedLibrary({ command, macros }: Compiler, source: string): Promise<string> {
  const folder = process.env.SPINDRIFT_CACHE ?? envPaths('spindrift', { suffix: '' }).cache;
  const { createHash, randomUUID } = await import('node:crypto');
  const hash = createHash('sha256').update([macros, FLAGS, source].join('\n')).digest('hex');
  const library = join(folder, `${hash.slice(0, 32)}.so`);
  if (existsSync(library)) {
    utimesSync(library, new Date(), new Date());
    return library;
  }
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const draft = join(folder, randomUUID());
  try {
    writeFileSync(`${draft}.c`, source);
    await runCompiler(command, [PROCESSOR_FLAG, ...FLAGS, '-o', `${draft}.tmp`, `${draft}.c`]);
    renameSync(`${draft}.tmp`, library);
  } finally {
    for (const ending of ['c', 'tmp']) rmSync(`${draft}.${ending}`, { force: true });
  }
  dropLeastRecent(folder);
  return library;
}

export async function nativeBackend(bytes: number): Promise<Backend> {
  const compiler = await findCompiler();
  const instructions = instructionSet(compiler.macros);
  const dialect = cDialect(instructions, bytes);
  return {
    name: 'native',
    instructions,
    dialect,
    compile: async (routines) => ({
      backend: 'native',
      library: await cachedLibrary(compiler, dialect.module(routines)),
      count: routines.length,
    }),
  };
}
