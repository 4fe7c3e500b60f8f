import { existsSync, readdirSync, type Stats, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { RECORD_FILE } from '../../solver/results/layout.ts';
import { type Access, isWithin } from './access.ts';
import type { FolderEntry, FolderListing } from './protocol.ts';

function inspect(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export const isRunFolder = (path: string): boolean => existsSync(join(path, RECORD_FILE));

function entryOf(folder: string, name: string): FolderEntry[] {
  const path = join(folder, name);
  const info = name.startsWith('.') ? undefined : inspect(path);
  if (!info) return [];
  const kind = info.isDirectory() ? (isRunFolder(path) ? 'run' : 'folder') : 'file';
  return [{ name, path, kind, bytes: info.size, modifiedAt: info.mtime.toISOString() }];
}

/** Folders first, then files, without hidden ones. By default the first folder that was opened. */
export function listFolder(access: Access, asked?: string): FolderListing {
  const folders = access.granted.filter((path) => inspect(path)?.isDirectory());
  const places = folders.filter(
    (path, index) => !folders.some((other, earlier) => earlier < index && isWithin(other, path)),
  );
  const path = access.require(asked ?? places[0]);
  const entries = readdirSync(path)
    .flatMap((name) => entryOf(path, name))
    .sort(
      (a, b) =>
        Number(a.kind === 'file') - Number(b.kind === 'file') || a.name.localeCompare(b.name, 'en', { numeric: true }),
    );
  const parent = dirname(path) !== path && access.allows(dirname(path)) ? dirname(path) : undefined;
  return { path, parent, places, entries };
}
