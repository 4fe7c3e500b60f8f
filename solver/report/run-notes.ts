import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../case/problem.ts';
import { writeAtomically } from '../results/atomic-file.ts';

/** What the user adds to a run afterwards: the report's outline, pinned views, probes. */
export const NOTES_FOLDER = 'notes';

export function readRunNote(folder: string, name: string): unknown {
  const path = join(folder, NOTES_FOLDER, `${name}.json`);
  if (!existsSync(path)) return undefined;
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    throw new InputError(`${path} is damaged. Restore it from a copy, or delete it.`);
  }
}

export function writeRunNote(folder: string, name: string, value: unknown): void {
  mkdirSync(join(folder, NOTES_FOLDER), { recursive: true });
  writeAtomically(join(folder, NOTES_FOLDER, `${name}.json`), [JSON.stringify(value ?? null, null, 2)]);
}
