import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { noBrowser, openWorkbench, scratchFolder } from './harness.ts';
import { eventually, numbersIn, resultsPage, runCase } from './results-helpers.ts';

async function open(home, target) {
  const bench = await openWorkbench({ target, folder: home });
  onTestFinished(async () => {
    await bench.close();
    rmSync(home, { recursive: true, force: true });
  });
  return { ...bench, user: resultsPage(bench.page) };
}

const box = (min, max) => ({ type: 'box', min, max });
const materials = { water: { type: 'fluid', density: 1000, viscosity: 0.001 } };

describe.skipIf(noBrowser)('the Results workspace', () => {
  test('shows the solver’s own particles and probes while it runs', async () => {
    // Fluid that gains 1 m/s each second, in a run too long to finish or to save a second frame.
    const home = scratchFolder();
    const document = {
      format: 1,
      dimension: 2,
      spacing: 0.05,
      gravity: [1, 0],
      periodic: { x: [0, 1], y: [0, 1] },
      time: { end: 1000, frameEvery: 1000, probeEvery: 0.01 },
      materials,
      bodies: [{ name: 'water', type: 'fluid', material: 'water', shape: box([0, 0], [1, 1]) }],
      probes: [{ name: 'middle', type: 'point', at: [0.5, 0.5], field: 'velocity' }],
      methods: { fluid: { soundSpeed: 2000 } },
    };
    writeFileSync(join(home, 'drift.case.json'), JSON.stringify(document));
    const { page, user, errors } = await open(home, join(home, 'drift.case.json'));
    await user.press('Run');
    await user.drawn();
    await user.field('Colour by').selectOption('velocity x');
    const time = async () => numbersIn(await user.stamp())[0];
    await eventually(time).toBeGreaterThan(0.05);
    const earlier = await time();
    await eventually(time).toBeGreaterThan(earlier);
    await user.press('Pause');

    const lags = async () => {
      const [now, [low, high], [fastest]] = [
        await time(),
        numbersIn(await user.colourBar()),
        await user.figure('Statistics', /^Maximum/),
      ];
      return [Math.abs((low + high) / 2 / now - 1) < 0.01, Math.abs(fastest - now) < 0.011 + 0.01 * now];
    };
    await eventually(lags).toEqual([true, true]);
    expect(await user.colourBar()).toMatch(/Velocity x .* m\/s$/);
    expect(await page.getByTestId('frame-count').innerText()).toContain('1 / 1');

    await user.press('First frame');
    await eventually(time).toBe(0);
    await user.press('Live');
    await eventually(time).toBeGreaterThan(earlier);
    await user.press('Stop');
    await eventually(() => page.getByTestId('run-status').innerText()).toBe('Stopped');
    expect(errors).toEqual([]);
  });

  test('draws a 3D run in every style, and exports its surface', async () => {
    const home = scratchFolder();
    const run = await runCase(home, 'pool', {
      format: 1,
      dimension: 3,
      spacing: 0.04,
      gravity: [0, 0, -9.81],
      time: { end: 0.002, frameEvery: 0.002 },
      materials,
      bodies: [
        { name: 'water', type: 'fluid', material: 'water', shape: box([0, 0, 0], [0.8, 0.6, 0.48]) },
        { name: 'tank', type: 'wall', wetted: 'inside', shape: box([0, 0, 0], [0.8, 0.6, 0.6]) },
      ],
    });
    const { user, errors } = await open(home, run);
    const depths = async () => numbersIn(await user.colourBar()).map((pressure) => pressure / 9810);
    const near = (...ends) => ends.map((depth) => expect.closeTo(depth, 1.7));
    await eventually(depths).toEqual(near(0.02, 0.46));
    await user.segment('Slice');
    await eventually(depths).toEqual(near(0, 0.48));
    await user.segment('Points');
    await user.field('Clip').check();
    await user.segment('z');
    await user.enter('Clip position', 0.24);
    await eventually(depths).toEqual(near(0.02, 0.22));
    await user.segment('Surface');
    for (const lines of ['Iso-lines', 'Vectors', 'Streamlines']) await user.field(lines).check();
    await user.drawn();

    const stl = await user.download('view', 'STL');
    const heights = Array.from({ length: stl.readUInt32LE(80) }, (_, k) => stl.readFloatLE(84 + 50 * k + 20));
    expect([Math.min(...heights), Math.max(...heights)]).toEqual(near(0, 0.48));
    expect(errors).toEqual([]);
  });
});
