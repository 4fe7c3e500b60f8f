import { formatBytes } from '../../solver/case/format.ts';
import { Complaint } from '../../solver/case/problem.ts';
import { useDocument } from '../state/document.ts';

const LARGEST_FILE_BYTES = 400e6;

export interface TakenFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** Reads a file that the user picked or dropped, under a name that no other file of the case has. */
export async function takeFile(file: File): Promise<TakenFile> {
  if (file.size > LARGEST_FILE_BYTES) {
    const reason = `"${file.name}" has ${formatBytes(file.size)}, and the limit is ${formatBytes(LARGEST_FILE_BYTES)}.`;
    throw new Complaint(reason, 'Export it more coarsely.');
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { files } = useDocument.getState();
  for (let copy = 1; ; copy++) {
    const name = copy === 1 ? file.name : file.name.replace(/(\.[^.]*)?$/, `-${copy}$1`);
    const held = files.get(name);
    if (!held) return { name, bytes };
    if (held.length === bytes.length && held.every((byte, k) => byte === bytes[k])) return { name, bytes: held };
  }
}
