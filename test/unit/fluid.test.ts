import { describe, expect, test } from 'vitest';
import { listFrames, readFrame } from '../../solver/results/run-folder.ts';
import { box, damBreak, finished, fluid, tank, water } from './cases.ts';

const lastFrame = ({ folder }) => readFrame(folder, listFrames(folder).at(-1));
const points = ({ position, count }) => Array.from({ length: count }, (_, k) => position.subarray(3 * k, 3 * k + 3));

function closestPair(frame) {
  const all = points(frame);
  return Math.min(...all.map((a, k) => Math.min(...all.slice(0, k).map((b) => Math.hypot(a[0] - b[0], a[1] - b[1])))));
}

const channel = (method, wall = {}) => ({
  format: 1,
  dimension: 2,
  spacing: 0.05,
  gravity: [0.8, 0],
  periodic: { x: [0, 0.5] },
  time: { end: 6 },
  materials: water(100),
  bodies: [fluid(box([0, 0], [0.5, 1])), tank(box([0, 0], [0.5, 1]), wall)],
  probes: [{ name: 'centre', type: 'point', at: [0.25, 0.5], field: 'velocity' }],
  methods: { fluid: method },
});

const vortices = (method) => ({
  format: 1,
  dimension: 2,
  spacing: 1 / 32,
  periodic: { x: [0, 1], y: [0, 1] },
  time: { end: 1 },
  materials: water(10),
  bodies: [
    fluid(box([0, 0], [1, 1]), {
      velocity: ['-cos(2*pi*x)*sin(2*pi*y)', 'sin(2*pi*x)*cos(2*pi*y)'],
      pressure: '-250*(cos(4*pi*x) + cos(4*pi*y))',
    }),
  ],
  probes: [{ name: 'totals', type: 'totals' }],
  methods: { fluid: method },
});
const decayError = (run) => Math.abs(run.last('totals').kineticEnergy / (250 * Math.exp(-0.16 * Math.PI ** 2)) - 1);

const drop = (method) => ({
  format: 1,
  dimension: 2,
  spacing: 0.08,
  time: { end: 0.6 },
  materials: water(1),
  bodies: [
    fluid(
      { type: 'circle', center: [0, 0], radius: 1 },
      { velocity: ['0.3 - x', 'y'], pressure: '500*(1 - x^2 - y^2)' },
    ),
  ],
  probes: [
    { name: 'totals', type: 'totals' },
    { name: 'extent', type: 'extent' },
  ],
  methods: { fluid: method },
});

describe.each([
  { kernel: 'cubic' },
  { kernel: 'quintic', stateEquation: 'linear' },
  { kernel: 'gaussian', integrator: 'predictorCorrector' },
  { integrator: 'dualStep' },
  { flux: 'riemann' },
  { formulation: 'conservative', gradientCorrection: true },
])('with %j', (method) => {
  test('a driven channel reaches the parabola', async () => {
    expect((await finished(channel(method))).last('centre').velocityX).toBeCloseTo(1, 1.3);
  });

  test('a dam break leaks nothing and gains no energy', async () => {
    const run = await finished(damBreak({ methods: { fluid: method } }));
    expect(points(lastFrame(run)).filter(([x, y]) => x < 0 || x > 0.6 || y < 0)).toEqual([]);
    const energies = run.rows('totals').map(({ totalEnergy }) => totalEnergy);
    expect(Math.max(...energies) / energies[0]).toBeLessThan(1.005);
    expect(energies.at(-1) / energies[0]).toBeGreaterThan(0.75);
  });
});

test('slip walls let the fluid accelerate freely', async () => {
  const { last } = await finished({ ...channel({}, { slip: true }), time: { end: 1 } });
  expect(last('centre').velocityX).toBeCloseTo(0.8, 2);
});

test('a sliding wall drags a linear profile, and feels the stress', async () => {
  const plate = (name, low, more) => ({ name, type: 'wall', shape: box([0, low], [0.5, low + 0.2]), ...more });
  const { last } = await finished({
    ...channel({}),
    gravity: [0, 0],
    bodies: [fluid(box([0, 0], [0.5, 1])), plate('floor', -0.2), plate('belt', 1, { velocity: [2, 0] })],
    probes: [...channel({}).probes, { name: 'force', type: 'force', body: 'floor', about: [0.25, 1] }],
  });
  expect(last('centre').velocityX).toBeCloseTo(1, 1.7);
  expect(last('force').viscousForceX / 100).toBeCloseTo(1, 1.5);
  expect(last('force').torqueZ / 100).toBeCloseTo(1, 1);
});

