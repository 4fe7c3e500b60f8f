import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { installedFile } from '../../solver/install.ts';
import { readProbe } from '../../solver/results/run-folder.ts';
import { columnVariable } from '../../solver/results/table.ts';
import { sourceOf } from '../../solver/run/load-case.ts';
import { Run } from '../../solver/run/run.ts';

export const box = (min, max) => ({ type: 'box', min, max });
export const fluid = (shape, more = {}) => ({ name: 'water', type: 'fluid', material: 'water', shape, ...more });
export const tank = (shape, more = {}) => ({ name: 'tank', type: 'wall', wetted: 'inside', shape, ...more });
export const water = (viscosity = 0.001) => ({ water: { type: 'fluid', density: 1000, viscosity } });

/** A small dam break that strikes the far wall. */
export const damBreak = (changes = {}) => ({
  format: 1,
  dimension: 2,
  spacing: 0.01,
  gravity: [0, -9.81],
  time: { end: 0.4, frameEvery: 0.1, probeEvery: 0.01 },
  materials: water(),
  bodies: [fluid(box([0, 0], [0.3, 0.2])), tank(box([0, 0], [0.6, 0.5]))],
  probes: [
    { name: 'sensor', type: 'point', at: [0.6, 0.02], field: 'pressure' },
    { name: 'load', type: 'force', body: 'tank' },
    { name: 'totals', type: 'totals' },
    { name: 'extent', type: 'extent' },
  ],
  ...changes,
});

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'spindrift-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function saved(document) {
  const file = join(temporaryFolder(), 'test.case.json');
  writeFileSync(file, JSON.stringify(document, null, 1));
  return file;
}

/** A probe's rows, as objects keyed like the variables of a check. */
export function probeRows(folder, name) {
  const { headings, rows } = readProbe(folder, name);
  return rows.map((row) => Object.fromEntries(headings.map((heading, k) => [columnVariable(heading), row[k]])));
}

export const probeTexts = (folder) =>
  Object.fromEntries(
    readdirSync(join(folder, 'probes')).map((file) => [file, readFileSync(join(folder, 'probes', file), 'utf8')]),
  );

/** Runs a case in this process. WebAssembly is the default because it needs no compiler run. */
export async function simulate(document, options = {}) {
  const folder = temporaryFolder();
  const run = await Run.create(sourceOf(JSON.stringify(document), folder, 'test'), folder, {
    backend: 'wasm',
    threads: 1,
    ...options,
  });
  const record = await run.finish();
  return { folder, record, rows: (name) => probeRows(folder, name), last: (name) => probeRows(folder, name).at(-1) };
}

/** As `simulate`, for a run that must reach its end. */
export async function finished(document, options = {}) {
  const result = await simulate(document, options);
  expect(result.record.error).toBeUndefined();
  return result;
}

/** Stops a run part-way, resumes it on two threads, and expects the very same probes as from an unbroken run. */
export async function expectExactResume(document) {
  const whole = await finished(document);
  const broken = await finished(document, { steps: Math.floor(0.6 * whole.record.steps) });
  expect(broken.record.status).toBe('stopped');
  expect((await (await Run.resume(broken.folder, { threads: 2 })).finish()).status).toBe('finished');
  expect(probeTexts(broken.folder)).toEqual(probeTexts(whole.folder));
  return whole;
}

const commandLine = (args) => [installedFile('bin', 'spindrift.js'), ...args.map(String)];
export const spindrift = (...args) => spawnSync(process.execPath, commandLine(args), { encoding: 'utf8' });
export const startSpindrift = (...args) => spawn(process.execPath, commandLine(args));
