import { Complaint, type KeyPath } from './problem.ts';

/** The files a case names, by the name it gives them. */
export type CaseFiles = ReadonlyMap<string, Uint8Array>;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Reads one of a case's files, and puts its name before any Complaint. */
export function readNamedFile<T>(files: CaseFiles, name: string, read: (bytes: Uint8Array) => T): T {
  const bytes = files.get(name);
  if (!bytes) throw new Complaint(`${name} was not found.`, 'Check the name; files are named relative to the case.');
  try {
    return read(bytes);
  } catch (thrown) {
    throw thrown instanceof Complaint ? new Complaint(`${name}: ${thrown.reason}`, thrown.remedy) : thrown;
  }
}

export interface FileReference {
  readonly path: KeyPath;
  readonly name: string;
}

/** Every file a case names: the text under any key called `file` or `table`. */
export function referencedFiles(value: unknown, path: KeyPath = []): FileReference[] {
  if (Array.isArray(value)) return value.flatMap((item, index) => referencedFiles(item, [...path, index]));
  if (!isObject(value) || path[0] === 'parameters') return [];
  return Object.entries(value).flatMap(([key, item]) =>
    (key === 'file' || key === 'table') && typeof item === 'string'
      ? [{ path: [...path, key], name: item }]
      : referencedFiles(item, [...path, key]),
  );
}
