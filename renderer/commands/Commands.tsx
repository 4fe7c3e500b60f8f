import { Kbd } from '@mantine/core';
import { Spotlight, spotlight } from '@mantine/spotlight';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, useEffect, useReducer } from 'react';
import { acceptDrops } from '../setup/importing.ts';
import { openTarget } from '../shell/actions.ts';
import { showError, useApp } from '../state/app.ts';
import { useDocument } from '../state/document.ts';
import { onHostEvent } from '../state/host.ts';
import { CASE_ENDINGS, newCase, saveCase } from './case-files.ts';
import { Dialogs } from './dialogs.tsx';
import { choosePath } from './FileDialog.tsx';
import { keepDrafts, offerRecovery } from './recovery.ts';
import { type Command, isEnabled, keysLabel, onShortcut, runCommand, useCommandList, useCommands } from './registry.ts';

async function chooseCase(): Promise<void> {
  const name = await choosePath({ purpose: 'open', title: 'Open a case', extensions: CASE_ENDINGS });
  if (name) await openTarget({ kind: 'case', name });
}

const isOpen = (): boolean => useDocument.getState().isOpen;

const stepping = (way: 'undo' | 'redo', label: string, keys: string[]): Command => ({
  id: `edit.${way}`,
  label,
  group: 'Edit',
  keys,
  yieldsToTyping: true,
  enabled: () =>
    useApp.getState().screen === 'setup' && useDocument.getState()[way === 'undo' ? 'past' : 'future'].length > 0,
  run: () => useDocument.getState()[way](),
});

const group = 'File';
const COMMANDS: readonly Command[] = [
  // A browser keeps Ctrl+N for itself.
  { id: 'file.new2d', label: 'New 2D case', group, keys: ['alt+N'], run: () => newCase(2) },
  { id: 'file.new3d', label: 'New 3D case', group, keys: ['alt+shift+N'], run: () => newCase(3) },
  { id: 'file.open', label: 'Open…', group, keys: ['mod+O'], run: chooseCase },
  { id: 'file.save', label: 'Save', group, keys: ['mod+S'], enabled: isOpen, run: () => saveCase() },
  { id: 'file.saveAs', label: 'Save as…', group, keys: ['mod+shift+S'], enabled: isOpen, run: () => saveCase(true) },
  stepping('undo', 'Undo', ['mod+Z']),
  stepping('redo', 'Redo', ['mod+shift+Z', 'mod+Y']),
  { id: 'palette', label: 'All commands…', group: 'Help', keys: ['mod+K', 'mod+shift+P'], run: spotlight.open },
];

function Palette(): ReactNode {
  const commands = useCommandList().filter((command) => command.id !== 'palette' && isEnabled(command));
  const [, refresh] = useReducer((count: number) => count + 1, 0);
  const actions = [...new Set(commands.map((command) => command.group))].map((heading) => ({
    group: heading,
    actions: commands
      .filter((command) => command.group === heading)
      .map((command) => ({
        id: command.id,
        label: command.label,
        keywords: heading,
        rightSection: command.keys && <Kbd size="xs">{keysLabel(command)}</Kbd>,
        onClick: () => void runCommand(command.id),
      })),
  }));
  return (
    <Spotlight
      actions={actions}
      shortcut={null}
      scrollable
      overlayProps={{ blur: 0 }}
      maxHeight={420}
      transitionProps={{ duration: 0 }}
      nothingFound="No such command"
      onSpotlightOpen={refresh}
      styles={{ action: { paddingBlock: 4 } }}
      searchProps={{
        size: 'md',
        'aria-label': 'Search commands',
        placeholder: 'Search commands',
        leftSection: <IconSearch size={16} />,
      }}
    />
  );
}

/** Mounted once: shortcuts, the palette, dialogs, and recovery of unsaved work. */
export function Commands(): ReactNode {
  useCommands(COMMANDS);
  useEffect(keepDrafts, []);
  useEffect(acceptDrops, []);
  useEffect(() => void offerRecovery().catch(showError), []);
  useEffect(() => onHostEvent((event) => event.kind === 'command' && runCommand(event.id)), []);
  useEffect(() => {
    window.addEventListener('keydown', onShortcut);
    return () => window.removeEventListener('keydown', onShortcut);
  }, []);
  return (
    <>
      <Palette />
      <Dialogs />
    </>
  );
}
