import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';

/** Writes under a temporary name and renames, so a reader or a crash never meets half a file. */
export function writeAtomically(path: string, chunks: Iterable<Uint8Array | string>, { durable = false } = {}): void {
  const draft = `${path}.tmp`;
  try {
    const file = openSync(draft, 'w');
    try {
      for (const chunk of chunks) writeFileSync(file, chunk);
      if (durable) fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, path);
  } catch (thrown) {
    rmSync(draft, { force: true });
    throw thrown;
  }
}

const FULL = 'the disk is full. Free some space, then go on with "spindrift resume"; the last checkpoint is whole';
const FORBIDDEN = 'writing there is not allowed. Choose another folder';
const CAUSES: Record<string, string> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG:
    'a file outgrew the size that the system allows. Raise the limit, then go on with "spindrift resume"; the last checkpoint is whole',
  EACCES: FORBIDDEN,
  EPERM: FORBIDDEN,
  EROFS: FORBIDDEN,
  ENOTDIR: 'part of that path is a file. Choose another folder',
  ENOENT: 'the folder is gone or cannot be made. Choose another folder',
};

/** Words a failure to write, or gives undefined if that is not what it is. */
export function describeFileError(thrown: unknown, place: string): string | undefined {
  const { code, syscall } = thrown as NodeJS.ErrnoException;
  if (!code || !syscall) return undefined;
  return `Cannot write to ${place}: ${CAUSES[code] ?? `the system reported ${code}. Check the disk and the path`}.`;
}
