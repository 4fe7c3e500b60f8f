import type { Dialect } from '../code/dialect.ts';

export type BackendName = 'wasm' | 'native';

/** Compiled routines, in a form that can be sent to a worker thread. */
export type Program =
  | { readonly backend: 'wasm'; readonly module: WebAssembly.Module; readonly count: number }
  | { readonly backend: 'native'; readonly library: string; readonly count: number };

/** Works on the items from `first` up to `last`, reading its arguments at the address `args`. */
export type Routine = (args: number, first: number, last: number, thread: number) => void;

export interface Backend {
  readonly name: BackendName;
  /** The instruction set in use, for people to read. */
  readonly instructions: string;
  readonly dialect: Dialect;
  compile(routines: readonly string[]): Promise<Program>;
}

/** The bits of a floating-point lane, for the operations that work on exponents. */
export const floatLayout = (bytes: number): { mantissaBits: number; bias: number } =>
  bytes === 4 ? { mantissaBits: 23, bias: 127 } : { mantissaBits: 52, bias: 1023 };
