import { Command, CommanderError } from 'commander';
import { InputError } from '../case/problem.ts';
import { VERSION } from '../install.ts';
import { addCaseCommands } from './case-commands.ts';
import { BAD_INPUT, FAILURE } from './command.ts';
import { addInspectCommand } from './inspect-command.ts';
import { addReportCommand } from './report-command.ts';
import { addRunCommands } from './run-commands.ts';
import { addStudyCommand } from './study-command.ts';

/** Runs the command line. `addWindowCommands` adds those that open a window, which the solver knows nothing of. */
export async function runCommandLine(
  argv: readonly string[],
  addWindowCommands: (program: Command) => void,
): Promise<void> {
  const program = new Command('spindrift')
    .description('A workbench for smoothed particle hydrodynamics.')
    .version(VERSION)
    .enablePositionalOptions()
    .exitOverride();
  addCaseCommands(program);
  addInspectCommand(program);
  addRunCommands(program);
  addReportCommand(program);
  addStudyCommand(program);
  addWindowCommands(program);
  // A reader that stops early, as "| head" does, is no failure.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    await program.parseAsync([...argv]);
  } catch (thrown) {
    if (thrown instanceof CommanderError && thrown.exitCode === 0) return;
    const { message, stack } = thrown as Error;
    // Commander has printed its own message.
    if (!(thrown instanceof CommanderError)) process.stderr.write(`${process.env.SPINDRIFT_DEBUG ? stack : message}\n`);
    const problems = thrown instanceof InputError ? thrown.problems : [];
    if (argv.includes('--json'))
      process.stdout.write(`${JSON.stringify({ ok: false, error: message, problems }, null, 2)}\n`);
    process.exitCode = thrown instanceof InputError || thrown instanceof CommanderError ? BAD_INPUT : FAILURE;
  }
}
