import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { installedFile } from '../../solver/install.ts';

/** Writes a case into a folder, and runs it as `name.runs/run` from the command line. */
export async function runCase(folder, name, document, run = 'run-001', flags = []) {
  const [path, out] = [join(folder, `${name}.case.json`), join(folder, `${name}.runs`, run)];
  writeFileSync(path, JSON.stringify(document));
  const options = ['--out', out, '--threads', '1', '--backend', 'wasm', ...flags];
  await promisify(execFile)(process.execPath, [installedFile('bin', 'spindrift.js'), 'run', path, ...options]);
  return out;
}

export const eventually = (read) => expect.poll(read, { timeout: 60_000 });

export const numbersIn = (text) =>
  Array.from(text.matchAll(/-?\d+\.?\d*(?:e[-+]?\d+)?/g), ([number]) => Number(number));

/** What a user does in the Results workspace. */
export function resultsPage(page) {
  const field = (label) => page.getByLabel(label, { exact: true });
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const choose = (name) => page.getByRole('menuitem', { name }).click();
  return {
    field,
    press,
    choose,
    drawn: () =>
      page.locator('[aria-label="Field view"][aria-busy=false] .results-stamp', { hasText: 't =' }).waitFor(),
    segment: (text) => page.getByRole('radiogroup').getByText(text, { exact: true }).click(),
    showProbe: (name) => page.getByRole('region', { name: 'Probes' }).getByTitle(name, { exact: true }).click(),
    stamp: (view = 'Field view') => page.getByRole('region', { name: view }).locator('.results-stamp').innerText(),
    colourBar: () => page.getByRole('img', { name: /^Colour bar/ }).getAttribute('aria-label'),
    async enter(label, value) {
      await field(label).fill(String(value));
      await field(label).blur();
    },
    /** The numbers in a row of a table of figures. */
    async figure(table, row) {
      const heading = page.getByRole('rowheader', { name: row, exact: typeof row === 'string' });
      const cells = page
        .getByRole('table', { name: table })
        .getByRole('row')
        .filter({ has: heading })
        .getByRole('cell');
      return numbersIn((await cells.allInnerTexts()).join(' '));
    },
    /** Exports the view or the chart, and gives the file's bytes. `confirm` fills in a dialog. */
    async download(what, item, confirm?) {
      await press(`Export the ${what}`);
      const [file] = await Promise.all([page.waitForEvent('download'), choose(item).then(confirm)]);
      return readFileSync(await file.path());
    },
  };
}
