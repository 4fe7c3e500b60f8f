import type { CaseBundle, OpenTarget } from '../../electron/host/protocol.ts';
import { showScreen } from '../state/app.ts';
import { useDocument } from '../state/document.ts';
import { host } from '../state/host.ts';
import { showRun, startRun } from '../state/run.ts';

export function openBundle(bundle: CaseBundle): void {
  useDocument.getState().open(bundle);
  showScreen('setup');
}

export async function openTarget({ kind, name }: OpenTarget): Promise<void> {
  if (kind !== 'run') return openBundle(await (kind === 'case' ? host.openCase(name) : host.openGalleryCase(name)));
  const { text, files, casePath, folder } = await host.readRun(name);
  const frozen = { text, files };
  useDocument.getState().open(casePath ? await host.openCase(casePath).catch(() => frozen) : frozen);
  await showRun(folder);
  showScreen('results');
}

export async function runCase(): Promise<void> {
  await startRun(useDocument.getState());
  showScreen('results');
}

// A run belongs to its case, so another case starts with none in view.
useDocument.subscribe((now, before) => {
  if (now.serial !== before.serial) void showRun();
});
