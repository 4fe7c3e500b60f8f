import { rmdirSync } from 'node:fs';
import { InputError } from '../../solver/case/problem.ts';
import { type Ending, forkSolver, type Launch, type News, type SolverChild } from '../../solver/run/solver-child.ts';
import type { Activity, HostEvent } from './protocol.ts';

interface Solver {
  readonly child: SolverChild;
  readonly frameWaiters: ((bytes?: Uint8Array) => void)[];
  activity: Activity;
}

const PHASE_AFTER = { pause: 'paused', proceed: 'running', stop: 'stopping' } as const;

/** One process for each run in progress, by its folder. */
export class Solvers {
  private readonly running = new Map<string, Solver>();

  constructor(private readonly tell: (event: HostEvent) => void) {}

  get activities(): Record<string, Activity> {
    return Object.fromEntries(Array.from(this.running, ([folder, { activity }]) => [folder, activity]));
  }

  /** Throws at once if the folder is busy; the promise tells how the run ended. */
  launch(launch: Launch): Promise<Ending> {
    const { folder } = launch;
    if (this.running.has(folder)) throw new InputError(`${folder} is already being run. Stop that run first.`);
    const child = forkSolver(launch, (news) => this.hear(folder, solver, news));
    const solver: Solver = { child, frameWaiters: [], activity: { phase: 'starting' } };
    this.running.set(folder, solver);
    this.update(folder, solver, {});
    void child.ending.then((ending) => this.release(folder, ending));
    return child.ending;
  }

  steer(folder: string, kind: keyof typeof PHASE_AFTER): void {
    const solver = this.running.get(folder);
    if (!solver || solver.activity.phase === 'stopping' || !Object.hasOwn(PHASE_AFTER, kind)) return;
    solver.child.send({ kind });
    this.update(folder, solver, { phase: PHASE_AFTER[kind] });
  }

  liveFrame(folder: string): Promise<Uint8Array | undefined> {
    const solver = this.running.get(folder);
    solver?.child.send({ kind: 'wantFrame' });
    return new Promise((resolve) => (solver ? solver.frameWaiters.push(resolve) : resolve(undefined)));
  }

  /** Stops every run at a checkpoint, and waits until the processes are gone. */
  async stopAll(): Promise<void> {
    for (const folder of this.running.keys()) this.steer(folder, 'stop');
    await Promise.all(Array.from(this.running.values(), ({ child }) => child.ending));
  }

  private hear(folder: string, solver: Solver, event: News): void {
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

  private release(folder: string, event: Ending): void {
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
