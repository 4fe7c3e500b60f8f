import { runCommandLine } from '../solver/cli/program.ts';

await runCommandLine(process.argv, () => {});
