import { expect, onTestFinished, test } from 'vitest';
import { scalar, sumOf, tensorSum } from '../../solver/compute/index.ts';
import { createEngine } from '../../solver/particles/create-engine.ts';
import { Kernel } from '../../solver/particles/kernel.ts';
import { NeighbourSearch } from '../../solver/particles/neighbour-search.ts';
import { ParticleSet } from '../../solver/particles/particle-set.ts';
import { Sheet } from '../../solver/physics/coupling/sheet.ts';

const range = (count, first = 0) => Array.from({ length: count }, (_, k) => first + k);

/** ΣVW, ΣVW′ and ΣV∇W at a point, over the stacks of a shell of unit spacing. */
async function stackSums(sites, viewer, { imaginary = true, curved = true } = {}) {
  const dimension = viewer.length;
  const engine = await createEngine({ backend: 'wasm', precision: 'double', threads: 1 });
  onTestFinished(() => engine.dispose());
  const search = new NeighbourSearch(engine, 1, Array(dimension).fill(undefined));
  const [shell, fluid] = ['shell', 'fluid'].map((name) => new ParticleSet(engine, name, dimension));
  const [normal, area] = [shell.vector('normal'), shell.scalar('area')];
  const [source, target] = [shell, fluid].map((set) => search.track(set, { moving: false }));
  const sheet = new Sheet(shell, normal, area, 1);
  const [kernel, reduced] = [dimension, dimension - 1].map((size) => new Kernel('wendland', size, 1, 1.3));
  const [list, own] = [target, source].map((located) => search.neighbours(located, source, kernel.radius));
  const curving = shell.pass('curvature', (a) => sheet.recordCurvature(a, own, reduced, ({ r }) => r));
  const summing = fluid.pass('sums', (i) => {
    const sum = (term) =>
      list.sum(i, ({ j, r }) =>
        tensorSum(sheet.stack(j, r, { kernel, face: 0.5, imaginary }).map((layer) => term(layer).mul(layer.volume))),
      );
    const slope = sum((layer) => kernel.slope(layer).mul(layer.distance));
    const gradient = sum((layer) => layer.r.mul(kernel.slope(layer)));
    return { ...[sum((layer) => kernel.value(layer)), slope, ...gradient.parts].map(sumOf) };
  });
  shell.add(sites.length);
  sites.forEach((site, k) => {
    shell.position.write(k, site.point);
    normal.write(k, site.normal);
    area.values[k] = site.area;
  });
  fluid.position.write(fluid.add(1), viewer);
  await engine.start();
  search.update();
  if (curved) curving.run();
  return Object.values(summing.run());
}

/** The same sums over particles of given volumes. */
function wallSums(particles, viewer) {
  const kernel = new Kernel('wendland', viewer.length, 1, 1.3);
  const [value, slope] = [kernel.value, kernel.slope].map(
    (part) => (distance) =>
      part.call(kernel, { distance: scalar(distance), distanceSquared: scalar(distance ** 2) }).known,
  );
  return particles.reduce((sums, { point, volume }) => {
    const r = viewer.map((x, axis) => x - point[axis]);
    const distance = Math.hypot(...r);
    const terms = [value(distance), slope(distance) * distance, ...r.map((x) => x * slope(distance))];
    return terms.map((term, k) => (sums[k] ?? 0) + volume * term);
  }, []);
}

const flat = (dimension) =>
  (dimension === 2 ? range(9, -4).map((x) => [x]) : range(81).map((k) => [(k % 9) - 4, Math.floor(k / 9) - 4])).map(
    (along) => ({ point: [...along, 0], normal: [...along.map(() => 0), 1], area: 1 }),
  );

test.each([[[0.3, 0.7]], [[0.5, -1]], [[0.2, -0.4, 0.6]]])(
  'a flat shell sums as a lattice wall does, from %j',
  async (viewer) => {
    const sites = flat(viewer.length);
    const behind = (point, k) => point.with(-1, -Math.sign(viewer.at(-1)) * k);
    const wall = sites.flatMap(({ point }) => range(5).map((k) => ({ point: behind(point, k), volume: 1 })));
    const expected = wallSums(wall, viewer);
    (await stackSums(sites, viewer)).forEach((sum, k) => {
      expect(sum).toBeCloseTo(expected[k], 13);
    });
  },
);

test('without imaginary layers the push fades as a particle comes closer', async () => {
  const push = async (height, imaginary) => -(await stackSums(flat(2), [0.5, height], { imaginary }))[3];
  expect(await push(0.25, true)).toBeGreaterThan(1.3 * (await push(1, true)));
  expect(await push(0.25, false)).toBeLessThan(await push(1, false));
});

const ring = range(25).map((k) => [Math.cos((2 * Math.PI * k) / 25), Math.sin((2 * Math.PI * k) / 25)]);
const ball = range(200).map((k) => {
  const [z, turn] = [1 - (2 * k + 1) / 200, k * Math.PI * (3 - Math.sqrt(5))];
  return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
});

test.each([
  ['outside a ring', ring, 4.7],
  ['inside a ring', ring, 3.3],
  ['outside a sphere', ball, 4.7],
  ['inside a sphere', ball, 3.3],
])('curvature gives the stack the volume of the wall it stands for, %s', async (_, normals, distance) => {
  const dimension = normals[0].length;
  const at = (normal, radius) => normal.map((part) => part * radius);
  const areaAt = (radius) => (2 * Math.PI * radius * (dimension === 2 ? 1 : 2 * radius)) / normals.length;
  const sites = normals.map((normal) => ({ point: at(normal, 4), normal, area: areaAt(4) }));
  const radii = range(3).map((k) => 4 - k * Math.sign(distance - 4));
  const wall = radii.flatMap((radius) =>
    normals.map((normal) => ({ point: at(normal, radius), volume: areaAt(radius) })),
  );
  const viewer = [distance, 0, 0].slice(0, dimension);
  const miss = async (curved) =>
    Math.abs((await stackSums(sites, viewer, { curved }))[2] / wallSums(wall, viewer)[2] - 1);
  expect(await miss(true)).toBeLessThan(0.002);
  expect(await miss(false)).toBeGreaterThan(0.03);
});
