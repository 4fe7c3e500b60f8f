import { once } from 'node:events';
import { statSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { interruption, wholeNumber } from '../solver/cli/command.ts';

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

async function serveUntilStopped(target: string | undefined, { port, folder = [], json }: Flags): Promise<void> {
  const [{ Host }, { serve }] = await Promise.all([import('./host/host.ts'), import('./host/server.ts')]);
  const host = new Host({ target, folders: [process.cwd(), ...folder] });
  const server = await serve(host, port);
  const stopped = once(interruption(), 'abort');
  const text = `Spindrift is at ${server.url}\nPress Ctrl-C to stop it.`;
  process.stdout.write(`${json ? JSON.stringify({ url: server.url }) : text}\n`);
  await stopped;
  if (host.isBusy) process.stderr.write('Stopping the runs at a checkpoint.\n');
  await host.close();
  await server.close();
}

export function addWindowCommands(program: Command): void {
  const windowed = (command: Command): Command =>
    command
      .argument('[case or run]', 'a case file, gallery name or run folder to open')
      .option('--port <number>', 'the port to serve on (default: a free one)', wholeNumber(0, 65535))
      .option('--folder <path>', 'let the window use this folder too; may be repeated', addFolder)
      .option('--json', 'print one JSON value on standard output');
  windowed(program.command('serve').description('serve the workbench to a browser on this machine')).action(
    serveUntilStopped,
  );
  windowed(program).action(serveUntilStopped);
}
