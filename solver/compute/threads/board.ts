import type { Routine } from '../backends/backend.ts';

/** Integers in a cache line: counters that different threads write are kept this far apart. */
const LINE = 16;
const [GENERATION, ROUTINE, ARGS, ITEMS, CHUNK_SIZE, ARENA_PAGES] = [0, 1, 2, 3, 4, 5];
const [FINISHED, FAILED] = [LINE, LINE + 1];
const SLEEPERS = 2 * LINE;
const remainingOf = (thread: number): number => (3 + thread) * LINE;

/** About 50 µs: long enough to bridge the host's work between passes, short enough to share a busy machine. */
const SPINS = 20_000;

export interface Job {
  readonly routine: number;
  readonly args: number;
  readonly items: number;
  readonly chunkSize: number;
}

/**
 * Where threads share a job. Each has its own run of chunks, which keeps its cache warm, and takes from the others
 * when that is done. A job ends when its chunks are done, so nobody waits for a thread that the system has paused.
 */
export class JobBoard {
  private readonly cells: Int32Array;
  private arenaPages = 0;

  constructor(
    readonly threads: number,
    private readonly memory: WebAssembly.Memory,
    readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(4 * remainingOf(threads)),
  ) {
    this.cells = new Int32Array(buffer);
  }

  /** Runs a job with the workers' help, as thread 0. */
  run(job: Job, routines: readonly Routine[]): void {
    const { cells } = this;
    const chunks = Math.ceil(job.items / job.chunkSize);
    cells[ROUTINE] = job.routine;
    cells[ARGS] = job.args;
    cells[ITEMS] = job.items;
    cells[CHUNK_SIZE] = job.chunkSize;
    cells[ARENA_PAGES] = this.memory.buffer.byteLength / 65536;
    Atomics.store(cells, FINISHED, 0);
    for (let thread = 0; thread < this.threads; thread++) {
      Atomics.store(cells, remainingOf(thread), this.boundary(chunks, thread + 1) - this.boundary(chunks, thread));
    }
    Atomics.add(cells, GENERATION, 1);
    if (Atomics.load(cells, SLEEPERS) > 0) Atomics.notify(cells, GENERATION);
    this.work(0, routines);
    for (let done = Atomics.load(cells, FINISHED); done < chunks; done = Atomics.load(cells, FINISHED)) {
      this.awaitChange(FINISHED, done);
    }
    if (Atomics.load(cells, FAILED)) throw new Error('A solver thread failed.');
  }

  /** Helps with every job from now on; never returns. */
  serve(thread: number, routines: readonly Routine[]): never {
    for (;;) {
      const generation = Atomics.load(this.cells, GENERATION);
      this.work(thread, routines);
      this.awaitChange(GENERATION, generation);
    }
  }

  private boundary(chunks: number, thread: number): number {
    return Math.floor((chunks * thread) / this.threads);
  }

  private awaitChange(cell: number, seen: number): void {
    const { cells } = this;
    for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(cells, cell) !== seen) return;
    Atomics.add(cells, SLEEPERS, 1);
    Atomics.wait(cells, cell, seen);
    Atomics.sub(cells, SLEEPERS, 1);
  }

  private work(thread: number, routines: readonly Routine[]): void {
    const { cells } = this;
    let done = 0;
    try {
      for (let turn = 0; turn < this.threads; turn++) {
        const owner = (thread + turn) % this.threads;
        for (let remaining = this.claim(owner); remaining > 0; remaining = this.claim(owner)) {
          done++;
          // The job is read only after a claim: it cannot change until this chunk is reported.
          const items = cells[ITEMS];
          const size = cells[CHUNK_SIZE];
          const first = (this.boundary(Math.ceil(items / size), owner + 1) - remaining) * size;
          if (cells[ARENA_PAGES] !== this.arenaPages) this.arenaPages = this.memory.grow(0);
          routines[cells[ROUTINE]](cells[ARGS] >>> 0, first, Math.min(first + size, items), thread);
        }
      }
    } catch (error) {
      Atomics.store(cells, FAILED, 1);
      throw error;
    } finally {
      if (done > 0) {
        Atomics.add(cells, FINISHED, done);
        if (Atomics.load(cells, SLEEPERS) > 0) Atomics.notify(cells, FINISHED);
      }
    }
  }

  /** Takes a chunk from a thread's run, and gives how many it had left before. */
  private claim(owner: number): number {
    const cell = remainingOf(owner);
    for (;;) {
      const remaining = Atomics.load(this.cells, cell);
      if (remaining === 0 || Atomics.compareExchange(this.cells, cell, remaining, remaining - 1) === remaining) {
        return remaining;
      }
    }
  }
}
