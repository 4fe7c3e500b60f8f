import { describe, expect, test } from 'vitest';
import { listedNeighbours } from '../../solver/compute/graph/reference.ts';
import { maxOf, scalar, sumOf } from '../../solver/compute/index.ts';
import { fadedCorrection, momentShare } from '../../solver/particles/correction.ts';
import { Kernel } from '../../solver/particles/kernel.ts';
import { NeighbourSearch } from '../../solver/particles/neighbour-search.ts';
import { ParticleSet } from '../../solver/particles/particle-set.ts';
import { ENGINES, lattice, randomNumbers, scatter, testEngine } from './helpers.ts';

const UNIT = { start: 0, length: 1 };

function missedNeighbours(list, periodicity, stride = 1) {
  const [target, source] = [list.target.tree.set, list.source.tree.set];
  const layout = { buffer: target.engine.arena.memory.buffer, lanes: target.engine.lanes };
  const [own, other] = [target.position.arrays, source.position.arrays];
  let missed = 0;
  let found = 0;
  for (let i = 0; i < target.count; i += stride) {
    const listed = listedNeighbours(layout, list, i);
    const unique = new Set(listed);
    if (unique.size !== listed.length || listed.some((j) => j >= source.count)) throw new Error(`Bad list for ${i}`);
    for (let j = 0; j < source.count; j++) {
      let squared = 0;
      for (let axis = 0; axis < own.length; axis++) {
        const offset = own[axis][i] - other[axis][j];
        squared += (periodicity[axis] ? offset - Math.round(offset) : offset) ** 2;
      }
      if (squared < list.radius ** 2) unique.has(j) ? found++ : missed++;
    }
  }
  expect(found).toBeGreaterThan(0);
  return missed;
}

describe.each(ENGINES)('$backend in $precision precision', (options) => {
  test.each([
    [2, []],
    [2, [UNIT, UNIT]],
    [3, []],
    [3, [undefined, UNIT]],
  ])(
    'lists match brute force in %iD with periods %j as particles move, come and go',
    async (dimension, periodicity) => {
      const engine = await testEngine({ ...options, threads: 2 });
      const [fluid, wall] = ['fluid', 'wall'].map((name) => new ParticleSet(engine, name, dimension));
      const random = randomNumbers(dimension);
      scatter(fluid, 601, random);
      scatter(wall, 203, random, 0.5);
      fluid.position.values[0] = 1e6;
      const search = new NeighbourSearch(engine, 0.05, periodicity);
      const [moving, fixed] = [search.track(fluid, { moving: true }), search.track(wall, { moving: false })];
      const lists = [
        [moving, moving],
        [moving, fixed],
        [fixed, moving],
        [fixed, fixed],
      ].map(([a, b]) => search.neighbours(a, b, 0.13));
      await engine.start();

      for (let step = 0; step < 24; step++) {
        search.update();
        for (const list of lists) expect(missedNeighbours(list, periodicity)).toBe(0);
        for (const values of fluid.position.arrays) values.set(values.map((x) => x + 0.004 * (random() - 0.3)));
        if (step === 8) scatter(fluid, 333, random);
        if (step === 16) fluid.remove([0, 5, 6, fluid.count - 1]);
      }
      expect(search.state.builds).toBeLessThan(16);
    },
  );
});

test('neighbours further apart in memory than one 16-bit step are found', async () => {
  const engine = await testEngine({ precision: 'single', threads: 2 });
  const set = new ParticleSet(engine, 'many', 2);
  lattice(set, 520);
  const search = new NeighbourSearch(engine, 1 / 520, [UNIT, UNIT]);
  const located = search.track(set, { moving: false });
  const list = search.neighbours(located, located, 1.5 / 520);
  const count = set.pass('count', (i) => ({
    pairs: sumOf(list.sum(i, ({ distance }) => distance.lt(list.radius).choose(1, 0))),
  }));
  await engine.start();
  search.update();
  expect(count.run().pairs).toBe(9 * set.count);
});

test('a heap of particles in one place outgrows the scratch space and is still listed', async () => {
  const engine = await testEngine();
  const set = new ParticleSet(engine, 'heap', 2);
  scatter(set, 5000, randomNumbers(3), 0.01);
  const search = new NeighbourSearch(engine, 0.1, []);
  const located = search.track(set, { moving: false });
  const list = search.neighbours(located, located, 0.2);
  await engine.start();
  search.update();
  expect(missedNeighbours(list, [], 499)).toBe(0);
});

describe.each(['wendland', 'cubic', 'quintic', 'gaussian'])('the %s kernel', (name) => {
  test.each([2, 3])('integrates to about one in %iD, and its slope is its derivative', (dimension) => {
    const kernel = new Kernel(name, dimension, 1, 2);
    const shell = (r) => (dimension === 2 ? 2 * Math.PI * r : 4 * Math.PI * r * r);
    let integral = 0;
    for (let r = 0.005; r < kernel.radius; r += 0.01) integral += kernel.valueAt(r) * shell(r) * 0.01;
    expect(integral).toBeCloseTo(1, 1.7);
    for (const r of [0.5, 1.7, 3.1]) {
      const slope = kernel.slope({ distance: scalar(r), distanceSquared: scalar(r * r) }).known;
      expect((slope * r) / ((kernel.valueAt(r + 0.05) - kernel.valueAt(r - 0.05)) / 0.1)).toBeCloseTo(1, 1.6);
    }
    expect(kernel.valueAt(kernel.radius)).toBe(0);
  });
});

test('the corrected gradient of a linear field is exact on jittered particles, and the plain one is not', async () => {
  const engine = await testEngine();
  const set = new ParticleSet(engine, 'jittered', 2);
  const random = randomNumbers(4);
  lattice(set, 20, () => 0.2 * (random() - 0.5));
  const kernel = new Kernel('wendland', 2, 0.05, 1.3);
  const search = new NeighbourSearch(engine, 0.05, [UNIT, UNIT]);
  const located = search.track(set, { moving: false });
  const list = search.neighbours(located, located, kernel.radius);
  const pass = set.pass('gradient', (i) => {
    const weight = (pair) => kernel.slope(pair).mul(0.05 ** 2);
    const plain = list.sum(i, (pair) => pair.r.mul(weight(pair).mul(pair.r.parts[0].neg())));
    const corrected = fadedCorrection(list.sum(i, (pair) => momentShare(pair.r, weight(pair)))).apply(plain);
    const error = ({ parts: [x, y] }) => maxOf(x.sub(1).abs().add(y.abs()));
    return { plain: error(plain), corrected: error(corrected) };
  });
  await engine.start();
  search.update();
  const errors = pass.run();
  expect(errors.corrected).toBeLessThan(1e-12);
  expect(errors.plain).toBeGreaterThan(0.01);
});
