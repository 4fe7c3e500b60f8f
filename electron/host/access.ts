import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../../solver/case/problem.ts';

/** The path with its links followed, as far as it exists. Undefined for a link that leads nowhere. */
function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path || isLink(path)) return undefined;
    const parent = realPath(dirname(path));
    return parent && join(parent, basename(path));
  }
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The folders and files that the user opened. A window reaches nothing else, whatever it asks. */
export class Access {
  private readonly opened = new Set<string>();
  private readonly withheld: string[] = [];

  /** Only for a path that came from the user: the command line or a native dialog, never a page. */
  grant(path: string): string {
    const real = realPath(resolve(path)) ?? resolve(path);
    this.opened.add(real);
    return real;
  }

  /** Keeps a folder from windows even if it lies in an opened one. */
  withhold(folder: string): void {
    this.withheld.push(realPath(folder) ?? folder);
  }

  get granted(): string[] {
    return [...this.opened];
  }

  allows(path: string): boolean {
    const real = isAbsolute(path) ? realPath(resolve(path)) : undefined;
    const holds = (folder: string): boolean => real !== undefined && isWithin(folder, real);
    return this.granted.some(holds) && !this.withheld.some(holds);
  }

  require(path: string): string {
    if (this.allows(path)) return realPath(resolve(path)) as string;
    throw new InputError(
      `${path} is outside the folders opened in Spindrift. Start Spindrift in that folder, or add it with --folder.`,
    );
  }
}