test('a lone drop at the highest expected speed does not pass through a wall', async () => {
  const shot = damBreak({
    gravity: [0, 0],
    bodies: [fluid(box([0.3, 0.2], [0.31, 0.21]), { velocity: [3, -2] }), tank(box([0, 0], [0.6, 0.5]))],
  });
  const { record, rows } = await finished(shot);
  expect(record.particles.lost).toBe(0);
  expect(Math.max(...rows('totals').map(({ centroidX }) => centroidX))).toBeLessThan(0.6);
});

test('still water in 3D keeps its pressure, and buoys up a sphere', async () => {
  const { last } = await finished({
    ...damBreak(),
    dimension: 3,
    spacing: 0.02,
    gravity: [0, 0, -9.81],
    time: { end: 0.15 },
    bodies: [
      fluid(box([0, 0, 0], [0.32, 0.32, 0.36])),
      tank(box([0, 0, 0], [0.32, 0.32, 0.5])),
      { name: 'ball', type: 'wall', shape: { type: 'sphere', center: [0.16, 0.16, 0.18], radius: 0.1 } },
    ],
    probes: [
      { name: 'floor', type: 'point', at: [0.05, 0.05, 0], field: 'pressure' },
      { name: 'lift', type: 'force', body: 'ball' },
      { name: 'level', type: 'gauge', at: [0, 0.16, 0] },
    ],
  });
  expect(last('floor').pressure / (9810 * 0.36)).toBeCloseTo(1, 1.1);
  expect(last('lift').forceZ / ((9810 * 4 * Math.PI * 0.1 ** 3) / 3)).toBeCloseTo(1, 0.8);
  expect(last('level').level).toBeCloseTo(0.36, 2);
});

describe('what gets worse when an option is off', () => {
  test('shifting and gradient correction: the decay of vortices', async () => {
    const [all, uncorrected, unshifted] = [
      await finished(vortices({})),
      await finished(vortices({ gradientCorrection: false })),
      await finished(vortices({ shifting: 0 })),
    ];
    expect(decayError(all)).toBeLessThan(0.05);
    expect(decayError(uncorrected)).toBeGreaterThan(decayError(all));
    expect(decayError(unshifted)).toBeGreaterThan(3 * decayError(all));
    expect(closestPair(lastFrame(all))).toBeGreaterThan(0.7 / 32);
  });

  test('density diffusion: the smoothness of the pressure', async () => {
    const roughness = async (densityDiffusion) => {
      const frame = lastFrame(await finished(damBreak({ methods: { fluid: { densityDiffusion } } })));
      const all = points(frame);
      const jumps = all.flatMap((a, i) =>
        all.flatMap((b, j) =>
          Math.hypot(a[0] - b[0], a[1] - b[1]) < 0.012
            ? [(frame.fields.pressure[i] - frame.fields.pressure[j]) ** 2]
            : [],
        ),
      );
      return Math.sqrt(jumps.reduce((a, b) => a + b) / jumps.length);
    };
    expect(await roughness(0)).toBeGreaterThan(2 * (await roughness(0.1)));
  });

  test('the eddy viscosity: the damping of under-resolved vortices', async () => {
    const energy = async (turbulence) => {
      const run = await finished({
        ...vortices({ turbulence, smagorinskyConstant: 0.5, artificialViscosity: 0 }),
        materials: water(1),
        time: { end: 0.5 },
      });
      return run.last('totals').kineticEnergy;
    };
    // The loss (CΔ)²|S|³ starts at 35% of the energy a second, and falls with the speed.
    expect((await energy('smagorinsky')) / (await energy('none'))).toBeCloseTo(0.85, 1.4);
  });
});

test('a free drop keeps its momentum, and shifting does not move its surface', async () => {
  const [plain, shifted] = [await finished(drop({})), await finished(drop({ shifting: 1 }))];
  const momenta = plain.rows('totals');
  expect(momenta.at(-1).momentumX / momenta[0].momentumX).toBeCloseTo(1, 4);
  expect(shifted.last('extent').maxY).toBeCloseTo(plain.last('extent').maxY, 1);
  const flagged = lastFrame(shifted).fields.freeSurface.reduce((a, b) => a + b);
  expect(flagged).toBeGreaterThan(60);
  expect(flagged).toBeLessThan(130);
});
