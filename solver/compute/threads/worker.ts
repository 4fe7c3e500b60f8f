import { parentPort, workerData } from 'node:worker_threads';
import type { Program, Routine } from '../backends/backend.ts';
import { loadProgram } from '../backends/load.ts';
import { JobBoard } from './board.ts';

/** Branchy work in plain TypeScript that threads can share. It finds its arguments in the arena, as routines do. */
export type Task = (buffer: ArrayBufferLike, args: Uint32Array, first: number, last: number, thread: number) => void;

/** The most integers a task can be given. */
export const TASK_ARGUMENTS = 16;

export interface WorkerSetup {
  readonly thread: number;
  readonly threads: number;
  readonly memory: WebAssembly.Memory;
  readonly board: SharedArrayBuffer;
  readonly program: Program;
}

/** The tasks, followed by the compiled routines: every thread numbers them the same way. */
export async function callables(
  tasks: readonly Task[],
  program: Program,
  memory: WebAssembly.Memory,
): Promise<Routine[]> {
  const wrapped = tasks.map(
    (task): Routine =>
      (args, first, last, thread) =>
        task(memory.buffer, new Uint32Array(memory.buffer, args, TASK_ARGUMENTS), first, last, thread),
  );
  return [...wrapped, ...(await loadProgram(program, memory))];
}

/** The whole life of a worker thread. */
export async function serveJobs(tasks: readonly Task[]): Promise<never> {
  const { thread, threads, memory, board, program } = workerData as WorkerSetup;
  const routines = await callables(tasks, program, memory);
  parentPort?.postMessage('ready');
  return new JobBoard(threads, memory, board).serve(thread, routines);
}
