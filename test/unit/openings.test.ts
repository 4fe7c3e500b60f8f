import { expect, test } from 'vitest';
import { examineCase } from '../../solver/case/examine.ts';
import { Simulation } from '../../solver/run/simulation.ts';
import { box, expectExactResume, finished, fluid, tank, water } from './cases.ts';

const inlet = (more) => ({ name: 'in', type: 'inlet', from: [0, 0], to: [0, 0.1], ...more });
const outlet = (more) => ({ name: 'out', type: 'outlet', from: [0.2, 0], to: [0.2, 0.1], ...more });
const flowProbe = (opening) => ({ name: opening, type: 'flowRate', opening });

const duct = (openings, changes = {}) => ({
  format: 1,
  dimension: 2,
  spacing: 0.1 / 14,
  time: { end: 4 },
  materials: water(1),
  bodies: [fluid(box([0, 0], [0.2, 0.1])), tank(box([0, 0], [0.2, 0.1]))],
  openings,
  probes: [
    ...openings.map(({ name }) => flowProbe(name)),
    { name: 'middle', type: 'flowRate', from: [0.1, 0], to: [0.1, 0.1] },
    { name: 'centre', type: 'point', at: [0.1, 0.05], field: 'pressure' },
    { name: 'stored', type: 'totals' },
  ],
  ...changes,
});

const examine = (document) => examineCase(JSON.stringify(document), new Map(), 8e9);

function expectMassBalance({ rows, last }, names) {
  const entered = names.map((name) => last(name).massIn);
  const stored = last('stored').mass - rows('stored')[0].mass;
  expect(Math.abs(entered.reduce((a, b) => a + b) - stored)).toBeLessThan(0.005 * Math.max(...entered.map(Math.abs)));
}

test.each(['extrapolated', 'wave', 'orlanski', 'frozen'])(
  'a flow rate passes a %s outlet, and the run resumes exactly',
  async (zone) => {
    const run = await expectExactResume(duct([inlet({ flowRate: 0.01 }), outlet({ zone })], { materials: water(0.2) }));
    expect(run.last('middle').flowRate / 0.01).toBeCloseTo(1, 1.4);
    expect(run.last('out').flowRate / -0.01).toBeCloseTo(1, 1);
    expectMassBalance(run, ['in', 'out']);
  },
);

test('a pressure difference drives Poiseuille’s flow rate, at any ambient pressure', async () => {
  const run = await finished(duct([inlet({ pressure: 100024 }), outlet({ pressure: 100000 })], { time: { end: 6 } }));

  expect(run.last('middle').flowRate / 0.01).toBeCloseTo(1, 0.9);
  expect(run.last('centre').pressure).toBeCloseTo(100012, -0.3);
});

test('flow that turns round again and again neither gains nor loses particles', async () => {
  const run = await finished(
    duct([inlet({ speed: '0.15*sin(t*pi/2)', profile: 'parabolic' }), outlet({})], { time: { end: 16 } }),
  );
  const masses = run.rows('stored').map(({ mass }) => mass);
  expect(Math.min(...run.rows('middle').map(({ flowRate }) => flowRate))).toBeLessThan(-0.014);
  expect(Math.max(...masses) / Math.min(...masses)).toBeLessThan(1.1);
  expect(run.record.particles.lost).toBe(0);
});

test('over a long run the particles, and so the storage, stay the same', async () => {
  const run = await finished(duct([inlet({ speed: 0.1, profile: 'parabolic' }), outlet({})], { time: { end: 30 } }));
  const counts = run.rows('health').map(({ particles }) => particles);
  expect(run.last('in').massIn).toBeGreaterThan(14 * run.last('stored').mass);
  expect(Math.max(...counts) / counts[0]).toBeLessThan(1.08);
});

test('two inlets and two outlets in 3D share the flow', async () => {
  const square = (name, type, center, normal, more) => ({ name, type, center, normal, size: [0.06, 0.06], ...more });
  const cube = box([0, 0, 0], [0.1, 0.1, 0.1]);
  const openings = [
    square('a', 'inlet', [0, 0.05, 0.05], [1, 0, 0], { speed: 0.1, profile: 'parabolic' }),
    square('b', 'inlet', [0.1, 0.05, 0.05], [1, 0, 0], { speed: 0.1, profile: 'parabolic' }),
    square('c', 'outlet', [0.05, 0, 0.05], [0, 1, 0]),
    square('d', 'outlet', [0.05, 0.1, 0.05], [0, 1, 0]),
  ];
  const probes = [...openings.map(({ name }) => flowProbe(name)), { name: 'stored', type: 'totals' }];
  const run = await finished(
    duct(openings, { dimension: 3, spacing: 0.01, bodies: [fluid(cube), tank(cube)], probes, time: { end: 2.5 } }),
  );
  expect(run.last('c').massIn / run.last('d').massIn).toBeCloseTo(1, 0.8);
  expect(run.last('c').massIn / run.last('a').massIn).toBeCloseTo(-1, 0.6);
  expectMassBalance(run, ['a', 'b', 'c', 'd']);
});

