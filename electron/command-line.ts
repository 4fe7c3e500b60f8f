import { runCommandLine } from '../solver/cli/program.ts';
import { addWindowCommands } from './window-commands.ts';

await runCommandLine(process.argv, addWindowCommands);
