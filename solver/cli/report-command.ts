import { resolve } from 'node:path';
import type { Command } from 'commander';
import { answer, type Outcome } from './command.ts';

async function report(folder: string, { out }: { out: string }): Promise<Outcome> {
  const [{ formatOf, saveReport }, { runReport }] = await Promise.all([
    import('../report/print.ts'),
    import('../report/run-report.ts'),
  ]);
  const format = formatOf(out);
  const { report: document, damage } = runReport(folder);
  await saveReport(document, out);
  for (const line of damage) process.stderr.write(`Warning: ${line}\n`);
  return { json: { file: resolve(out), format, warnings: damage }, text: `Wrote ${out}` };
}

export function addReportCommand(program: Command): void {
  answer(
    program
      .command('report <folder>')
      .description('write the report of a run or a study; needs no display or browser')
      .requiredOption('--out <file>', 'an .html or .pdf file'),
    report,
  );
}
