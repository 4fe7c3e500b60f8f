import { type Command, Option } from 'commander';
import { answer, wholeNumber, withCompute } from './command.ts';
import type { StudyFlags } from './study-action.ts';

export function addStudyCommand(program: Command): void {
  const only = (flags: string, help: string, ...others: string[]): Option => new Option(flags, help).conflicts(others);
  answer(
    withCompute(
      program
        .command('study <file>')
        .description('run a sweep or a resolution study, or go on with the one in a folder'),
    )
      .option('--out <folder>', 'where the runs go (default: NAME.study beside the file)')
      .addOption(only('--status', 'show the results so far, and run nothing', 'slurm', 'cancel', 'member'))
      .addOption(
        only('--slurm', 'submit the runs to Slurm as a job array, with --threads cores each', 'cancel', 'member'),
      )
      .addOption(
        new Option('--sbatch <option>', 'an option for sbatch, such as --sbatch=--time=2:00:00; may be repeated')
          .argParser((option, earlier: string[] = []) => [...earlier, option])
          .implies({ slurm: true }),
      )
      .addOption(new Option('--wait', 'with --slurm, watch until the job has ended').implies({ slurm: true }))
      .addOption(only('--cancel', 'cancel the study’s Slurm job', 'member'))
      .option('--member <number>', 'run only this member, counted from 1', wholeNumber(1)),
    async (file: string, flags: StudyFlags) => (await import('./study-action.ts')).study(file, flags),
  );
}
