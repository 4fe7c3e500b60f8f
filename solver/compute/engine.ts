import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Backend, BackendName, Routine } from './backends/backend.ts';
import { nativeBackend } from './backends/native.ts';
import { wasmBackend } from './backends/wasm.ts';
import { Arguments } from './code/arguments.ts';
import { RoutineWriter } from './code/writer.ts';
import type { NeighbourTable } from './graph/node.ts';
import { type Reduction, type Rows, Subject } from './graph/recording.ts';
import { Arena, type Precision, Workspace } from './memory.ts';
import { Pass } from './pass.ts';
import { type Job, JobBoard } from './threads/board.ts';
import { callables, TASK_ARGUMENTS, type Task, type WorkerSetup } from './threads/worker.ts';

export interface EngineOptions {
  readonly backend: BackendName;
  readonly precision: Precision;
  readonly threads: number;
  /** A script that calls `serveJobs` with these same tasks. */
  readonly workerScript: string;
  readonly tasks: readonly Task[];
}

// biome-ignore lint/suspicious/noConfusingVoidType: a pass that only stores returns nothing
export type PassBody<Name extends string> = (i: Subject) => Record<Name, Reduction> | void;

/** Owns the memory, the compiled code and the threads. Declare every pass, call `start`, then run them. */
export class Engine {
  readonly arena = new Arena();
  /** Seconds spent in each pass, routine and task, by name. */
  readonly seconds = new Map<string, number>();
  private readonly sources: string[] = [];
  private readonly taskArguments = new Workspace(this.arena);
  private readonly board: JobBoard;
  private routines: Routine[] | undefined;
  private workers: Worker[] = [];

  private constructor(
    readonly backend: Backend,
    readonly options: EngineOptions,
  ) {
    this.board = new JobBoard(options.threads, this.arena.memory);
  }

  static async create(options: EngineOptions): Promise<Engine> {
    const bytes = options.precision === 'single' ? 4 : 8;
    return new Engine(await (options.backend === 'native' ? nativeBackend(bytes) : wasmBackend(bytes)), options);
  }

  get lanes(): number {
    return this.backend.dialect.lanes;
  }

  get bytes(): number {
    return this.backend.dialect.bytes;
  }

  get threads(): number {
    return this.options.threads;
  }

  /** Records a pass. With `onlyNear`, clusters that have no neighbour in those lists keep their old values. */
  pass<Name extends string = never>(
    name: string,
    rows: Rows,
    body: PassBody<Name>,
    { onlyNear }: { onlyNear?: readonly NeighbourTable[] } = {},
  ): Pass<Name> {
    const i = new Subject(rows);
    const results = body(i) ?? {};
    const recording = { rows, stores: i.stores, reductions: Object.values<Reduction>(results), onlyNear };
    return new Pass(this, name, recording, Object.keys(results) as Name[]);
  }

  /** Declares a routine written statement by statement, and gives the function that runs it. */
  routine(
    name: string,
    write: (writer: RoutineWriter, args: Arguments) => void,
  ): (items: number, chunkSize: number) => void {
    if (this.routines) throw new Error(`"${name}" was declared after the engine started.`);
    const writer = new RoutineWriter(this.backend.dialect);
    const args = new Arguments(this.backend.dialect, this.arena);
    write(writer, args);
    const source = writer.finish();
    if (!this.sources.includes(source)) this.sources.push(source);
    const routine = this.options.tasks.length + this.sources.indexOf(source);
    return (items, chunkSize) => this.dispatch(name, { routine, args: args.write(), items, chunkSize });
  }

  runTask(name: string, task: Task, args: readonly number[], items: number, chunkSize: number): void {
    this.taskArguments.integers(TASK_ARGUMENTS).set(args);
    const routine = this.options.tasks.indexOf(task);
    this.dispatch(name, { routine, args: this.taskArguments.address, items, chunkSize });
  }

  async start(): Promise<void> {
    const { threads, workerScript, tasks } = this.options;
    const { memory } = this.arena;
    const program = await this.backend.compile(this.sources);
    this.routines = await callables(tasks, program, memory);
    this.workers = Array.from({ length: threads - 1 }, (_, k) => {
      const workerData: WorkerSetup = { thread: k + 1, threads, memory, board: this.board.buffer, program };
      return new Worker(workerScript, { workerData, execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 2 } });
    });
    await Promise.all(this.workers.map((worker) => once(worker, 'message')));
    // A failure reaches the caller through the job board.
    for (const worker of this.workers) worker.on('error', () => {}).unref();
  }

  async dispose(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }

  private dispatch(name: string, job: Job): void {
    const { routines } = this;
    if (!routines) throw new Error(`"${name}" was run before the engine started.`);
    const began = performance.now();
    const { routine, args, items, chunkSize } = job;
    if (this.workers.length > 0 && items > chunkSize) this.board.run(job, routines);
    else
      for (let first = 0; first < items; first += chunkSize)
        routines[routine](args, first, Math.min(first + chunkSize, items), 0);
    this.seconds.set(name, (this.seconds.get(name) ?? 0) + (performance.now() - began) / 1000);
  }
}
