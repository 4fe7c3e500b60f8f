import { type Command, InvalidArgumentError, Option } from 'commander';
import { settingValue } from '../case/setting-value.ts';
import type { Settings } from '../case/settings.ts';

export const [SUCCESS, FAILURE, BAD_INPUT] = [0, 1, 2];

/** What a command has to say: `json` with --json, otherwise `text`. */
export interface Outcome {
  readonly json: unknown;
  readonly text: string;
  readonly status?: number;
}

/** Gives a command its --json flag and its action. */
export function answer<Args extends unknown[]>(
  command: Command,
  action: (...args: Args) => Outcome | Promise<Outcome>,
): void {
  command.option('--json', 'print one JSON value on standard output').action(async (...args) => {
    const { json, text, status = SUCCESS } = await action(...(args as Args));
    const output = command.optsWithGlobals().json ? JSON.stringify(json, null, 2) : text;
    if (output) process.stdout.write(`${output}\n`);
    process.exitCode = status;
  });
}

export const wholeNumber =
  (least: number, most = Number.MAX_SAFE_INTEGER) =>
  (text: string): number => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(
      `Give a whole number ${most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `of at least ${least}`}.`,
    );
  };

export function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, with a point for decimals.');
}

function addSetting(text: string, earlier: Settings = {}): Settings {
  const [, name, value] = /^\s*([^=]+?)\s*=\s*(.+?)\s*$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return { ...earlier, [name]: settingValue(value) };
}

export const withSettings = (command: Command): Command =>
  command.option('--set <name=value>', 'set a parameter, or a key such as time.end; may be repeated', addSetting);

export const withCompute = (command: Command): Command =>
  command
    .option('--threads <count>', 'threads to use (default: as many as the case gains from)', wholeNumber(1, 256))
    .addOption(
      new Option('--backend <name>', 'native needs a C compiler; auto takes it if there is one').choices([
        'auto',
        'wasm',
        'native',
      ]),
    );

/** Stops work cleanly at the first Ctrl-C or request to end; a second one ends the process at once. */
export function interruption(): AbortSignal {
  const stopper = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => stopper.abort());
  return stopper.signal;
}

/** Rows as aligned columns. */
export function columns(rows: readonly (readonly string[])[]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(width(column)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
