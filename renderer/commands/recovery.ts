import { caseName } from '../../solver/case/name.ts';
import { showError, showScreen } from '../state/app.ts';
import { useDocument } from '../state/document.ts';
import { host } from '../state/host.ts';
import { confirmDiscard } from './case-files.ts';
import { ask } from './dialogs.tsx';

const QUIET_MILLISECONDS = 700;
/** Large files make a draft slow to write, so it then waits longer. */
const BYTES_PER_MILLISECOND = 10_000;

const draftId = crypto.randomUUID();

/** Keeps a copy of unsaved work with the host, for as long as there is any. Gives the function that stops. */
export function keepDrafts(): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  // The lock goes with the window, which tells a lost draft from one that another window is working on.
  void navigator.locks?.request(draftId, () => new Promise(() => undefined));
  const warn = (event: BeforeUnloadEvent): void => {
    if (useDocument.getState().dirty) event.preventDefault();
  };
  window.addEventListener('beforeunload', warn);
  const unsubscribe = useDocument.subscribe(({ dirty, text, path, files }, before) => {
    clearTimeout(timer);
    if (!dirty && before.dirty) host.dropDraft(draftId).catch(showError);
    const bytes = [...files.values()].reduce((sum, { length }) => sum + length, 0);
    const keep = (): void => void host.keepDraft(draftId, { text, path, files }).catch(showError);
    if (dirty) timer = setTimeout(keep, QUIET_MILLISECONDS + bytes / BYTES_PER_MILLISECOND);
  });
  return () => {
    unsubscribe();
    window.removeEventListener('beforeunload', warn);
  };
}

export async function offerRecovery(): Promise<void> {
  const [drafts, locks] = await Promise.all([host.drafts(), navigator.locks?.query()]);
  for (const { id, keptAt, ...bundle } of drafts.filter(({ id }) => !locks?.held?.some(({ name }) => name === id))) {
    const question = `"${caseName(bundle.text)}" was not saved when its window closed. It was last edited on ${new Date(keptAt).toLocaleString()}.`;
    const answer = await ask('Recover unsaved work?', question, ['Discard', 'Later', 'Recover']);
    if (answer === 'Discard') await host.dropDraft(id);
    if (answer !== 'Recover' || !(await confirmDiscard())) continue;
    useDocument.getState().open({ ...bundle, dirty: true });
    showScreen('setup');
    await host.keepDraft(draftId, bundle);
    return host.dropDraft(id);
  }
}
