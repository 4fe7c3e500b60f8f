import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { InputError } from '../../solver/case/problem.ts';
import { writeAtomically } from '../../solver/results/atomic-file.ts';
import { decodePacket, encodePacket } from './packets.ts';
import type { CaseBundle, Draft, RecentCase } from './protocol.ts';

const MOST_RECENT = 12;

/** For a name from a window that becomes a file name. */
export function plainName(name: string): string {
  if (/^[\w-]{1,80}$/.test(name)) return name;
  throw new InputError(`"${name}" cannot name a file. Use letters, digits and hyphens.`);
}

/** What Spindrift keeps for a user between sessions. */
export class UserData {
  /** The user's own folder: the runs of unsaved cases go here. */
  readonly workspace: string;
  /** Its list of recent cases decides what later sessions may read. */
  readonly stateFolder: string;
  private readonly recentFile: string;
  private readonly draftFolder: string;

  constructor(home = process.env.SPINDRIFT_HOME) {
    const state = home ? resolve(home, '.state') : envPaths('spindrift', { suffix: '' }).data;
    this.workspace = home ? resolve(home) : join(homedir(), 'Spindrift');
    this.stateFolder = state;
    this.recentFile = join(state, 'recent.json');
    this.draftFolder = join(state, 'drafts');
    for (const folder of [this.workspace, this.draftFolder]) mkdirSync(folder, { recursive: true });
  }

  recent(): RecentCase[] {
    try {
      return (JSON.parse(readFileSync(this.recentFile, 'utf8')) as RecentCase[]).filter(({ path }) => existsSync(path));
    } catch {
      return [];
    }
  }

  /** Puts a case first in the list, or without a name takes it off. */
  setRecent(path: string, name?: string, uses: readonly string[] = []): void {
    const first = name === undefined ? [] : [{ path, name, uses, openedAt: new Date().toISOString() }];
    const list = [...first, ...this.recent().filter((entry) => entry.path !== path)].slice(0, MOST_RECENT);
    try {
      writeAtomically(this.recentFile, [JSON.stringify(list)]);
    } catch {
      // A list that cannot be kept must not stop a case from opening.
    }
  }

  keepDraft(id: string, { text, path, files }: CaseBundle): void {
    const draft: Draft = { id, text, path, files, keptAt: new Date().toISOString() };
    writeAtomically(this.draftFile(id), [encodePacket(draft)]);
  }

  dropDraft(id: string): void {
    rmSync(this.draftFile(id), { force: true });
  }

  /** Newest first. */
  drafts(): Draft[] {
    const read = (file: string): Draft[] => {
      try {
        return file.endsWith('.draft') ? [decodePacket(readFileSync(join(this.draftFolder, file))) as Draft] : [];
      } catch {
        return [];
      }
    };
    return readdirSync(this.draftFolder)
      .flatMap(read)
      .sort((a, b) => b.keptAt.localeCompare(a.keptAt));
  }

  private draftFile(id: string): string {
    return join(this.draftFolder, `${plainName(id)}.draft`);
  }
}
