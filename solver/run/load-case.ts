import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { totalmem } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { type Examination, examineCase } from '../case/examine.ts';
import { referencedFiles } from '../case/files.ts';
import { formatBytes } from '../case/format.ts';
import type { Plan } from '../case/plan.ts';
import { Complaint, error, formatProblem, hasErrors, InputError, type Problem } from '../case/problem.ts';
import { type CaseFiles, withLines } from '../case/read.ts';
import { applySettings, type Settings } from '../case/settings.ts';
import { LARGEST_CASE_BYTES, parseSource } from '../case/source.ts';
import { suggest } from '../case/suggest.ts';
import { decodeText } from '../case/text.ts';
import type { Scene } from '../geometry/scene.ts';
import { installedFile } from '../install.ts';

const CASE_ENDING = '.case.json';
export const LARGEST_FILE_BYTES = 400_000_000;

export const galleryFile = (name: string): string => installedFile('assets', 'gallery', `${name}${CASE_ENDING}`);

export const galleryNames = (): string[] =>
  readdirSync(installedFile('assets', 'gallery'))
    .filter((file) => file.endsWith(CASE_ENDING))
    .map((file) => file.slice(0, -CASE_ENDING.length))
    .sort();

/** The memory of this machine, or of the container or job that the process is confined to. */
export const machineBytes = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

/** A case's text with the files it names. */
export interface CaseSource {
  /** What messages call it. */
  readonly label: string;
  readonly text: string;
  readonly files: CaseFiles;
  /** Files that could not be read. */
  readonly problems: readonly Problem[];
}

/** Reads a user's file, refusing what is no ordinary file or is too large. Throws a Complaint. */
export function readUserFile(path: string, limit: number): Uint8Array {
  try {
    const info = statSync(path);
    if (!info.isFile()) throw new Complaint(`${path} is not a file.`, 'Name a file.');
    if (info.size > limit)
      throw new Complaint(
        `${path} is ${formatBytes(info.size)}, over the limit of ${formatBytes(limit)}.`,
        'Use a smaller file.',
      );
    return readFileSync(path);
  } catch (thrown) {
    if (thrown instanceof Complaint) throw thrown;
    const { code } = thrown as NodeJS.ErrnoException;
    if (code === 'ENOENT')
      throw new Complaint(`${path} does not exist.`, 'Check the name; files are named relative to the case.');
    throw new Complaint(`${path} cannot be read (${code}).`, 'Check its name and permissions.');
  }
}

/** Gathers the files that a case's text names, relative to `folder`. */
export function sourceOf(text: string, folder: string, label: string): CaseSource {
  const files = new Map<string, Uint8Array>();
  const problems: Problem[] = [];
  for (const { name, path } of referencedFiles(parseSource(text).value)) {
    try {
      if (!files.has(name))
        files.set(name, readUserFile(resolve(folder, name.replaceAll('\\', '/')), LARGEST_FILE_BYTES));
    } catch (thrown) {
      if (!(thrown instanceof Complaint)) throw thrown;
      problems.push(error(path, thrown.reason, thrown.remedy));
    }
  }
  return { label, text, files, problems: withLines(text, problems) };
}

/** The file meant by a path to a case, a path to a run folder, or a gallery name. */
export function locateCase(name: string): string {
  const info = statSync(name, { throwIfNoEntry: false });
  if (info && !info.isDirectory()) return name;
  if (galleryNames().includes(name)) return galleryFile(name);
  if (info && existsSync(join(name, 'case.json'))) return join(name, 'case.json');
  const hint = suggest(name, galleryNames());
  throw new InputError(
    `"${name}" is neither a case file nor a gallery case. ${hint.startsWith('Did') ? hint : 'Check the path, or see "spindrift cases".'}`,
  );
}

export function loadSource(name: string, settings: Settings = {}): CaseSource {
  const path = locateCase(name);
  const bytes = readUserFile(path, LARGEST_CASE_BYTES);
  try {
    return sourceOf(applySettings(decodeText(bytes), settings), dirname(path), name);
  } catch (thrown) {
    throw thrown instanceof Complaint ? new InputError(`${name}: ${thrown.message}`) : thrown;
  }
}

export const examineSource = (source: CaseSource): Examination =>
  source.problems.length > 0 ? { problems: source.problems } : examineCase(source.text, source.files, machineBytes());

export const refusal = ({ label, text }: CaseSource, problems: readonly Problem[]): InputError => {
  const placed = withLines(text, problems);
  return new InputError(placed.map((problem) => formatProblem(problem, label)).join('\n'), placed);
};

/** A case that is fit to run. */
export interface ReadyCase {
  readonly source: CaseSource;
  readonly scene: Scene;
  readonly plan: Plan;
  readonly warnings: readonly Problem[];
}

export function requireReady(source: CaseSource): ReadyCase {
  const { scene, plan, problems } = examineSource(source);
  if (!scene || !plan || hasErrors(problems)) throw refusal(source, problems);
  return { source, scene, plan, warnings: problems };
}
