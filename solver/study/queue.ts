import { existsSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../case/problem.ts';
import { writeAtomically } from '../results/atomic-file.ts';
import { RECORD_FILE } from '../results/layout.ts';
import type { RunRecord } from '../results/record.ts';
import { readRecord } from '../results/run-folder.ts';
import { examineSource, machineBytes } from '../run/load-case.ts';
import { type ComputeOptions, defaultThreads } from '../run/simulation.ts';
import type { Ending, Launch } from '../run/solver-child.ts';
import { type Member, memberSource, type OpenStudy } from './study-folder.ts';

export interface MemberState extends Member {
  readonly status: RunRecord['status'] | 'waiting';
  /** The share of its simulated time that is done. */
  readonly done: number;
  readonly record?: RunRecord;
  readonly error?: string;
}

/** Why a run was refused or crashed, which it cannot record itself. */
const errorFile = ({ folder }: Member): string => `${folder}.error.txt`;

export function stateOf(member: Member): MemberState {
  let record: RunRecord | undefined;
  let error = existsSync(errorFile(member)) ? readFileSync(errorFile(member), 'utf8') : undefined;
  try {
    record = existsSync(join(member.folder, RECORD_FILE)) ? readRecord(member.folder) : undefined;
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    error = thrown.message;
  }
  if (record?.status === 'running' || record?.status === 'finished') error = undefined;
  error ??= record?.error?.message;
  return {
    ...member,
    record,
    error,
    status: error ? 'failed' : (record?.status ?? 'waiting'),
    done: record ? record.time / record.end : 0,
  };
}

/** A run that diverged would only diverge again. One that crashed, or met a full disk, gets another try. */
export const needsWork = ({ status, record }: MemberState): boolean =>
  status !== 'finished' && status !== 'running' && record?.error?.time === undefined;

export interface QueueOptions extends ComputeOptions {
  /** Runs one member; `solve` does, in a process of its own. */
  readonly launch: (launch: Launch) => Promise<Ending>;
  readonly signal?: AbortSignal;
}

export async function runMember(
  open: OpenStudy,
  member: Member,
  { launch, backend, threads }: QueueOptions,
): Promise<void> {
  const [{ folder }, options] = [member, { backend, threads }];
  rmSync(errorFile(member), { force: true });
  const begun = existsSync(join(folder, RECORD_FILE));
  // Without a record the folder holds at most the start of a copy of the case.
  if (!begun) rmSync(folder, { recursive: true, force: true });
  const ending = await launch(
    begun
      ? { kind: 'resume', folder, options }
      : { kind: 'start', folder, options, source: memberSource(open, member.settings) },
  );
  if (ending.kind !== 'ended') writeAtomically(errorFile(member), [ending.message]);
}

/** Runs what is left of a study. `threads` is shared: as many members run at once as cores and memory allow. */
export async function runQueue(open: OpenStudy, options: QueueOptions): Promise<void> {
  const cores = options.threads ?? availableParallelism();
  const jobs = open.members
    .map(stateOf)
    .filter(needsWork)
    .map((member) => {
      const { plan } = examineSource(memberSource(open, member.settings));
      return {
        member,
        work: plan?.pairVisits || 1,
        memory: plan?.memoryBytes ?? 0,
        most: plan ? defaultThreads(plan) : 1,
      };
    });
  const total = jobs.reduce((sum, { work }) => sum + work, 0);
  const running = new Set<Promise<void>>();
  const free = { cores, memory: 0.8 * machineBytes() };
  try {
    for (const { member, work, memory, most } of jobs) {
      // A member gets cores in proportion to its work, so the finest of a resolution study does not run alone on one.
      const threads = Math.max(1, Math.min(most, Math.round((cores * work) / total)));
      while (running.size > 0 && (threads > free.cores || memory > free.memory)) await Promise.race(running);
      if (options.signal?.aborted) break;
      if (!needsWork(stateOf(member))) continue;
      const take = (sign: number): void => {
        free.cores -= sign * threads;
        free.memory -= sign * memory;
      };
      take(1);
      const job: Promise<void> = runMember(open, member, { ...options, threads }).then(() => {
        take(-1);
        running.delete(job);
      });
      running.add(job);
    }
    await Promise.all(running);
  } finally {
    await Promise.allSettled(running);
  }
}
