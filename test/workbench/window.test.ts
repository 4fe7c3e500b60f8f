import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { readRecord } from '../../solver/results/run-folder.ts';
import { damBreak } from '../unit/cases.ts';
import { noBrowser, openWorkbench } from './harness.ts';

describe.skipIf(noBrowser)('the window', () => {
  let bench: Awaited<ReturnType<typeof openWorkbench>>;
  beforeAll(async () => {
    bench = await openWorkbench();
  });
  afterAll(() => bench?.close());

  const button = (name) => bench.page.getByRole('button', { name, exact: true });
  const status = (word) => bench.page.getByTestId('run-status').filter({ hasText: word }).waitFor();
  /** Drawing live frames without a graphics card would take most of the machine. */
  const leaveViewport = async () => {
    await bench.page.getByRole('tab', { name: 'Results', selected: true }).waitFor();
    await button('Gallery').click();
  };
  const download = async (name) => {
    const [file] = await Promise.all([bench.page.waitForEvent('download'), button(name).click()]);
    return readFileSync(await file.path());
  };
  async function openFile(document) {
    writeFileSync(join(bench.folder, `${document.name}.case.json`), JSON.stringify(document));
    await button('Gallery').click();
    await button('Open a case…').click();
    await bench.page.getByText(`${document.name}.case.json`).dblclick();
    await bench.page.getByTestId('case-title').filter({ hasText: document.name }).waitFor();
  }

  test('goes from the gallery to a finished run and its report', async () => {
    const { page, folder, errors } = bench;
    await page.getByLabel('Search the gallery').fill('lobovsky 2d');
    await button('Still water').waitFor({ state: 'detached' });
    await button('Dam break').click();
    await button('Run').click();
    await leaveViewport();
    await status('Finished');
    const record = readRecord(join(folder, 'dam-break.runs', 'run-001'));
    expect(record).toMatchObject({ status: 'finished', time: 1.5 });
    expect(await page.locator('footer').last().textContent()).toContain(
      `${record.steps.toLocaleString('en-US')} steps`,
    );
    expect(await page.getByTestId('run-backend').textContent()).toContain(
      record.backend === 'wasm' ? 'WebAssembly' : 'Native',
    );

    await page.getByRole('tab', { name: 'Report' }).click();
    const report = page.getByTestId('report');
    await report.getByText(/^\d+ passed/).waitFor();
    await button('Write a note in Checks').click();
    await page.getByRole('textbox', { name: 'Note in Checks' }).fill('<i>Agrees</i> with 実験');
    await page.getByLabel('Include Run health').uncheck();
    await report.getByText('<i>Agrees</i> with 実験').waitFor();
    const html = String(await download('Export HTML'));
    expect(html).toContain('with 実験');
    expect(html).not.toContain('Run health');
    expect(String((await download('Export PDF')).subarray(0, 5))).toBe('%PDF-');
    expect(errors).toEqual([]);
  });

  test('pauses, stops, resumes, and outlives its solver', async () => {
    const { page, folder, errors } = bench;
    await openFile(damBreak({ name: 'Long', time: { end: 1000, frameEvery: 10 } }));
    const run = join(folder, 'Long.runs', 'run-001');
    await button('Run').click();
    await leaveViewport();
    await page
      .getByTestId('run-progress')
      .filter({ hasText: /\d%, .* left/ })
      .waitFor();
    await button('Pause').click();
    await status('Paused');
    await button('Continue').click();
    await status('Running');
    await button('Stop').click();
    await status('Stopped');
    const { steps } = readRecord(run);
    await button('Resume').click();
    const owner = await vi.waitUntil(() => readRecord(run).steps > steps && readRecord(run).process, 120_000);
    process.kill(owner.pid, 'SIGKILL');
    await page.getByText('The solver was killed').first().waitFor();
    await button('Resume').waitFor();
    expect(await page.getByTestId('case-title').textContent()).toBe('Long');
    expect(errors).toEqual([]);
  });

  test('sweeps a parameter and tabulates a chosen quantity', async () => {
    const { page, errors } = bench;
    await openFile(damBreak({ name: 'Swept', spacing: 0.02, time: { end: 0.05 } }));
    await button('Study').click();
    await page.getByText('Sweep', { exact: true }).click();
    await page.getByPlaceholder('Parameter').fill('materials.water.density');
    await page.getByLabel('Values').fill('500, 2*500');
    await button('Start 2 runs').click();
    await page.getByTestId('report').getByText('Finished').nth(1).waitFor();
    await page.getByLabel('Reading').selectOption({ label: 'totals: mass' });
    await button('Add').click();
    await page.getByTestId('report').getByRole('columnheader', { name: 'Totals: mass, max [kg/m]' }).waitFor();
    const rows = String(await download('Export the table as CSV'))
      .trim()
      .split('\n')
      .slice(1);
    expect(rows.map((row) => Math.round(Number(row.split(',').at(-1))))).toEqual([30, 60]);
    expect(errors).toEqual([]);
  });
});
