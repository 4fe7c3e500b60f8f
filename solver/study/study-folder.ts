import { createHash } from 'node:crypto';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { z } from 'zod';
import { HEALTH } from '../case/checks/consistency.ts';
import { short } from '../case/format.ts';
import { problemsOf, wordIssue } from '../case/issues.ts';
import { resolveParameters } from '../case/parameters.ts';
import { error, InputError, type Problem } from '../case/problem.ts';
import { readCase } from '../case/read.ts';
import type { CaseDocument } from '../case/schema/case.ts';
import { withScope } from '../case/schema/options.ts';
import { applySettings, type Settings } from '../case/settings.ts';
import { LARGEST_CASE_BYTES, parseSource } from '../case/source.ts';
import { suggest } from '../case/suggest.ts';
import { decodeText } from '../case/text.ts';
import { writeAtomically } from '../results/atomic-file.ts';
import { CASE_FILE } from '../results/layout.ts';
import { freezeCase } from '../run/freeze.ts';
import { type CaseSource, galleryNames, loadSource, readUserFile, refusal, requireReady } from '../run/load-case.ts';
import { MOST_MEMBERS, quantitySchema, type Study, studySchema } from './schema.ts';

export const STUDY_FILE = 'study.json';

/** One run of a study. */
export interface Member {
  /** What tells it from the others. */
  readonly settings: Settings;
  readonly folder: string;
}

/** A study in its folder, with its own copy of the case. Its state is that of its runs' folders, and nothing else. */
export interface OpenStudy {
  readonly folder: string;
  readonly study: Study;
  readonly source: CaseSource;
  readonly members: readonly Member[];
}

export const isStudyFolder = (folder: string): boolean => existsSync(join(folder, STUDY_FILE));

export const memberSource = (
  { study, source }: Pick<OpenStudy, 'study' | 'source'>,
  settings: Settings = {},
): CaseSource => ({
  ...source,
  text: applySettings(source.text, { ...study.set, ...settings }),
});

/** A quantity with its expressions worked out over a case's parameters. */
export function parseQuantity(
  written: unknown,
  { text, files }: CaseSource,
): z.ZodSafeParseResult<z.output<typeof quantitySchema>> {
  const { parameters = {}, dimension } = parseSource(text).value as CaseDocument;
  const { values, kinds } = resolveParameters(parameters);
  return withScope({ parameters: values, kinds, files, dimension }, () =>
    quantitySchema.safeParse(written, { error: wordIssue }),
  );
}

function variations({ study, source }: Pick<OpenStudy, 'study' | 'source'>): Settings[] {
  if (!study.resolution) {
    return Object.entries(study.sweep ?? {}).reduce<Settings[]>(
      (earlier, [key, values]) => earlier.flatMap((settings) => values.map((value) => ({ ...settings, [key]: value }))),
      [{}],
    );
  }
  const base = memberSource({ study, source });
  const { spec, problems } = readCase(base.text, base.files);
  if (!spec) throw refusal(base, problems);
  const { ratio, finest = spec.spacing } = study.resolution;
  return [2, 1, 0].map((level) => ({ spacing: level ? Number(short(finest * ratio ** level, 6)) : finest }));
}

function quantityProblems(study: Study, source: CaseSource): Problem[] {
  const base = memberSource({ study, source });
  const probes = [...requireReady(base).scene.spec.probes.map(({ name }) => name), HEALTH];
  return (study.quantities ?? []).flatMap((written, index) => {
    const { data, error: failure } = parseQuantity(written, base);
    const problems = !data
      ? problemsOf(failure.issues)
      : probes.includes(data.probe)
        ? []
        : [error(['probe'], `The case has no probe "${data.probe}".`, suggest(data.probe, probes))];
    return problems.map((problem) => ({ ...problem, path: ['quantities', index, ...problem.path] }));
  });
}

const refuse = (text: string, label: string, problems: readonly Problem[]): InputError =>
  refusal({ label, text, files: new Map(), problems: [] }, problems);

export function parseStudy(text: string, label: string): Study {
  const { value, problems } = parseSource(text);
  if (problems.length > 0) throw refuse(text, label, problems);
  const { data, error: failure } = studySchema.safeParse(value, { error: wordIssue });
  if (!data) throw refuse(text, label, problemsOf(failure.issues));
  if (Object.keys(data.sweep ?? {}).length > 0 === Boolean(data.resolution))
    throw refuse(text, label, [
      error([], 'A study is either a sweep or a resolution study.', 'Give one of "sweep" and "resolution".'),
    ]);
  const count = Object.values(data.sweep ?? {}).reduce((product, { length }) => product * length, 1);
  if (count > MOST_MEMBERS)
    throw refuse(text, label, [
      error(['sweep'], `This makes ${count} runs, over the limit of ${MOST_MEMBERS}.`, 'Give fewer values.'),
    ]);
  return data;
}

const readText = (file: string): string => decodeText(readUserFile(file, LARGEST_CASE_BYTES));

export function openStudy(folder: string): OpenStudy {
  const file = join(folder, STUDY_FILE);
  if (!isStudyFolder(folder)) throw new InputError(`${folder} is not a study's folder: it has no ${STUDY_FILE}.`);
  const parts = { study: parseStudy(readText(file), file), source: loadSource(join(folder, CASE_FILE)) };
  const members = variations(parts).map((settings, index) => ({
    settings,
    folder: join(folder, `run-${String(index + 1).padStart(3, '0')}`),
  }));
  return { folder, ...parts, members };
}

/** What the runs depend on. A study may change its name and quantities, and keep its runs. */
const essence = ({ study: { set, sweep, resolution }, source }: Pick<OpenStudy, 'study' | 'source'>): string => {
  const text = JSON.stringify(parseSource(source.text).value, (key, value) =>
    key === 'file' || key === 'table' ? undefined : value,
  );
  return JSON.stringify([
    set,
    sweep,
    resolution,
    text,
    Array.from(source.files.values(), (bytes) => createHash('sha256').update(bytes).digest('hex')),
  ]);
};

/** Stores a study and its case in a folder. If the folder holds this same study, its runs are kept. */
export function placeStudy(text: string, label: string, source: CaseSource, folder: string): OpenStudy {
  const study = parseStudy(text, label);
  const problems = quantityProblems(study, source);
  if (problems.length > 0) throw refuse(text, label, problems);
  // Refuses a name that the case lacks.
  memberSource({ study, source }, variations({ study, source })[0]);
  if (isStudyFolder(folder)) {
    if (essence(openStudy(folder)) !== essence({ study, source }))
      throw new InputError(`${folder} holds a study of another case or other values. Choose another folder.`);
  } else if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0)) {
    throw new InputError(`${folder} is not an empty folder. Choose another.`);
  } else freezeCase(folder, source);
  writeAtomically(join(folder, STUDY_FILE), [`${JSON.stringify({ ...study, case: CASE_FILE }, null, 2)}\n`], {
    durable: true,
  });
  return openStudy(folder);
}

/** Places the study that a file describes, by default in `NAME.study` beside it. */
export function placeStudyFile(file: string, folder = `${file.replace(/(\.study)?\.json$/i, '')}.study`): OpenStudy {
  const text = readText(file);
  const { case: name } = parseStudy(text, file);
  const path = resolve(dirname(file), name.replaceAll('\\', '/'));
  const isOwn = statSync(path, { throwIfNoEntry: false })?.isFile() || !galleryNames().includes(name);
  return placeStudy(text, file, loadSource(isOwn ? path : name), folder);
}
