import { expect, test } from 'vitest';
import { minus, norm } from '../../solver/geometry/point.ts';
import { bodyVolumes, sampledVolume } from '../../solver/geometry/volume.ts';
import { finished } from './cases.ts';
import { box, caseOf, circle, fluid, particlesOf, sceneOf, tank, wall } from './geometry-helpers.ts';

const { PI } = Math;
const SPACING = 0.025;
const SQUARE = box([0, 0], [1, 1]);

/** ΣVW over all bodies at each fluid particle, by brute force: 1 where there is neither a gap nor an overlap. */
function fullness(scene, period = Infinity) {
  const all = scene.spec.bodies.flatMap((_, index) => particlesOf(scene.sample(index)));
  const h = 1.3 * SPACING;
  return particlesOf(scene.sample(0)).map(({ point }) =>
    all.reduce((sum, other) => {
      const [x, y] = [0, 1].map((axis) => Math.abs(point[axis] - other.point[axis]));
      const q = Math.hypot(Math.min(x, period - x), Math.min(y, period - y)) / h;
      return q < 2 ? sum + (other.volume * 7 * (1 - q / 2) ** 4 * (2 * q + 1)) / (4 * PI * h * h) : sum;
    }, 0),
  );
}
const spread = (values) => Math.max(...values) - Math.min(...values);

test('boxes keep the plain lattice, whatever their sizes', () => {
  const scene = sceneOf(caseOf([fluid(box([0, 0], [0.613, 0.377])), tank(SQUARE), wall(box([0.31, 0], [0.33, 0.2]))]));
  for (const index of [0, 1, 2])
    expect(particlesOf(scene.sample(index))).toEqual(particlesOf(scene.lattice().fill(scene.region(index))));
});

test.each([
  [2, PI * (0.21 ** 2 - 0.16 ** 2), 1 - PI * 0.21 ** 2],
  [3, (4 / 3) * PI * (0.21 ** 3 - 0.16 ** 3), 1 - (4 / 3) * PI * 0.21 ** 3],
])(
  'a round wall in %iD has two smooth layers, and it and the fluid have their true volumes',
  (dimension, layers, rest) => {
    const all = box(Array(dimension).fill(0), Array(dimension).fill(1));
    const center = [0.503, 0.47, 0.51].slice(0, dimension);
    const scene = sceneOf(caseOf([fluid(all), tank(all), wall(circle(center, 0.21))], { dimension }));
    const depthsOf = (index) =>
      particlesOf(scene.sample(index)).map(({ point }) => (0.21 - norm(minus(point, center))) / SPACING);
    expect(new Set(depthsOf(2).map((depth) => depth.toFixed(3)))).toEqual(new Set(['0.500', '1.500']));
    expect(Math.abs(sampledVolume(scene.sample(2)) / layers - 1)).toBeLessThan(0.003);
    const gaps = depthsOf(0).flatMap((depth) => (depth > -1 ? [-depth] : []));
    expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length).toBeCloseTo(0.5, 0.7);
    // Relaxation alone keeps them clear: none has been put back at the limit of a quarter.
    expect(Math.min(...gaps)).toBeGreaterThan(0.26);
    // Judged against the wall's volume, which is the part that sampling can get wrong.
    expect(Math.abs(sampledVolume(scene.sample(0)) - rest) / (1 - rest)).toBeLessThan(0.005);
  },
);

test('fitted particles leave neither a gap nor an overlap, where a lattice cut by a fitted wall would', () => {
  const slanted = box([0.3, 0.4], [0.7, 0.6], { rotate: '40 deg' });
  const scene = sceneOf(caseOf([fluid(SQUARE), tank(circle([0.5, 0.5], 0.48)), wall(slanted)]));
  expect(spread(fullness(scene))).toBeLessThan(0.04);
  const unrelaxed = {
    spec: scene.spec,
    sample: (index) => (index ? scene.sample(index) : scene.lattice().fill(scene.region(0))),
  };
  expect(spread(fullness(unrelaxed))).toBeGreaterThan(0.2);
});

