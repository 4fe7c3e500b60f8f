import type { Program, Routine } from './backend.ts';

/** Makes a program's routines callable on this thread. */
export async function loadProgram(program: Program, memory: WebAssembly.Memory): Promise<Routine[]> {
  const names = Array.from({ length: program.count }, (_, k) => `r${k}`);
  if (program.backend === 'wasm') {
    const { exports } = new WebAssembly.Instance(program.module, { arena: { memory } });
    return names.map((name) => exports[name] as Routine);
  }
  const koffi = (await import('koffi')).default;
  const library = koffi.load(program.library);
  // A shared memory never moves, so its address is taken once.
  const arena = Number(koffi.address(new Uint8Array(memory.buffer, 0, 1)));
  return names.map((name) => library.func(name, 'void', Array(5).fill('size_t')).bind(null, arena));
}
