import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error('Spindrift is not installed whole: package.json is missing.');
  return findRoot(dirname(folder));
}

const ROOT = findRoot(dirname(fileURLToPath(import.meta.url)));

/** A file of this installation, found the same way from the sources and from the bundles in dist/. */
export const installedFile = (...path: string[]): string => join(ROOT, ...path);

export const VERSION: string = JSON.parse(readFileSync(installedFile('package.json'), 'utf8')).version;
