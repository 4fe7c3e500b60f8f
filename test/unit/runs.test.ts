import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { listFrames, readFrame, readRecord } from '../../solver/results/run-folder.ts';
import { Run } from '../../solver/run/run.ts';
import {
  box,
  damBreak,
  expectExactResume,
  finished,
  fluid,
  probeRows,
  probeTexts,
  saved,
  simulate,
  spindrift,
  startSpindrift,
  temporaryFolder,
} from './cases.ts';

const WASM = ['--backend', 'wasm', '--threads', 1];
const frameReached = (folder, count) =>
  vi.waitUntil(() => listFrames(folder).length >= count, { timeout: 120_000, interval: 5 });
const longer = damBreak({
  spacing: 0.005,
  time: { end: 0.4, frameEvery: 0.02, probeEvery: 0.01, checkpointEvery: 0.03 },
});

test('a run writes the documented folder, with units and empty cells where a probe is dry', () => {
  const folder = join(temporaryFolder(), 'run');
  const { status, stdout } = spindrift(
    'run',
    saved(damBreak()),
    '--out',
    folder,
    '--json',
    '--set',
    'time.end=0.3',
    ...WASM,
  );
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual(readRecord(folder));
  expect(readRecord(folder)).toMatchObject({
    format: 1,
    status: 'finished',
    backend: 'wasm',
    time: 0.3,
    particles: { moving: 600, lost: 0 },
  });
  expect(probeTexts(folder)['sensor.csv']).toMatch(/^time \[s\],pressure \[Pa\]\n0,\n0\.01,\n/);
  expect(probeRows(folder, 'sensor').at(-1).pressure).toBeGreaterThan(100);
  expect(probeTexts(folder)['extent.csv']).toMatch(/^time \[s\],min x \[m\],max x \[m\],min y \[m\],max y \[m\]\n/);
  expect(listFrames(folder).map(({ time }) => time)).toEqual([0, 0.1, 0.2, 0.3]);
  expect(JSON.parse(readFileSync(join(folder, 'case.json'), 'utf8')).time.end).toBe(0.3);

  const again = spindrift('run', saved(damBreak()), '--out', folder);
  expect([again.status, again.stderr]).toEqual([2, expect.stringMatching(/already holds a run/)]);
  expect(readRecord(folder).time).toBe(0.3);
});

test('a folder with files of the user’s is never emptied', () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'case.json'), 'mine');
  expect(spindrift('run', 'dam-break', '--out', folder, '--force').status).toBe(2);
  expect(readFileSync(join(folder, 'case.json'), 'utf8')).toBe('mine');
});

test.each(['wasm', 'native'])('on %s, results do not depend on the thread count', async (backend) => {
  const [one, three] = [await finished(damBreak(), { backend }), await finished(damBreak(), { backend, threads: 3 })];
  expect(probeTexts(three.folder)).toEqual(probeTexts(one.folder));
});

test.each([
  {},
  { integrator: 'predictorCorrector', shifting: 1 },
  { flux: 'riemann', densitySummation: true, gradientCorrection: true },
])('a stopped run resumes exactly with %j', (options) => expectExactResume(damBreak({ methods: { fluid: options } })));

test('a run that is killed, again and again, ends with the probes and frames of an unbroken one', async () => {
  const whole = await finished(longer);
  const folder = join(temporaryFolder(), 'run');
  for (const [command, frames] of [
    [['run', saved(longer), '--out', folder], 1],
    [['resume', folder], 6],
    [['resume', folder], 12],
  ]) {
    const child = startSpindrift(...command, ...WASM);
    const exit = once(child, 'exit');
    await frameReached(folder, frames);
    child.kill('SIGKILL');
    await exit;
    expect(readRecord(folder).status).not.toBe('running');
  }
  expect(spindrift('resume', folder, ...WASM).status).toBe(0);
  expect(probeTexts(folder)).toEqual(probeTexts(whole.folder));
  expect(listFrames(folder)).toEqual(listFrames(whole.folder));
  expect(readFrame(folder, listFrames(folder).at(-1))).toEqual(readFrame(whole.folder, listFrames(folder).at(-1)));
});

test('Ctrl-C stops cleanly, and a running folder cannot be resumed by another', async () => {
  const folder = join(temporaryFolder(), 'run');
  const child = startSpindrift('run', saved(damBreak()), '--out', folder, '--set', 'time.end=1000', ...WASM);
  const exit = once(child, 'exit');
  await frameReached(folder, 2);
  const intruder = await Run.resume(folder).catch((error) => error);
  child.kill('SIGINT');
  expect(await exit).toEqual([0, null]);
  expect(intruder.message).toMatch(/is being run by process/);
  expect(JSON.parse(readFileSync(join(folder, 'run.json'), 'utf8')).status).toBe('stopped');
  expect(existsSync(join(folder, 'checkpoint.bin'))).toBe(true);
});

test('a finished run goes on to a later end as if it had never stopped', async () => {
  const whole = await finished(damBreak());
  const { folder } = await finished(damBreak({ time: { ...damBreak().time, end: 0.2 } }));
  await expect(Run.resume(folder, { end: 0.1 })).rejects.toThrow(/already reached 0.2 s/);
  expect(await (await Run.resume(folder, { end: 0.4 })).finish()).toMatchObject({ status: 'finished', time: 0.4 });
  expect(probeTexts(folder)).toEqual(probeTexts(whole.folder));
});

