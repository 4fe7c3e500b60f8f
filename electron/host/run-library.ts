import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { caseName } from '../../solver/case/name.ts';
import { NOTES_FOLDER } from '../../solver/report/run-notes.ts';
import { CASE_FILE, HEALTH_FILE, PROBES_FOLDER, RUN_CONTENTS } from '../../solver/results/layout.ts';
import { readRecord } from '../../solver/results/run-folder.ts';
import type { CaseBundle, RunSummary } from './protocol.ts';

const RUNS_ENDING = '.runs';

/** The runs of `tank.case.json` lie in `tank.runs`; those of an unsaved case, under its name in the workspace. */
export function runsFolder({ text, path }: Pick<CaseBundle, 'text' | 'path'>, workspace: string): string {
  if (path) return join(dirname(path), basename(path).replace(/(\.case)?\.(jsonc?|spindrift)$/i, '') + RUNS_ENDING);
  const words = caseName(text)
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? ['untitled'];
  return join(workspace, [...words.join('-')].slice(0, 48).join('') + RUNS_ENDING);
}

export function caseOfRun(folder: string): string | undefined {
  if (!dirname(folder).endsWith(RUNS_ENDING)) return undefined;
  return ['.case.json', '.json', '.jsonc', '.spindrift']
    .map((ending) => dirname(folder).slice(0, -RUNS_ENDING.length) + ending)
    .find(existsSync);
}

/** Makes the next numbered folder. Making it is what claims it, so two windows never share one. */
export function newNumberedFolder(parent: string, stem: 'run' | 'study'): string {
  mkdirSync(parent, { recursive: true });
  const taken = readdirSync(parent).map((name) => Number(new RegExp(`^${stem}-(\\d{1,9})$`).exec(name)?.[1] ?? 0));
  for (let number = Math.max(0, ...taken) + 1; ; number++) {
    const folder = join(parent, `${stem}-${String(number).padStart(3, '0')}`);
    if (mkdirSync(folder, { recursive: true })) return folder;
  }
}

export function listRuns(parent: string): RunSummary[] {
  const summary = (name: string): RunSummary[] => {
    const folder = join(parent, name);
    try {
      return [{ folder, record: readRecord(folder), text: readFileSync(join(folder, CASE_FILE), 'utf8') }];
    } catch {
      return [];
    }
  };
  return (existsSync(parent) ? readdirSync(parent) : [])
    .flatMap(summary)
    .sort((a, b) => b.record.startedAt.localeCompare(a.record.startedAt));
}

export function tableFiles(folder: string): string[] {
  const probes = existsSync(join(folder, PROBES_FOLDER)) ? readdirSync(join(folder, PROBES_FOLDER)) : [];
  return [
    ...probes.filter((name) => name.endsWith('.csv')).map((name) => `${PROBES_FOLDER}/${name}`),
    ...(existsSync(join(folder, HEALTH_FILE)) ? [HEALTH_FILE] : []),
  ];
}

/** Removes what the run wrote. Anything else that the user keeps in its folder stays. */
export function removeRun(folder: string): void {
  for (const name of [NOTES_FOLDER, ...RUN_CONTENTS]) rmSync(join(folder, name), { recursive: true, force: true });
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}
