import type { KeyPath } from './problem.ts';
import { isObject } from './read.ts';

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
