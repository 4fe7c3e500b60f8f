import { notifications } from '@mantine/notifications';
import type { Activity, OpenTarget } from '../../electron/host/protocol.ts';
import { InputError } from '../../solver/case/problem.ts';
import { readCase } from '../../solver/case/read.ts';
import { confirmDiscard } from '../commands/case-files.ts';
import { choosePath } from '../commands/FileDialog.tsx';
import type { Command } from '../commands/registry.ts';
import { type Screen, showScreen } from '../state/app.ts';
import { useDocument } from '../state/document.ts';
import { host } from '../state/host.ts';
import { resumeRun, shownActivity, showRun, startRun, useRun } from '../state/run.ts';

export async function openTarget({ kind, name }: OpenTarget): Promise<void> {
  if (!(await confirmDiscard())) return;
  if (kind !== 'run') {
    useDocument.getState().open(await (kind === 'case' ? host.openCase(name) : host.openGalleryCase(name)));
    return showScreen('setup');
  }
  const { text, files, casePath, folder } = await host.readRun(name);
  const frozen = { text, files };
  useDocument.getState().open(casePath ? await host.openCase(casePath).catch(() => frozen) : frozen);
  await showRun(folder);
  showScreen('results');
}

async function runCase(): Promise<void> {
  const { text, path, files } = useDocument.getState();
  // Mistakes that show at once keep the user where they can be mended. The solver finds the rest.
  const mistake = readCase(text).problems.find(({ severity }) => severity === 'error');
  if (mistake) {
    showScreen('setup');
    throw new InputError(`The case cannot run yet. ${mistake.message} ${mistake.remedy}`);
  }
  notifications.clean();
  await startRun({ text, path, files });
  showScreen('results');
}

async function openRun(): Promise<void> {
  const name = await choosePath({ purpose: 'folder', title: 'Open a run folder' });
  if (name) await openTarget({ kind: 'run', name });
}

const isOpen = (): boolean => useDocument.getState().isOpen;
const phase = (): Activity['phase'] | undefined => shownActivity(useRun.getState())?.phase;
const shownFolder = (): string => useRun.getState().folder as string;

const steering = (command: 'pause' | 'proceed' | 'stop', label: string, from: readonly unknown[]): Command => ({
  id: `run.${command}`,
  label,
  group: 'Run',
  enabled: () => from.includes(phase()),
  run: () => host.steerRun(shownFolder(), command),
});

const showing = (screen: Screen, label: string, key: number): Command => ({
  id: `show.${screen}`,
  label,
  group: 'Go to',
  keys: [`alt+${key}`],
  enabled: isOpen,
  run: () => showScreen(screen),
});

export const SHELL_COMMANDS: readonly Command[] = [
  {
    id: 'run.start',
    label: 'Run the case',
    group: 'Run',
    keys: ['mod+Enter'],
    enabled: () => isOpen() && !phase(),
    run: runCase,
  },
  steering('pause', 'Pause the run', ['running']),
  steering('proceed', 'Continue the run', ['paused']),
  steering('stop', 'Stop the run', ['starting', 'running', 'paused']),
  {
    id: 'run.resume',
    label: 'Resume the run',
    group: 'Run',
    enabled: () => !phase() && useRun.getState().run?.record.status === 'stopped',
    run: () => resumeRun(shownFolder()).then(() => showScreen('results')),
  },
  { id: 'run.open', label: 'Open a run…', group: 'File', run: openRun },
  showing('gallery', 'Gallery', 0),
  showing('setup', 'Set up', 1),
  showing('results', 'Results', 2),
  showing('report', 'Report', 3),
  showing('study', 'Studies', 4),
];

// A run belongs to its case, so another case starts with none in view.
useDocument.subscribe((now, before) => {
  if (now.serial !== before.serial) void showRun();
});
