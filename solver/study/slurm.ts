import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../case/problem.ts';
import { installedFile } from '../install.ts';
import { writeAtomically } from '../results/atomic-file.ts';
import type { ComputeOptions } from '../run/simulation.ts';
import { solve } from '../run/solver-child.ts';
import { needsWork, runMember, stateOf } from './queue.ts';
import type { OpenStudy } from './study-folder.ts';

const [SCRIPT_FILE, JOB_FILE] = ['slurm.sh', 'slurm-job.txt'];
/** Time to write a checkpoint before the job's limit. Slurm may signal up to a minute earlier still. */
const WARNING_SECONDS = 60;

const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

function slurm(program: string, args: readonly string[], cwd?: string): string {
  const { error, status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', cwd });
  if (error) throw new InputError(`Cannot run ${program}. Use a machine where Slurm's commands are on the path.`);
  if (status !== 0) throw new InputError(`Slurm refused: ${stderr.trim()}`);
  return stdout.trim();
}

const jobOf = ({ folder }: OpenStudy): string | undefined =>
  existsSync(join(folder, JOB_FILE)) ? /^\d+/.exec(readFileSync(join(folder, JOB_FILE), 'utf8'))?.[0] : undefined;

/** The study's job, while Slurm still has some of it pending or running. */
export function activeJob(open: OpenStudy): string | undefined {
  const job = jobOf(open);
  // Asked by name, because squeue fails for the number of a job that it has forgotten.
  return job && slurm('squeue', ['--noheader', '--name=spindrift', '--format=%F']).split(/\s+/).includes(job)
    ? job
    : undefined;
}

/** Submits the members that need work as a job array. Gives the job's number, or undefined if none do. */
export function submit(
  open: OpenStudy,
  { threads = 1, backend = 'auto' }: ComputeOptions,
  extra: readonly string[],
): string | undefined {
  const numbers = open.members.flatMap((member, index) => (needsWork(stateOf(member)) ? [index + 1] : []));
  if (numbers.length === 0) return undefined;
  const command = [
    process.execPath,
    installedFile('bin', 'spindrift.js'),
    'study',
    resolve(open.folder),
    '--backend',
    backend,
  ];
  const script = `#!/bin/sh\nexec ${command.map(quoted).join(' ')} --threads "\${SLURM_CPUS_PER_TASK:-1}" --member "$SLURM_ARRAY_TASK_ID"\n`;
  writeAtomically(join(open.folder, SCRIPT_FILE), [script]);
  const options = [
    `--array=${numbers}`,
    `--cpus-per-task=${threads}`,
    `--signal=B:USR2@${WARNING_SECONDS}`,
    ...['--requeue', '--output=slurm-%a.log', '--open-mode=append'],
    ...extra,
    ...['--job-name=spindrift', '--parsable'],
  ];
  const [job] = slurm('sbatch', [...options, SCRIPT_FILE], open.folder).split(';');
  writeAtomically(join(open.folder, JOB_FILE), [`${job}\n`]);
  return job;
}

/** Running members stop at a checkpoint. Gives the job's number, if there was one to cancel. */
export function cancel(open: OpenStudy): string | undefined {
  const job = activeJob(open);
  if (job) slurm('scancel', [job]);
  return job;
}

/** One task of the array. Warned of its time limit, it stops at a checkpoint and puts itself back in the queue. */
export async function runTask(
  open: OpenStudy,
  number: number,
  options: ComputeOptions,
  cancelled: AbortSignal,
): Promise<void> {
  const member = open.members[number - 1];
  if (!member) throw new InputError(`The study has ${open.members.length} runs. Give a number up to that.`);
  const before = stateOf(member);
  if (!needsWork(before)) return;
  const warned = new AbortController();
  process.once('SIGUSR2', () => warned.abort());
  const signal = AbortSignal.any([cancelled, warned.signal]);
  await runMember(open, member, { ...options, launch: (launch) => solve(launch, signal) });
  const after = stateOf(member);
  const { SLURM_ARRAY_JOB_ID: job, SLURM_ARRAY_TASK_ID: task } = process.env;
  if (!job || !warned.signal.aborted || cancelled.aborted || after.status !== 'stopped') return;
  // Otherwise the job would go round for ever.
  if (after.done <= before.done)
    throw new InputError('The time limit leaves no time to compute. Submit again with a longer --time.');
  slurm('scontrol', ['requeue', `${job}_${task}`]);
}
