import { type ChildProcess, fork } from 'node:child_process';
import { rmdirSync } from 'node:fs';
import { InputError } from '../../solver/case/problem.ts';
import { installedFile } from '../../solver/install.ts';
import type { SolverCommand, SolverEvent } from '../../solver/run/messages.ts';
import type { Activity, HostEvent, RunEvent } from './protocol.ts';

interface Solver {
  readonly child: ChildProcess;
  readonly gone: Promise<void>;
  readonly frameWaiters: ((bytes?: Uint8Array) => void)[];
  activity: Activity;
}

const PHASE_AFTER = { pause: 'paused', proceed: 'running', stop: 'stopping' } as const;

function crashMessage(code: number | null, signal: string | null, lastWords: string): string {
  const cause =
    signal === 'SIGKILL'
      ? 'was killed, perhaps for lack of memory'
      : `ended unexpectedly (${signal ?? `status ${code}`})`;
  return `The solver ${cause}. The case is untouched, and Resume goes on from the last checkpoint. ${lastWords}`.trim();
}

/** One process for each run in progress, by its folder. */
export class Solvers {
  private readonly running = new Map<string, Solver>();

  constructor(private readonly tell: (event: HostEvent) => void) {}

  get activities(): Record<string, Activity> {
    return Object.fromEntries(Array.from(this.running, ([folder, { activity }]) => [folder, activity]));
  }

  launch(command: Extract<SolverCommand, { folder: string }>): void {
    const { folder } = command;
    if (this.running.has(folder)) throw new InputError(`${folder} is already being run. Stop that run first.`);
    const child = fork(installedFile('dist', 'solver-process.js'), [], {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // The solver makes little garbage, so a small young heap saves memory at no cost.
      execArgv: ['--max-semi-space-size=1'],
      // Under Electron, the Node.js that launched it if there was one, or else Electron's own.
      execPath: process.env.SPINDRIFT_NODE ?? process.execPath,
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    });
    let outcome: RunEvent | undefined;
    let lastWords = '';
    child.stderr?.on('data', (chunk) => {
      lastWords = (lastWords + chunk).slice(-400);
    });
    child.on('error', ({ message }) => {
      lastWords ||= message;
    });
    // The outcome is held back until the process is gone, so that a window may resume as soon as it hears.
    const gone = new Promise<void>((resolve) =>
      child.once('close', (code, signal) => {
        this.release(folder, outcome ?? { kind: 'crashed', message: crashMessage(code, signal, lastWords) });
        resolve();
      }),
    );
    const solver: Solver = { child, gone, frameWaiters: [], activity: { phase: 'starting' } };
    child.on('message', (event: SolverEvent) => {
      if (event.kind === 'ended' || event.kind === 'refused') outcome = event;
      else this.hear(folder, solver, event);
    });
    this.running.set(folder, solver);
    this.update(folder, solver, {});
    child.send(command);
  }

  steer(folder: string, kind: keyof typeof PHASE_AFTER): void {
    const solver = this.running.get(folder);
    if (!solver || solver.activity.phase === 'stopping' || !Object.hasOwn(PHASE_AFTER, kind)) return;
    solver.child.send({ kind } satisfies SolverCommand);
    this.update(folder, solver, { phase: PHASE_AFTER[kind] });
  }

  liveFrame(folder: string): Promise<Uint8Array | undefined> {
    const solver = this.running.get(folder);
    solver?.child.send({ kind: 'wantFrame' } satisfies SolverCommand);
    return new Promise((resolve) => (solver ? solver.frameWaiters.push(resolve) : resolve(undefined)));
  }

  /** Stops every run at a checkpoint, and waits until the processes are gone. */
  async stopAll(): Promise<void> {
    for (const folder of this.running.keys()) this.steer(folder, 'stop');
    await Promise.all(Array.from(this.running.values(), ({ gone }) => gone));
  }

  private hear(folder: string, solver: Solver, event: SolverEvent): void {
    if (event.kind === 'live') {
      for (const deliver of solver.frameWaiters.splice(0)) deliver(event.bytes);
      return;
    }
    if (event.kind === 'progress') solver.activity = { ...solver.activity, progress: event.progress };
    if (event.kind === 'started' && solver.activity.phase === 'starting')
      this.update(folder, solver, { phase: 'running' });
    this.tell({ kind: 'run', folder, event });
  }

  private update(folder: string, solver: Solver, change: Partial<Activity>): void {
    solver.activity = { ...solver.activity, ...change };
    this.tell({ kind: 'activity', folder, activity: solver.activity });
  }

  private release(folder: string, event: RunEvent): void {
    for (const deliver of this.running.get(folder)?.frameWaiters ?? []) deliver();
    this.running.delete(folder);
    try {
      rmdirSync(folder);
    } catch {
      // Only a run that never began leaves its folder empty.
    }
    this.tell({ kind: 'activity', folder });
    this.tell({ kind: 'run', folder, event });
  }
}