test('a post across periodic ends is whole', () => {
  const scene = sceneOf(
    caseOf([fluid(SQUARE), wall(circle([0.03, 0.98], 0.2))], { periodic: { x: [0, 1], y: [0, 1] } }),
  );
  expect(sampledVolume(scene.sample(0))).toBeCloseTo(1 - 0.04 * PI, 3);
  expect(spread(fullness(scene, 1))).toBeLessThan(0.04);
  expect(particlesOf(scene.sample(1)).flatMap(({ point }) => point.filter((x) => x < 0 || x >= 1))).toEqual([]);
});

test('a shell takes only a slab from the fluid', () => {
  const materials = {
    ...caseOf([]).materials,
    rubber: { type: 'elastic', density: 1000, youngModulus: 1e6, poissonRatio: 0.3 },
  };
  const ring = { type: 'shell', material: 'rubber', thickness: 0.001, shape: circle([0.5, 0.5], 0.3) };
  const scene = sceneOf(caseOf([fluid(SQUARE), tank(SQUARE), ring], { materials }));
  expect(sampledVolume(scene.sample(0))).toBeCloseTo(1 - 0.6 * PI * SPACING, 2);
});

test('a pipe that spans a period has no ends', () => {
  const pipe = { type: 'cylinder', from: [0, 0, 0], to: [0.3, 0, 0], radius: 0.2 };
  const scene = sceneOf(caseOf([fluid(pipe), tank(pipe)], { dimension: 3, periodic: { x: [0, 0.3] } }));
  expect(sampledVolume(scene.sample(0)) / (0.3 * PI * 0.04)).toBeCloseTo(1, 2);
  expect(sampledVolume(scene.sample(1)) / (0.3 * PI * (0.25 ** 2 - 0.04))).toBeCloseTo(1, 2);
});

test('a drop has a smooth outer layer and its true volume, the same each time', () => {
  const [scene, again] = [0, 1].map(() => sceneOf(caseOf([fluid(circle([0, 0], 0.31))])));
  const { sampled, exact } = bodyVolumes(scene, 0);
  expect(exact / (PI * 0.31 ** 2)).toBeCloseTo(1, 4);
  expect(Math.abs(sampled / exact - 1)).toBeLessThan(0.002);
  const depths = particlesOf(scene.sample(0)).map(({ point }) => (0.31 - norm(point)) / SPACING);
  expect(Math.min(...depths)).toBeGreaterThan(0.35);
  expect(particlesOf(again.sample(0))).toEqual(particlesOf(scene.sample(0)));
});

test.each([
  ['in a round tank', [tank(circle([0.5, 0.5], 0.5))], 1, (-9810 * PI) / 8],
  ['around a cylinder', [tank(SQUARE), wall(circle([0.513, 0.23], 0.12))], 2, 9810 * PI * 0.12 ** 2],
])('still water %s stays still, and its load is truer than on a lattice', async (_, walls, probed, force) => {
  const settled = async (sampling) => {
    const water = fluid({ type: 'fill', seed: [0.5, 0.45], level: 0.5 }, { sampling });
    const probes = [
      { name: 'totals', type: 'totals' },
      { name: 'load', type: 'force', body: `b${probed}` },
    ];
    const { rows, record } = await finished(caseOf([water, ...walls], { probes, time: { end: 2 } }));
    const speeds = rows('totals').map(({ kineticEnergy, mass }) => Math.sqrt((2 * kineticEnergy) / mass));
    const late = rows('load').filter(({ t }) => t > 1);
    return {
      lost: record.particles.lost,
      speed: Math.max(...speeds),
      load: late.reduce((sum, { forceY }) => sum + forceY, 0) / late.length,
    };
  };
  const [fitted, lattice] = [await settled('fitted'), await settled('lattice')];
  expect(fitted.lost).toBe(0);
  // Within 1% of the speed of a long wave, √(gH).
  expect(fitted.speed).toBeLessThan(0.01 * Math.sqrt(9.81 * 0.5));
  expect(Math.abs(fitted.load / force - 1)).toBeLessThan(0.02);
  expect(Math.abs(fitted.load - force)).toBeLessThan(Math.abs(lattice.load - force));
});