test('a jet falls through empty space into a pool, and raises it by what it brings', async () => {
  const run = await finished({
    ...duct([inlet({ from: [0, 0.2], to: [0, 0.24], speed: 0.5 })]),
    spacing: 0.005,
    gravity: [0, -9.81],
    time: { end: 0.6 },
    materials: water(),
    bodies: [fluid(box([0, 0], [0.3, 0.04])), tank(box([0, 0], [0.3, 0.3]))],
  });
  expect(run.last('in').massIn / 12).toBeCloseTo(1, 1.3);
  expectMassBalance(run, ['in']);
  expect(run.record.particles.lost).toBe(0);
});

const openChannel = (end) => ({
  ...duct([inlet({ speed: 0.2, level: 0.05 }), end]),
  spacing: 0.005,
  gravity: [0, -9.81],
  time: { end: 2.5 },
  materials: water(),
  bodies: [fluid(box([0, 0], [0.2, 0.05]), { velocity: [0.2, 0] }), tank(box([0, 0], [0.2, 0.1]), { slip: true })],
  probes: [
    flowProbe('in'),
    flowProbe('out'),
    { name: 'stored', type: 'totals' },
    { name: 'level', type: 'gauge', at: [0.1, 0] },
  ],
});

test('an open channel keeps the level of its outlet', async () => {
  const run = await finished(openChannel(outlet({ level: 0.05 })));
  expect(run.last('level').level / 0.05).toBeCloseTo(1, 0.9);
  expectMassBalance(run, ['in', 'out']);
});

test('at a free outlet the water draws down to about its critical depth', async () => {
  const run = await finished(openChannel(outlet({ free: true })));
  expect(run.last('level').level).toBeLessThan(0.03);
  expect(run.record.particles.lost).toBe(0);
});

test('a hole that opens inside a free stream is not taken for surface, unless the history rule is off', async () => {
  const flagsBesideHole = async (surfaceHistory) => {
    const stream = duct([{ name: 'in', type: 'freeStream', from: [0, 0], to: [0, 0.2], speed: 1 }], {
      bodies: [fluid(box([0, 0], [0.2, 0.2]))],
      probes: [{ name: 'inside', type: 'region', shape: box([0.05, 0.05], [0.15, 0.15]), field: 'freeSurface' }],
      methods: { fluid: { surfaceHistory } },
    });
    const { scene, plan } = examine(stream);
    const simulation = await Simulation.create(scene, plan, { backend: 'wasm', threads: 1 });
    simulation.start();
    simulation.stepTowards(1);
    const [set] = simulation.sets;
    set.remove([...Array(set.count).keys()].filter((k) => Math.hypot(...set.position.read(k)) < 0.025));
    simulation.world.search.update();
    for (let step = 0; step < 6; step++) simulation.stepTowards(1);
    const [[, , most]] = simulation.instruments[0].read();
    return most;
  };
  expect(await flagsBesideHole(true)).toBe(0);
  expect(await flagsBesideHole(false)).toBe(1);
});

test.each([
  ['too narrow', [inlet({ speed: 1, to: [0, 0.015] }), outlet({})], /2\.1 particles wide/],
  ['away from the fluid', [inlet({ speed: 1, from: [-1, 0], to: [-1, 0.1] }), outlet({})], /touches no fluid/],
  ['feeding a closed vessel', [inlet({ speed: 1 })], /feeds a closed vessel/],
  ['without a speed', [inlet({}), outlet({})], /does not say how fluid enters/],
  ['of no length', [inlet({ speed: 1, to: [0, 0] })], /same point/],
  ['of an unknown body', [inlet({ speed: 1, body: 'watr' })], /no fluid body "watr"/],
])('an opening that is %s is an error at that opening', (_, openings, message) => {
  const problem = examine(duct(openings)).problems.find((candidate) => message.test(candidate.message));
  expect(problem).toMatchObject({ severity: 'error', path: ['openings', 0] });
});
