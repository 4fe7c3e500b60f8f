import { fork } from 'node:child_process';
import { installedFile } from '../install.ts';
import type { SolverCommand, SolverEvent } from './messages.ts';

export type Launch = Extract<SolverCommand, { folder: string }>;
export type Ending =
  Extract<SolverEvent, { kind: 'ended' | 'refused' }> | { readonly kind: 'crashed'; readonly message: string };
export type News = Exclude<SolverEvent, Ending>;

export interface SolverChild {
  send(command: Exclude<SolverCommand, Launch>): void;
  /** Settles once the process is gone, so that its folder is free again. Never rejects. */
  readonly ending: Promise<Ending>;
}

function crashMessage(code: number | null, signal: string | null, lastWords: string): string {
  const cause =
    signal === 'SIGKILL'
      ? 'was killed, perhaps for lack of memory'
      : `ended unexpectedly (${signal ?? `status ${code}`})`;
  return `The solver ${cause}. The case is untouched, and resuming goes on from the last checkpoint. ${lastWords}`.trim();
}

/** Starts or resumes a run in a process of its own. */
export function forkSolver(launch: Launch, hear: (news: News) => void): SolverChild {
  const child = fork(installedFile('dist', 'solver-process.js'), [], {
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    // The solver makes little garbage, so a small young heap saves memory at no cost.
    execArgv: ['--max-semi-space-size=1'],
    // Under Electron, the Node.js that launched it if there was one, or else Electron's own.
    execPath: process.env.SPINDRIFT_NODE ?? process.execPath,
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  });
  let outcome: Ending | undefined;
  let lastWords = '';
  child.stderr?.on('data', (chunk) => {
    lastWords = (lastWords + chunk).slice(-400);
  });
  child.on('error', ({ message }) => {
    lastWords ||= message;
  });
  child.on('message', (event: SolverEvent) => {
    if (event.kind === 'ended' || event.kind === 'refused') outcome = event;
    else hear(event);
  });
  child.send(launch);
  return {
    send: (command) => void (child.connected && child.send(command)),
    ending: new Promise((resolve) =>
      child.once('close', (code, signal) =>
        resolve(outcome ?? { kind: 'crashed', message: crashMessage(code, signal, lastWords) }),
      ),
    ),
  };
}

/** Runs until the end, or until the signal stops it at a checkpoint. */
export async function solve(
  launch: Launch,
  signal?: AbortSignal,
  hear: (news: News) => void = () => {},
): Promise<Ending> {
  const child = forkSolver(launch, hear);
  const stop = (): void => child.send({ kind: 'stop' });
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  const ending = await child.ending;
  signal?.removeEventListener('abort', stop);
  return ending;
}
