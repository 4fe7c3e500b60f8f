import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { referencedFiles } from '../../solver/case/files.ts';
import { Complaint } from '../../solver/case/problem.ts';
import { editSource, LARGEST_CASE_BYTES, parseSource } from '../../solver/case/source.ts';
import { decodeText } from '../../solver/case/text.ts';
import { writeAtomically } from '../../solver/results/atomic-file.ts';
import { CASE_FILE } from '../../solver/results/layout.ts';
import { LARGEST_FILE_BYTES, readUserFile } from '../../solver/run/load-case.ts';
import { type Access, isWithin } from './access.ts';
import type { CaseBundle } from './protocol.ts';

const digest = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');
const readText = (path: string): string => decodeText(readUserFile(path, LARGEST_CASE_BYTES));
const namesIn = (text: string): Set<string> =>
  new Set(referencedFiles(parseSource(text).value).map(({ name }) => name));
const beside = (casePath: string, name: string): string => resolve(dirname(casePath), name.replaceAll('\\', '/'));

/** Reads and writes case files together with the files they name. */
export class CaseStore {
  /** What each file held when it was read, to tell a file changed on disk from one imported under the same name. */
  private readonly digests = new Map<string, string>();

  constructor(private readonly access: Access) {}

  /** Opens up a case that the user chose: its folder, and the files it names wherever they lie. */
  grant(path: string): void {
    this.access.grant(dirname(path));
    this.access.grant(path);
    try {
      for (const name of namesIn(readText(path))) {
        if (statSync(beside(path, name), { throwIfNoEntry: false })?.isFile()) this.access.grant(beside(path, name));
      }
    } catch {
      // Opening the case says what is wrong with it.
    }
  }

  /** The files that a case names and that the user has opened. */
  reachableFiles(path: string, text: string): string[] {
    return Array.from(namesIn(text), (name) => beside(path, name)).filter((file) => this.access.allows(file));
  }

  /** For a run's or study's folder that is handed to the solver, which reads whatever the case in it names. */
  requireFrozen(folder: string): string {
    const path = this.access.require(join(folder, CASE_FILE));
    for (const name of namesIn(readText(path))) this.access.require(beside(path, name));
    return this.access.require(folder);
  }

  read(path: string, mayRead = (file: string): boolean => this.access.allows(file)): CaseBundle {
    const text = readText(path);
    const files = new Map<string, Uint8Array>();
    for (const name of namesIn(text)) {
      const file = beside(path, name);
      try {
        if (!mayRead(file)) continue;
        const bytes = readUserFile(file, LARGEST_FILE_BYTES);
        files.set(name, bytes);
        this.digests.set(file, digest(bytes));
      } catch (thrown) {
        if (!(thrown instanceof Complaint)) throw thrown;
      }
    }
    return { text, path, files };
  }

  write(bundle: CaseBundle & { readonly path: string }): CaseBundle {
    const path = this.access.require(bundle.path);
    const files = new Map(bundle.files);
    const renamed = new Map<string, string>();
    for (const name of namesIn(bundle.text)) {
      const bytes = bundle.files.get(name);
      const stored = bytes && this.store(path, name, bytes);
      if (!stored || stored === name) continue;
      renamed.set(name, stored);
      files.set(stored, bytes);
    }
    const edits = referencedFiles(parseSource(bundle.text).value)
      .filter(({ name }) => renamed.has(name))
      .map((reference) => ({ path: reference.path, value: renamed.get(reference.name) }));
    const text = editSource(bundle.text, edits);
    writeAtomically(path, [text], { durable: true });
    return { text, path, files };
  }

  private holds(file: string, bytes: Uint8Array): boolean {
    if (!this.access.allows(file) || !statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    return this.digests.get(file) === digest(bytes) || readFileSync(file).equals(bytes);
  }

  /** Gives the name under which the case finds these bytes, writing them if need be. Never replaces a file. */
  private store(casePath: string, name: string, bytes: Uint8Array): string {
    if (this.holds(beside(casePath, name), bytes)) return name;
    const local = isWithin(dirname(casePath), beside(casePath, name)) ? name : basename(beside(casePath, name));
    const ending = extname(local);
    for (let copy = 1; ; copy++) {
      const candidate = copy === 1 ? local : `${local.slice(0, local.length - ending.length)}-${copy}${ending}`;
      const file = beside(casePath, candidate);
      if (this.holds(file, bytes)) return candidate;
      if (existsSync(file) || file === casePath) continue;
      mkdirSync(dirname(this.access.require(file)), { recursive: true });
      writeAtomically(file, [bytes], { durable: true });
      return candidate;
    }
  }
}