test.each([
  ['wasm', 'native'],
  ['native', 'wasm'],
])('a checkpoint from %s resumes on %s', async (first, second) => {
  const whole = await finished(damBreak());
  const { folder } = await finished(damBreak(), { backend: first, steps: 700 });
  expect(await (await Run.resume(folder, { backend: second })).finish()).toMatchObject({
    status: 'finished',
    backend: second,
  });
  expect(probeRows(folder, 'totals').at(-1).kineticEnergy / whole.last('totals').kineticEnergy).toBeCloseTo(1, 2);
});

test('without a compiler, auto uses WebAssembly and native says what to do', async () => {
  vi.stubEnv('SPINDRIFT_CC', 'no-such-compiler');
  expect((await finished(damBreak(), { backend: 'auto', steps: 1 })).record.backend).toBe('wasm');
  await expect(simulate(damBreak(), { backend: 'native' })).rejects.toThrow(/no working C compiler.*--backend wasm/);
});

test('with a cache that cannot be written, auto uses WebAssembly', async () => {
  vi.stubEnv('SPINDRIFT_CACHE', join(saved({}), 'cache'));
  expect((await finished(damBreak(), { backend: 'auto', steps: 1 })).record.backend).toBe('wasm');
});

test.runIf(existsSync('/dev/full'))(
  'a full disk gives a clear error and leaves the last checkpoint whole',
  async () => {
    const whole = await finished(damBreak());
    const { folder } = await finished(damBreak(), { steps: 500 });
    const checkpoint = readFileSync(join(folder, 'checkpoint.bin'));
    symlinkSync('/dev/full', join(folder, 'checkpoint.bin.tmp'));
    const { status, stderr } = spindrift('resume', folder, '--steps', 500);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^Cannot write to .*the disk is full/)]);
    expect(readFileSync(join(folder, 'checkpoint.bin')).equals(checkpoint)).toBe(true);
    expect(spindrift('resume', folder).status).toBe(0);
    expect(probeTexts(folder)).toEqual(probeTexts(whole.folder));
  },
);

test('a damaged checkpoint is refused by name, and without it the run starts over', async () => {
  const { folder } = await finished(damBreak(), { steps: 50 });
  const path = join(folder, 'checkpoint.bin');
  const bytes = readFileSync(path);
  bytes[bytes.length - 100] ^= 1;
  writeFileSync(path, bytes);
  await expect(Run.resume(folder)).rejects.toThrow(/checkpoint.bin is damaged/);
  truncateSync(path, 2000);
  await expect(Run.resume(folder)).rejects.toThrow(/checkpoint.bin is (cut short|damaged)/);
  rmSync(path);
  expect((await (await Run.resume(folder, { steps: 10 })).finish()).steps).toBe(10);
});

test('a diverging run stops, keeps its good frames, and says when, where, in what and what to try', () => {
  const folder = join(temporaryFolder(), 'run');
  const unstable = damBreak({ methods: { fluid: { cfl: 4, densityDiffusion: 0, artificialViscosity: 0 } } });
  const { status, stderr } = spindrift('run', saved(unstable), '--out', folder, ...WASM);
  expect(status).toBe(1);
  expect(stderr).toMatch(/diverged at t = [\d.]+ s \(step \d+\) in "water" near \(.*\).*lower methods.fluid.cfl/);
  expect(readRecord(folder)).toMatchObject({ status: 'failed', error: { body: 'water' } });
  expect(readFrame(folder, listFrames(folder).at(-1)).fields.velocity.every(Number.isFinite)).toBe(true);
});

test('particles that leave the domain are counted and reported', async () => {
  const ledge = { name: 'tank', type: 'wall', shape: box([0, -0.05], [0.3, 0]) };
  const spill = damBreak({ bodies: [fluid(box([0, 0], [0.3, 0.2])), ledge], domain: box([-0.1, -0.1], [0.4, 0.3]) });
  const { record, last } = await finished(spill);
  expect(record.particles.lost).toBeGreaterThan(100);
  expect(record.particles.lost + record.particles.moving).toBe(600);
  expect(last('health').lost).toBe(record.particles.lost);
  expect(record.warnings.join()).toMatch(/particles left the domain/);
});

test('a probe’s name cannot lead out of the probes folder', async () => {
  const { folder } = await finished(damBreak({ probes: [{ name: '../a/b:c', type: 'totals' }] }), { steps: 1 });
  expect(Object.keys(probeTexts(folder))).toEqual(['%2E.%2Fa%2Fb%3Ac.csv']);
});

const PYTHON = '/usr/bin/python3';
const hasVtk = spawnSync(PYTHON, ['-c', 'import vtkmodules']).status === 0;

test.runIf(hasVtk || process.env.CI)('VTK’s own reader opens the frames (needs python3-vtk9)', async () => {
  const { folder } = await finished(damBreak(), { steps: 100 });
  const script = `
import json, sys, xml.etree.ElementTree as tree
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader
reader = vtkXMLPolyDataReader()
reader.SetFileName(sys.argv[1] + '/' + tree.parse(sys.argv[1] + '/frames.pvd').findall('.//DataSet')[0].get('file'))
reader.Update()
data = reader.GetOutput()
print(json.dumps([data.GetNumberOfPoints(), data.GetNumberOfCells(), data.GetBounds()[1], data.GetPointData().GetArray('pressure').GetRange()[1]]))`;
  const [points, cells, right, pressure] = JSON.parse(
    execFileSync(PYTHON, ['-c', script, folder], { encoding: 'utf8' }),
  );
  expect([points, cells]).toEqual([600, 1]);
  expect(right).toBeCloseTo(0.295, 5);
  expect(pressure).toBeCloseTo(9810 * 0.195, 0);
});
