import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { referencedFiles } from '../case/files.ts';
import { InputError } from '../case/problem.ts';
import { editSource, parseSource } from '../case/source.ts';
import { writeAtomically } from '../results/atomic-file.ts';
import { CASE_FILE, FILES_FOLDER, RECORD_FILE, RUN_CONTENTS } from '../results/layout.ts';
import { requireIdle } from '../results/run-folder.ts';
import type { CaseSource } from './load-case.ts';

/** Refuses a folder that a new run would harm. With `overwrite`, an earlier run in it may be replaced. */
export function requireVacant(folder: string, overwrite: boolean): void {
  if (!existsSync(folder)) return;
  if (!statSync(folder).isDirectory()) throw new InputError(`${folder} is a file. Name a folder for the run.`);
  if (existsSync(join(folder, RECORD_FILE))) {
    if (overwrite) requireIdle(folder);
    else
      throw new InputError(
        `${folder} already holds a run. Choose another folder, go on with "spindrift resume", or pass --force to replace it.`,
      );
    return;
  }
  const taken = readdirSync(folder).find((name) => RUN_CONTENTS.includes(name));
  if (taken)
    throw new InputError(
      `${folder} is not a run folder, and a run would replace its "${taken}". Choose another folder.`,
    );
}

/** Empties the folder of an earlier run, and stores the case in it with copies of its files. */
export function freezeCase(folder: string, { text, files }: CaseSource): void {
  for (const name of RUN_CONTENTS) rmSync(join(folder, name), { recursive: true, force: true });
  mkdirSync(files.size > 0 ? join(folder, FILES_FOLDER) : folder, { recursive: true });
  const copies = new Map<string, string>();
  for (const [name, bytes] of files) {
    const plain = `${FILES_FOLDER}/${name.split(/[\\/]/).at(-1)}`;
    const taken = [...copies.values()].some((copy) => copy.toLowerCase() === plain.toLowerCase());
    const copy = taken ? plain.replace('/', `/${copies.size}-`) : plain;
    copies.set(name, copy);
    writeAtomically(join(folder, copy), [bytes], { durable: true });
  }
  const edits = referencedFiles(parseSource(text).value).map(({ path, name }) => ({ path, value: copies.get(name) }));
  writeAtomically(join(folder, CASE_FILE), [editSource(text, edits)], { durable: true });
}
