import { join, resolve } from 'node:path';
import { formatJson } from './case/edit-source.ts';
import { InputError, type Problem } from './case/problem.ts';
import type { CaseDocument } from './case/schema/case.ts';
import { applySettings, type Settings } from './case/settings.ts';
import { suggest } from './case/suggest.ts';
import type { Frame } from './results/frame.ts';
import { CASE_FILE, type FrameEntry } from './results/layout.ts';
import type { RunRecord } from './results/record.ts';
import { listFrames, readFrame, readProbe, readRecord } from './results/run-folder.ts';
import { columnVariable } from './results/table.ts';
import { type CaseSource, examineSource, loadSource, requireReady, sourceOf } from './run/load-case.ts';
import type { Progress } from './run/run.ts';
import type { ComputeOptions } from './run/simulation.ts';
import { type Launch, solve } from './run/solver-child.ts';

export { caseJsonSchema } from './cli/json-schema.ts';
export { galleryNames } from './run/load-case.ts';
export type { CaseDocument, CaseSource, Frame, Problem, Progress, RunRecord, Settings };
export { InputError };

/** A case from a file, a run folder or the gallery. `settings` works like `--set`. */
export const loadCase = (name: string, settings?: Settings): CaseSource => loadSource(name, settings);

/** A case from an object. The files that it names are read from `folder`. */
export function defineCase(
  document: CaseDocument,
  { folder = '.', settings = {} }: { folder?: string; settings?: Settings } = {},
): CaseSource {
  return sourceOf(
    applySettings(formatJson(JSON.parse(JSON.stringify(document))), settings),
    folder,
    document.name ?? 'case',
  );
}

/** A case's errors and warnings. It can run if there are no errors. */
export const checkCase = (source: CaseSource): readonly Problem[] => examineSource(source).problems;

export interface RunOptions extends ComputeOptions {
  /** Stops the run at a checkpoint; the promise then gives a run whose status is "stopped". */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** A run folder, as it was when it was opened. */
export class RunResults {
  readonly folder: string;
  readonly record: RunRecord;
  readonly frameTimes: readonly number[];
  private readonly frames: readonly FrameEntry[];

  constructor(folder: string) {
    this.folder = resolve(folder);
    this.record = readRecord(folder);
    this.frames = listFrames(folder);
    this.frameTimes = this.frames.map(({ time }) => time);
  }

  /** A probe's columns, named as in a check: `t`, `pressure`, `maxX`. A dry reading is NaN. */
  probe(name: string): Record<string, number[]> {
    const table = readProbe(this.folder, name);
    if (!table) {
      const names = requireReady(loadSource(join(this.folder, CASE_FILE))).scene.spec.probes.map((probe) => probe.name);
      throw new InputError(`The run has no probe "${name}". ${suggest(name, [...names, 'health'])}`);
    }
    return Object.fromEntries(
      table.headings.map((heading, column) => [columnVariable(heading), table.rows.map((row) => Number(row[column]))]),
    );
  }

  /** A saved frame. Negative numbers count from the end. */
  frame(index: number): Frame {
    const entry = this.frames.at(index);
    if (!entry) throw new InputError(`The run has ${this.frames.length} frames, so there is no frame ${index}.`);
    return readFrame(this.folder, entry);
  }

  /** Writes the report to an .html or .pdf file. */
  async writeReport(file: string): Promise<void> {
    const [{ saveReport }, { runReport }] = await Promise.all([
      import('./report/print.ts'),
      import('./report/run-report.ts'),
    ]);
    await saveReport(runReport(this.folder).report, file);
  }
}

export const openRun = (folder: string): RunResults => new RunResults(folder);

async function finish(launch: Launch, { signal, onProgress }: RunOptions): Promise<RunResults> {
  const ending = await solve(launch, signal, (news) => news.kind === 'progress' && onProgress?.(news.progress));
  if (ending.kind === 'refused') throw new InputError(ending.message, ending.problems);
  if (ending.kind === 'crashed') throw new Error(ending.message);
  if (ending.record.error) throw new Error(ending.record.error.message);
  return openRun(launch.folder);
}

/** Runs a case in a process of its own. Rejects with an InputError for a bad case, and with an Error if the run fails. */
export function runCase(source: CaseSource, folder: string, options: RunOptions = {}): Promise<RunResults> {
  return finish(
    { kind: 'start', source, folder, options: { backend: options.backend, threads: options.threads } },
    options,
  );
}

/** Goes on from a run's last checkpoint, to its own end time or to `end`. */
export function resumeRun(folder: string, options: RunOptions & { readonly end?: number } = {}): Promise<RunResults> {
  const { backend, threads, end } = options;
  return finish({ kind: 'resume', folder, options: { backend, threads, end } }, options);
}
