import { statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { short } from '../case/format.ts';
import { InputError } from '../case/problem.ts';
import { headingText } from '../results/table.ts';
import type { ComputeOptions } from '../run/simulation.ts';
import { solve } from '../run/solver-child.ts';
import { runQueue, stateOf } from '../study/queue.ts';
import { type StudyResults, saveResults, studyResults } from '../study/results.ts';
import { settingsLabel } from '../study/schema.ts';
import { activeJob, cancel, runTask, submit } from '../study/slurm.ts';
import { type OpenStudy, openStudy, placeStudyFile } from '../study/study-folder.ts';
import { convergenceText } from '../study/wording.ts';
import { columns, FAILURE, interruption, type Outcome, SUCCESS } from './command.ts';

export interface StudyFlags extends ComputeOptions {
  readonly out?: string;
  readonly status?: boolean;
  readonly slurm?: boolean;
  readonly sbatch?: string[];
  readonly wait?: boolean;
  readonly cancel?: boolean;
  readonly member?: number;
}

const WATCH_MILLISECONDS = 3000;

function resultsText({ name, kind, members, quantities }: StudyResults): string {
  const rows = members.map(({ settings, status, done }, k) => [
    settingsLabel(settings),
    status === 'running' || status === 'stopped' ? `${status}, ${Math.floor(100 * done)}%` : status,
    ...quantities.map(({ values }) => (values[k] === null ? '-' : short(values[k], 5))),
  ]);
  return [
    name,
    columns([['run', 'status', ...quantities.map(headingText)], ...rows]),
    ...members.flatMap(({ settings, error }) => (error ? [`${settingsLabel(settings)}: ${error}`] : [])),
    ...quantities.flatMap((quantity) =>
      kind === 'resolution' || quantity.note ? [`${quantity.name}: ${convergenceText(quantity)}`] : [],
    ),
  ].join('\n');
}

/** Tells of progress on standard error while the work goes on. */
async function watched({ members }: OpenStudy, work: () => Promise<void>): Promise<void> {
  let last = '';
  const timer = setInterval(() => {
    const states = members.map(stateOf);
    const running = states
      .filter(({ status }) => status === 'running')
      .map(({ settings, done }) => `; ${settingsLabel(settings)} at ${Math.floor(100 * done)}%`);
    const line = `${states.filter(({ status }) => status === 'finished').length} of ${states.length} runs finished${running.slice(0, 4).join('')}\n`;
    if (line !== last) process.stderr.write(line);
    last = line;
  }, WATCH_MILLISECONDS);
  await work().finally(() => clearInterval(timer));
}

export async function study(file: string, flags: StudyFlags): Promise<Outcome> {
  const open = statSync(file, { throwIfNoEntry: false })?.isDirectory()
    ? openStudy(file)
    : placeStudyFile(file, flags.out);
  const { backend, threads } = flags;
  const signal = interruption();
  let job: string | undefined;
  if (flags.member) {
    await runTask(open, flags.member, { backend, threads }, signal);
    const state = stateOf(open.members[flags.member - 1]);
    return {
      json: state,
      text: `${settingsLabel(state.settings)}: ${state.error ?? state.status}`,
      status: state.error ? FAILURE : SUCCESS,
    };
  }
  if (flags.cancel) {
    const cancelled = cancel(open);
    process.stderr.write(
      cancelled ? `Cancelled Slurm job ${cancelled}.\n` : 'The study has no job in Slurm’s queue.\n',
    );
  } else if (flags.slurm) {
    job = activeJob(open) ?? submit(open, { backend, threads }, flags.sbatch ?? []);
    if (job) process.stderr.write(`The runs are Slurm job ${job}.\n`);
    await watched(open, async () => {
      while (flags.wait && !signal.aborted && activeJob(open)) await setTimeout(WATCH_MILLISECONDS);
    });
  } else if (!flags.status) {
    const queued = activeJob(open);
    if (queued) throw new InputError(`Slurm job ${queued} is working on this study. Use --status, --wait or --cancel.`);
    await watched(open, () => runQueue(open, { backend, threads, signal, launch: (launch) => solve(launch, signal) }));
  }
  const results = studyResults(open);
  saveResults(results);
  const isDone = results.members.every(({ status }) => status === 'finished' || status === 'failed');
  const next = isDone
    ? `Results are in ${open.folder}`
    : `${job ? 'Watch it' : 'Go on'} with: spindrift study ${open.folder}${job ? ' --wait' : ''}`;
  const failed = results.members.some(({ status }) => status === 'failed');
  return { json: { ...results, job }, text: `${resultsText(results)}\n${next}`, status: failed ? FAILURE : SUCCESS };
}
