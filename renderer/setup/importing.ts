import { Complaint } from '../../solver/case/problem.ts';
import { decodeText } from '../../solver/case/text.ts';
import { GEOMETRY_EXTENSIONS } from '../../solver/geometry/import/model.ts';
import { blankCase, CASE_ENDINGS, confirmDiscard } from '../commands/case-files.ts';
import { takeFile } from '../forms/files.ts';
import { showError, showScreen } from '../state/app.ts';
import { useDocument } from '../state/document.ts';
import { stopWork, useSetup } from './state.ts';

const isCase = ({ name }: File): boolean => CASE_ENDINGS.some((ending) => name.toLowerCase().endsWith(`.${ending}`));

async function beginImport(file: File): Promise<void> {
  const importing = await takeFile(file);
  // Once the file is read, an empty case takes on its dimension.
  if (!useDocument.getState().isOpen) useDocument.getState().open({ text: blankCase(2) });
  showScreen('setup');
  stopWork();
  useSetup.setState({ importing });
}

/** A page cannot know where a dropped case lies, so the files it names are dropped with it, and it opens as a copy. */
async function openDropped(files: readonly File[]): Promise<void> {
  const taken = await Promise.all(files.map(takeFile));
  const text = decodeText(taken[files.findIndex(isCase)].bytes);
  if (!(await confirmDiscard())) return;
  useDocument.getState().open({ text, files: new Map(taken.map(({ bytes }, k) => [files[k].name, bytes])) });
  showScreen('setup');
}

async function receive(files: readonly File[]): Promise<void> {
  if (files.some(isCase)) return openDropped(files);
  if (files.length > 1) throw new Complaint('Each file needs its own units and role.', 'Drop them one at a time.');
  if (files.length === 1) return beginImport(files[0]);
}

export function pickFile(): void {
  const accept = GEOMETRY_EXTENSIONS.map((extension) => `.${extension}`).join();
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  input.onchange = () => receive([...(input.files ?? [])]).catch(showError);
  input.click();
}

/** Takes files dropped anywhere on the window. Gives the function that stops. */
export function acceptDrops(): () => void {
  const listening = new AbortController();
  const onDrag = (event: DragEvent): void => {
    if (event.defaultPrevented || !event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.toggleAttribute('data-dropping', event.type === 'dragover');
    if (event.type === 'drop') receive([...event.dataTransfer.files]).catch(showError);
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const) window.addEventListener(type, onDrag, listening);
  return () => listening.abort();
}
