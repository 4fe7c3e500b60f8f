import { once } from 'node:events';
import { statSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { interruption, wholeNumber } from '../solver/cli/command.ts';
import { locateCase } from '../solver/run/load-case.ts';
import { hasDisplay, openBrowser, runDesktop } from './launch.ts';

interface Flags {
  readonly port?: number;
  readonly folder?: string[];
  readonly json?: boolean;
}

function addFolder(path: string, earlier: string[] = []): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new InvalidArgumentError('Name a folder that exists.');
  return [...earlier, path];
}

async function serveUntilStopped(
  target: string | undefined,
  { port, folder = [], json }: Flags,
  browse = false,
): Promise<void> {
  const [{ Host }, { serve }] = await Promise.all([import('./host/host.ts'), import('./host/server.ts')]);
  const host = new Host({ folders: [process.cwd(), ...folder] });
  if (target) host.open(target);
  const server = await serve(host, port);
  const stopped = once(interruption(), 'abort');
  const text = `Spindrift is at ${server.url}\nPress Ctrl-C to stop it.`;
  process.stdout.write(`${json ? JSON.stringify({ url: server.url }) : text}\n`);
  if (browse) openBrowser(server.url);
  await stopped;
  if (host.isBusy) process.stderr.write('Stopping the runs at a checkpoint.\n');
  await host.close();
  await server.close();
}

async function openWorkbench(target: string | undefined, flags: Flags): Promise<void> {
  // A mistyped name or command is refused here, not in a window.
  if (target) locateCase(target);
  const obstacle = await runDesktop(target, flags.folder ?? []);
  if (!obstacle) {
    if (flags.json) process.stdout.write('{}\n');
    return;
  }
  process.stderr.write(`The desktop window cannot start: ${obstacle}. Serving the workbench to a browser instead.\n`);
  await serveUntilStopped(target, flags, hasDisplay());
}

export function addWindowCommands(program: Command): void {
  const windowed = (command: Command): Command =>
    command
      .argument('[case or run]', 'a case file, gallery name or run folder to open')
      .option('--port <number>', 'the port to serve on (default: a free one)', wholeNumber(0, 65535))
      .option('--folder <path>', 'let the window use this folder too; may be repeated', addFolder)
      .option('--json', 'print one JSON value on standard output');
  windowed(program.command('serve').description('serve the workbench to a browser on this machine')).action(
    (target, flags) => serveUntilStopped(target, flags),
  );
  windowed(program).action(openWorkbench);
}
