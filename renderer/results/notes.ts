import { z } from 'zod';
import { create } from 'zustand';
import { showError } from '../state/app.ts';
import { host } from '../state/host.ts';
import { useRun } from '../state/run.ts';

const NOTE_NAME = 'results';

const overlaySchema = z.object({
  probe: z.string(),
  /** The probe's column that it is compared with. */
  column: z.string(),
  /** A formula, or else the name of the measurements in `points`. */
  name: z.string(),
  points: z.object({ x: z.array(z.number()), y: z.array(z.number().nullable()) }).optional(),
});

const positive = z.number().positive();

const notesSchema = z.object({
  /** Probes added after the run, written as in a case. */
  probes: z.array(z.looseObject({ name: z.string() })).default([]),
  overlays: z.array(overlaySchema).default([]),
  /** What each force probe is measured against, where the user has said. */
  scales: z
    .record(
      z.string(),
      z
        .object({ density: positive, speed: positive, length: positive, area: positive, drag: z.int(), lift: z.int() })
        .partial(),
    )
    .default({}),
});

export type Notes = z.output<typeof notesSchema>;
export type Overlay = z.output<typeof overlaySchema>;
export type WrittenProbe = Notes['probes'][number];

/** What the user has added to the shown run. It is kept in the run's folder. */
export const useNotes = create<Notes>(() => notesSchema.parse({}));

export function changeNotes(change: (notes: Notes) => Partial<Notes>): void {
  useNotes.setState(change);
  const { run } = useRun.getState();
  if (run) host.writeRunNote(run.folder, NOTE_NAME, useNotes.getState()).catch(showError);
}

async function load(folder: string): Promise<void> {
  const stored = notesSchema.safeParse((await host.readRunNote(folder, NOTE_NAME)) ?? {});
  if (useRun.getState().run?.folder !== folder) return;
  if (stored.success) useNotes.setState(stored.data, true);
  else
    showError(
      `The probes and overlays added to this run cannot be read from notes/${NOTE_NAME}.json. Restore it, or add them again.`,
    );
}

useRun.subscribe(({ run }, before) => {
  if (run?.folder === before.run?.folder) return;
  useNotes.setState(useNotes.getInitialState(), true);
  if (run) load(run.folder).catch(showError);
});
