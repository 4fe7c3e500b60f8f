import { getHotkeyHandler } from '@mantine/hooks';
import { useEffect } from 'react';
import { create } from 'zustand';
import { showError } from '../state/app.ts';

/** One thing the user can do, however it is reached: by menu, shortcut or palette. */
export interface Command {
  readonly id: string;
  readonly label: string;
  /** The heading it stands under in the palette. */
  readonly group: string;
  /** Such as "mod+shift+S". The first is the one shown. */
  readonly keys?: readonly string[];
  /** Leaves the keys to a text field while the user types there. Always so for keys without "mod". */
  readonly yieldsToTyping?: boolean;
  enabled?(): boolean;
  run(): unknown;
}

export const useCommandList = create<readonly Command[]>(() => []);

/** Gives the function that takes them away again. */
export function registerCommands(commands: readonly Command[]): () => void {
  useCommandList.setState((list) => [...list, ...commands], true);
  return () => useCommandList.setState((list) => list.filter((command) => !commands.includes(command)), true);
}

/** Offers commands while a component is mounted. */
export const useCommands = (commands: readonly Command[]): void =>
  useEffect(() => registerCommands(commands), [commands]);

export const isEnabled = (command: Command): boolean => command.enabled?.() ?? true;

export async function runCommand(id: string): Promise<void> {
  // Leaving a field commits it, so that Save and Run see what has been typed.
  document.querySelector<HTMLElement>('[data-typing]:focus, textarea:focus')?.blur();
  const command = useCommandList.getState().find((other) => other.id === id);
  try {
    if (command && isEnabled(command)) await command.run();
  } catch (thrown) {
    showError(thrown);
  }
}

export function onShortcut(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  if (event.defaultPrevented || document.querySelector('[aria-modal="true"]')) return;
  const inControl = target.closest(`input, textarea, [role="menu"]${event.key === 'Escape' ? '' : ', select'}`);
  const isTyping = target.closest('textarea, [data-typing]');
  for (const command of useCommandList.getState().filter(isEnabled)) {
    const keys = (command.keys ?? []).filter((key) =>
      /mod\+|alt\+|^F\d/.test(key) ? !(command.yieldsToTyping && isTyping) : !inControl,
    );
    getHotkeyHandler(keys.map((key) => [key, () => void runCommand(command.id)]))(event);
    if (event.defaultPrevented) return;
  }
}

const MOD = /Mac/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

export const keysLabel = ({ keys = [] }: Pick<Command, 'keys'>): string =>
  (keys[0] ?? '').replace('mod', MOD).replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
