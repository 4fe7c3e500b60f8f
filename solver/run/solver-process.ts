import { InputError } from '../case/problem.ts';
import type { NewRows, SolverCommand, SolverEvent } from './messages.ts';
import { type Progress, Run, type RunEvents } from './run.ts';

/** Live frames may take this share of the solver's time, and no more. */
const LIVE_SHARE = 0.04;

const stopper = new AbortController();
const tables = new Map<string, NewRows>();
const live = { wanted: false, notBefore: 0, steps: -1 };
let run: Run | undefined;
let paused = false;
let lastProgress: Progress | undefined;

const send = (event: SolverEvent): Promise<void> =>
  new Promise((resolve) => (process.connected ? process.send?.(event, () => resolve()) : resolve()));

function sendProgress(progress: Progress): void {
  lastProgress = progress;
  void send({ kind: 'progress', progress, tables: [...tables.values()] });
  tables.clear();
}

function sendLiveFrame(steps: number): void {
  const began = performance.now();
  if (!run || !live.wanted || steps === live.steps || (began < live.notBefore && !paused)) return;
  void send({ kind: 'live', bytes: run.liveFrame() });
  Object.assign(live, { wanted: false, steps, notBefore: began + (performance.now() - began) / LIVE_SHARE });
}

const events: RunEvents = {
  rows(file, headings, rows) {
    if (!tables.has(file)) tables.set(file, { file, headings, rows: [] });
    tables.get(file)?.rows.push(...rows);
  },
  frame: (frame, index) => void send({ kind: 'saved', frame, index }),
  progress(progress) {
    sendProgress(progress);
    sendLiveFrame(progress.steps);
  },
};

async function execute(command: Extract<SolverCommand, { folder: string }>): Promise<void> {
  const options = { ...command.options, events, signal: stopper.signal };
  try {
    run = await (command.kind === 'start'
      ? Run.create(command.source, command.folder, options)
      : Run.resume(command.folder, options));
    run.paused = paused;
    await send({ kind: 'started', record: run.record() });
    const record = await run.finish();
    if (lastProgress && tables.size > 0) sendProgress(lastProgress);
    await send({ kind: 'ended', record });
  } catch (thrown) {
    await send({
      kind: 'refused',
      message: (thrown as Error).message,
      problems: thrown instanceof InputError ? thrown.problems : [],
    });
  }
  process.exit(0);
}

let started = false;
process.on('message', (command: SolverCommand) => {
  if (command.kind === 'start' || command.kind === 'resume') {
    if (!started) void execute(command);
    started = true;
  } else if (command.kind === 'stop') stopper.abort();
  else if (command.kind === 'wantFrame') live.wanted = true;
  else {
    paused = command.kind === 'pause';
    if (run) run.paused = paused;
  }
});
// Without its host the run stops cleanly, so nothing is left running and it can be resumed.
for (const event of ['disconnect', 'SIGINT', 'SIGTERM'])
  process.on(event, () => (started ? stopper.abort() : process.exit(0)));
