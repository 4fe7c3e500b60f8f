import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { installedFile } from '../solver/install.ts';

/** A failure within this time means that Electron could not start. */
const STARTING_MILLISECONDS = 20_000;

export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Runs the desktop window until it is closed. Gives the reason if it cannot start. */
export async function runDesktop(target: string | undefined, folders: readonly string[]): Promise<string | undefined> {
  if (!hasDisplay()) return 'there is no display';
  let program: string;
  try {
    // Under Node.js the package gives the path of its program, and downloads it the first time.
    program = createRequire(installedFile('package.json'))('electron');
  } catch (thrown) {
    const missing = (thrown as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND';
    return missing ? 'Electron is not installed' : 'Electron could not be downloaded';
  }
  const began = performance.now();
  const child = spawn(program, [installedFile('dist', 'desktop.js'), ...(target ? [target] : [])], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: {
      ...process.env,
      ELECTRON_RUN_AS_NODE: undefined,
      SPINDRIFT_NODE: process.execPath,
      SPINDRIFT_FOLDERS: JSON.stringify(folders.map((folder) => resolve(folder))),
    },
  });
  let log = '';
  child.stderr.on('data', (chunk) => {
    log = (log + chunk).slice(-600);
  });
  const [status, signal] = await once(child, 'close').catch(({ code }) => [code]);
  if (status === 0) return undefined;
  const cause = log.trim().split('\n').at(-1) || (signal ?? status);
  if (performance.now() - began < STARTING_MILLISECONDS) return `Electron failed (${cause})`;
  throw new Error(`The window ended unexpectedly (${cause}). Runs stopped at a checkpoint and can be resumed.`);
}

/** Best effort: the address is printed too. */
export function openBrowser(url: string): void {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [program, ...args] = openers[process.platform] ?? ['xdg-open'];
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
