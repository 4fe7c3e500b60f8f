import { formatJson } from '../../solver/case/edit-source.ts';
import { MATERIAL_LIBRARY } from '../../solver/case/library.ts';
import { caseName } from '../../solver/case/name.ts';
import { CASE_FORMAT } from '../../solver/case/schema/case.ts';
import { showScreen } from '../state/app.ts';
import { useDocument } from '../state/document.ts';
import { host } from '../state/host.ts';
import { ask } from './dialogs.tsx';
import { choosePath } from './FileDialog.tsx';

export const CASE_ENDINGS = ['case.json', 'json', 'jsonc', 'spindrift'];

export function blankCase(dimension: 2 | 3): string {
  const [{ name, material }] = MATERIAL_LIBRARY;
  return `${formatJson({
    format: CASE_FORMAT,
    name: 'Untitled',
    dimension,
    spacing: dimension === 2 ? 0.02 : 0.04,
    gravity: dimension === 2 ? [0, -9.81] : [0, 0, -9.81],
    time: { end: 1 },
    materials: { [name]: material },
    bodies: [],
  })}\n`;
}

/** Gives false if the user cancels. */
export async function saveCase(askWhere = false): Promise<boolean> {
  const before = useDocument.getState();
  const stem = caseName(before.text).replace(/[^\p{L}\d]+/gu, '-');
  const suggestion = before.path ?? `${stem.toLowerCase().replace(/^-|-$/g, '') || 'untitled'}.case.json`;
  const choice = { purpose: 'save', title: 'Save the case', suggestion, extensions: CASE_ENDINGS } as const;
  const path = askWhere || !before.path ? await choosePath(choice) : before.path;
  if (!path) return false;
  const { text, files, serial } = useDocument.getState();
  const saved = await host.saveCase({ text, path, files });
  const after = useDocument.getState();
  if (after.serial !== serial) return true;
  // The host renames an imported file that would replace another.
  const wasRenamed = saved.text !== text && after.text === text;
  if (wasRenamed) after.rewrite('Rename imported files', saved.text, saved.files);
  after.markSaved(saved.path ?? path, wasRenamed ? useDocument.getState() : { text, files });
  return true;
}

/** Offers to save the open case. Gives false if the user wants to stay with it. */
export async function confirmDiscard(): Promise<boolean> {
  const { dirty, text } = useDocument.getState();
  if (!dirty) return true;
  const question = `"${caseName(text)}" has edits that are not saved.`;
  const answer = await ask('Save your changes?', question, ['Don’t save', 'Cancel', 'Save']);
  return answer === 'Save' ? saveCase() : answer === 'Don’t save';
}

export async function newCase(dimension: 2 | 3): Promise<void> {
  if (!(await confirmDiscard())) return;
  useDocument.getState().open({ text: blankCase(dimension) });
  showScreen('setup');
}
