import type { Command } from 'commander';
import { formatCount, formatDuration, short } from '../case/format.ts';
import { InputError } from '../case/problem.ts';
import type { Settings } from '../case/settings.ts';
import type { Verdict } from '../results/checks.ts';
import { galleryNames, loadSource, requireReady } from '../run/load-case.ts';
import { Run, type RunOptions } from '../run/run.ts';
import type { ComputeOptions } from '../run/simulation.ts';
import { type Validation, validateCase } from '../run/validate.ts';
import {
  answer,
  columns,
  FAILURE,
  interruption,
  type Outcome,
  positiveNumber,
  SUCCESS,
  wholeNumber,
  withCompute,
  withSettings,
} from './command.ts';
import { ProgressBar } from './progress-bar.ts';

interface Flags extends ComputeOptions {
  readonly set?: Settings;
  readonly steps?: number;
  readonly out?: string;
  readonly force?: boolean;
  readonly end?: number;
}

async function watch(
  prepare: (options: RunOptions) => Promise<Run>,
  { backend, threads, steps }: Flags,
): Promise<Outcome> {
  const bar = new ProgressBar();
  const run = await prepare({
    backend,
    threads,
    steps,
    signal: interruption(),
    events: { progress: (progress) => bar.show(progress) },
  });
  const early = run.record().warnings;
  for (const warning of early) process.stderr.write(`${warning}\n`);
  const record = await run.finish();
  bar.clear();
  for (const warning of record.warnings) if (!early.includes(warning)) process.stderr.write(`Warning: ${warning}\n`);
  if (record.error) {
    process.stderr.write(`${record.error.message}\n`);
    return { json: record, text: '', status: FAILURE };
  }
  const { status, time, particles, solveSeconds } = record;
  const work = `${formatCount(record.steps)} steps of ${formatCount(particles.moving)} particles in ${formatDuration(solveSeconds)}`;
  const machine = `${record.backend}, ${record.threads} thread${record.threads > 1 ? 's' : ''}`;
  const next = status === 'finished' ? `Results are in ${run.folder}` : `Go on with: spindrift resume ${run.folder}`;
  return {
    json: record,
    text: `${status === 'finished' ? 'Finished' : 'Stopped'} at t = ${short(time)} s: ${work} (${machine}).\n${next}`,
  };
}

function verdictRow({ name, passed, measured, criterion, shortfall, note }: Verdict): string[] {
  const mark = passed ? 'pass' : shortfall ? 'SHORT' : 'FAIL';
  const remark = note ?? (passed ? '' : (shortfall ?? ''));
  return [`  ${mark}`, name, measured === null ? 'none' : short(measured), `wanted ${criterion}`, remark];
}

async function validate(names: string[], { set, out, backend, threads }: Flags): Promise<Outcome> {
  const hasChecks = (name: string): boolean => requireReady(loadSource(name, set)).scene.spec.checks.length > 0;
  const unchecked = names.find((name) => !hasChecks(name));
  if (unchecked)
    throw new InputError(`"${unchecked}" has no checks to judge. Add some under "checks", or use "spindrift run".`);
  const signal = interruption();
  const results: Validation[] = [];
  for (const name of names.length ? names : galleryNames().filter(hasChecks)) {
    const bar = new ProgressBar(name);
    results.push(
      await validateCase(name, {
        settings: set,
        keepIn: out,
        backend,
        threads,
        signal,
        events: { progress: (progress) => bar.show(progress) },
      }),
    );
    bar.clear();
    if (signal.aborted) break;
  }
  const verdicts = results.flatMap(({ checks }) => checks);
  const failed = verdicts.filter(({ passed }) => !passed).length;
  const reports = results.map(
    ({ name, seconds, checks }) => `${name} (${formatDuration(seconds)})\n${columns(checks.map(verdictRow))}`,
  );
  return {
    json: results,
    text: [...reports, `${verdicts.length - failed} passed, ${failed} failed`].join('\n'),
    status: failed ? FAILURE : SUCCESS,
  };
}

export function addRunCommands(program: Command): void {
  const running = (usage: string, description: string): Command =>
    withCompute(program.command(usage).description(description)).option(
      '--steps <count>',
      'stop after this many steps',
      wholeNumber(0),
    );

  answer(
    withSettings(running('run <case>', 'run a case without a window'))
      .requiredOption('--out <folder>', 'where the results go')
      .option('--force', 'replace an earlier run in that folder'),
    (name: string, flags: Flags & { out: string }) =>
      watch(
        (options) => Run.create(loadSource(name, flags.set), flags.out, { ...options, overwrite: flags.force }),
        flags,
      ),
  );
  answer(
    running('resume <folder>', 'go on from a run’s last checkpoint').option(
      '--end <time>',
      'a new end time, in seconds',
      positiveNumber,
    ),
    (folder: string, flags: Flags) => watch((options) => Run.resume(folder, { ...options, end: flags.end }), flags),
  );
  answer(
    withSettings(
      withCompute(
        program.command('validate [cases...]').description('run cases (default: the gallery) and judge their checks'),
      ),
    ).option('--out <folder>', 'keep the runs under this folder, replacing earlier ones'),
    validate,
  );
}
