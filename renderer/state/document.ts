import { create } from 'zustand';
import type { Edit } from '../../solver/case/problem.ts';
import type { CaseFiles } from '../../solver/case/read.ts';
import { editSource } from '../../solver/case/source.ts';

const MOST_STEPS = 300;

/** A case as it is written, with the bytes of the files it names. */
export interface Content {
  readonly text: string;
  readonly files: CaseFiles;
}

interface Step extends Content {
  readonly label: string;
}

export interface Opening {
  readonly text: string;
  /** Absent for a case that has no file of its own yet, such as one from the gallery. */
  readonly path?: string;
  readonly files?: CaseFiles;
  /** For text that is saved nowhere, such as a recovered case. */
  readonly dirty?: boolean;
}

export interface DocumentState extends Content {
  readonly isOpen: boolean;
  /** Changes whenever another case is opened. */
  readonly serial: number;
  readonly path?: string;
  readonly dirty: boolean;
  readonly saved?: Content;
  readonly past: readonly Step[];
  readonly future: readonly Step[];
  open(opening: Opening): void;
  close(): void;
  /** One undo step. `added` are files that the edits name. */
  edit(label: string, edits: readonly Edit[], added?: CaseFiles): void;
  /** One undo step that replaces the whole text. */
  rewrite(label: string, text: string, added?: CaseFiles): void;
  undo(): void;
  redo(): void;
  markSaved(path: string, saved: Content): void;
}

const differs = (now: Content, saved?: Content): boolean => now.text !== saved?.text || now.files !== saved.files;

/** The open case. Its text is the only truth, so comments and expressions survive every edit. */
export const useDocument = create<DocumentState>((set, get) => {
  const show = ({ text, files }: Content, past: readonly Step[], future: readonly Step[]): void =>
    set({ text, files, past, future, dirty: differs({ text, files }, get().saved) });
  const current = (label: string): Step => ({ label, text: get().text, files: get().files });
  return {
    isOpen: false,
    serial: 0,
    text: '',
    files: new Map(),
    dirty: false,
    past: [],
    future: [],
    open({ text, path, files = new Map(), dirty = false }) {
      const saved = dirty ? undefined : { text, files };
      set({ isOpen: true, serial: get().serial + 1, text, path, files, dirty, saved, past: [], future: [] });
    },
    close() {
      set({ ...useDocument.getInitialState(), serial: get().serial + 1, path: undefined, saved: undefined });
    },
    edit: (label, edits, added) => get().rewrite(label, editSource(get().text, edits), added),
    rewrite(label, text, added) {
      if (text === get().text && !added?.size) return;
      const files = added?.size ? new Map([...get().files, ...added]) : get().files;
      show({ text, files }, [...get().past, current(label)].slice(-MOST_STEPS), []);
    },
    undo() {
      const { past, future } = get();
      const step = past.at(-1);
      if (step) show(step, past.slice(0, -1), [...future, current(step.label)]);
    },
    redo() {
      const { past, future } = get();
      const step = future.at(-1);
      if (step) show(step, [...past, current(step.label)], future.slice(0, -1));
    },
    markSaved: (path, { text, files }) => set({ path, saved: { text, files }, dirty: differs(get(), { text, files }) }),
  };
});
