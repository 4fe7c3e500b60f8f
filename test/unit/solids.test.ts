import { describe, expect, test } from 'vitest';
import { listFrames, readFrame } from '../../solver/results/run-folder.ts';
import { box, expectExactResume, finished, probeTexts, simulate } from './cases.ts';
import { at, DENSITY, E, expectNear, highest, NU, reaction, rubber, structure, untilRest } from './structure-cases.ts';

const STABILISATIONS = ['essential', 'unified', 'hourglassForce'];
const using = (stabilisation, more = {}) => ({ solid: { stabilisation, ...more } });
const PLANE_STRAIN_E = E / (1 - NU ** 2);
const clamp = { name: 'clamp', type: 'fixed', region: box([-1, -1], [0, 1]) };

const cantilever = {
  format: 1,
  name: 'Cantilever',
  dimension: 2,
  spacing: 0.002,
  gravity: [0, -1],
  time: { end: 1 },
  materials: { rubber: { type: 'elastic', density: 1000, youngModulus: 2e6, poissonRatio: 0.4 } },
  bodies: [
    {
      name: 'beam',
      type: 'solid',
      material: 'rubber',
      shape: box([-0.008, -0.01], [0.2, 0.01]),
      supports: [{ type: 'fixed', region: box([-1, -1], [0, 1]) }],
    },
  ],
  probes: [{ name: 'tip', type: 'point', body: 'beam', at: [0.2, 0], field: 'displacement' }],
};
const SAG = (1.5 * 1000 * 0.2 ** 4 * (1 - 0.4 ** 2)) / (2e6 * 0.02 ** 2);

test('a cantilever released under gravity swings to twice its static sag, and its frames hold its fields', async () => {
  const { rows, folder, record } = await finished({ ...cantilever, time: { end: 0.15, frameEvery: 0.15 } });
  expectNear(Math.min(...rows('tip').map(({ displacementY }) => displacementY)), -2 * SAG, 0.04);
  expect(record.settings.precision).toBe('double');
  const frame = readFrame(folder, listFrames(folder).at(-1));
  expect(Object.keys(frame.fields)).toEqual(expect.arrayContaining(['displacement', 'vonMises', 'pressure']));
});

describe('stabilisations', () => {
  test('with four particles through a beam, only the default gets its sag right', async () => {
    const errors = [];
    for (const stabilisation of [undefined, 'unified', 'hourglassForce']) {
      const { last } = await finished({
        ...cantilever,
        spacing: 0.005,
        time: untilRest(2),
        methods: using(stabilisation),
      });
      errors.push(Math.abs(-last('tip').displacementY / SAG - 1));
    }
    expect(errors[0]).toBeLessThan(0.03);
    expect(Math.min(errors[1], errors[2])).toBeGreaterThan(0.2);
  });

  test('a checkerboard of velocities tears an unstabilised body apart, and no other', async () => {
    const velocity = ['0.5*sin(100*pi*x)*sin(100*pi*y)', 0];
    const zigzag = async (stabilisation) => {
      const time = { end: 0.02, frameEvery: 1, probeEvery: 0.0002 };
      const { rows } = await simulate(structure({ velocity }, { time, methods: using(stabilisation) }));
      return highest(rows('distortion'), 'zigzag');
    };
    expect(await zigzag('none')).toBeGreaterThan(0.5);
    for (const stabilisation of STABILISATIONS) expect(await zigzag(stabilisation)).toBeLessThan(0.2);
  });

  test('without damping, a ringing body keeps its energy, and with it loses some', async () => {
    const loss = async (damping) => {
      const { rows } = await finished(
        structure({ velocity: ['0.1*cos(5*pi*x)', 0] }, { methods: { solid: { damping } } }),
      );
      return 1 - rows('totals').at(-1).totalEnergy / rows('totals')[0].totalEnergy;
    };
    expect(Math.abs(await loss(0))).toBeLessThan(0.005);
    expect(await loss(1)).toBeGreaterThan(0.5);
  });
});

describe('free bodies', () => {
  const tumbling = { shape: box([0, 0, 0], [0.08, 0.04, 0.05]), velocity: ['1 - 90*y', '90*x + 40*z', '2*sin(60*x)'] };

  test.each(STABILISATIONS)('%s keeps momentum', async (stabilisation) => {
    const time = { end: 0.02, frameEvery: 1 };
    const { rows } = await finished(structure(tumbling, { dimension: 3, time, methods: using(stabilisation) }));
    const [first, last] = [rows('totals')[0], rows('totals').at(-1)];
    for (const axis of 'XYZ') {
      expectNear(last[`momentum${axis}`], first[`momentum${axis}`], 1e-10);
      expectNear(
        last[`angularMomentum${axis}`],
        first[`angularMomentum${axis}`],
        stabilisation === 'hourglassForce' ? 1e-2 : 1e-10,
      );
    }
  });

  test.each(STABILISATIONS)('%s feels no stress when it is turned rigidly', async (stabilisation) => {
    const angle = '2*min(t/0.005, 1)';
    const displacement = [`x*(cos(${angle}) - 1) - y*sin(${angle})`, `x*sin(${angle}) + y*(cos(${angle}) - 1)`];
    const supports = [{ type: 'grip', region: box([-1, -1], [1, 1]), displacement }];
    const changes = { time: { end: 0.006, frameEvery: 1 }, methods: using(stabilisation) };
    const { rows, last } = await finished(
      structure({ supports }, { ...changes, probes: [at('corner', [0.2, 0]), reaction()] }),
    );
    expectNear(last('corner').displacementY, 0.2 * Math.sin(2), 1e-3);
    expect(highest(rows('distortion'), 'maxVonMises')).toBeLessThan(1e-10 * E);
    expect(highest(rows('totals'), 'storedEnergy')).toBeLessThan(1e-9);
  });
});

describe('supports and loads, at rest', () => {
  const rollers = [
    { name: 'end', type: 'roller', normal: [1, 0], region: box([-1, -1], [0, 1]) },
    { name: 'base', type: 'symmetry', normal: [0, 2], region: box([-1, -1], [1, 0]) },
  ];
  const face = box([0.2, -1], [1, 1]);

  test.each([
    { type: 'traction', region: face, traction: [1000, 0] },
    { type: 'pressure', region: face, pressure: -1000 },
    { type: 'force', region: face, force: ['100*min(t/0.02, 1)', 0] },
    { type: 'point', at: [0.2, 0.05], force: [100, 0] },
    { type: 'body', region: box([0.15, -1], [1, 1]), acceleration: [20, 0] },
  ])('a $type load stretches a bar as Hooke says, and the run ends early', async (load) => {
    const probes = [at('near', [0.04, 0.05]), at('far', [0.08, 0.05]), at('stress', [0.06, 0.05], 'vonMises')];
    const { last, record } = await finished(
      structure(
        { supports: rollers, loads: [load] },
        { time: untilRest(1), probes: [...probes, reaction('end'), reaction('base')] },
      ),
    );
    expect(record).toMatchObject({ status: 'finished', time: expect.toSatisfy((time) => time > 0.02 && time < 0.3) });
    expectNear(last('end').reactionX, -100, 2e-3);
    expect(last('base').reactionX).toBe(0);
    expectNear((last('far').displacementX - last('near').displacementX) / 0.04, 1000 / PLANE_STRAIN_E, 0.02);
    expectNear(last('stress').vonMises, 1000 * Math.sqrt(1 - NU + NU ** 2), 0.02);
  });

  test('a pressure all round squeezes a ball by its bulk modulus, and follows the surface', async () => {
    const ball = {
      shape: { type: 'sphere', center: [0, 0, 0], radius: 0.05 },
      loads: [{ type: 'pressure', pressure: 3e5 }],
    };
    const { last } = await finished(
      structure(ball, { dimension: 3, time: untilRest(0.1), probes: [at('middle', [0, 0, 0], 'pressure')] }),
    );
    // Fitted particles are irregular, which leaves a few per cent of noise in the stress.
    expectNear(last('middle').pressure, 3e5, 0.08);
    // p = (K/2)(1/J − J).
    const ratio = 3e5 / (E / (3 * (1 - 2 * NU)));
    expectNear(last('totals').volume / ((4 / 3) * Math.PI * 0.05 ** 3), Math.hypot(1, ratio) - ratio, 0.015);
  });

  test('a slanted roller lets a body slide down its plane', async () => {
    const supports = [{ type: 'roller', normal: [1, 1], region: box([-1, -1], [1, 1]) }];
    const { last } = await finished(
      structure({ supports }, { gravity: [0, -10], probes: [at('middle', [0.1, 0.05])] }),
    );
    expectNear(last('middle').displacementX, (5 * 0.05 ** 2) / 2, 1e-9);
    expectNear(last('middle').displacementY, (-5 * 0.05 ** 2) / 2, 1e-9);
  });

  test('a metal that is pulled and let go keeps its plastic strain', async () => {
    const material = { ...rubber, type: 'plastic', yieldStress: 2000, hardeningModulus: 2e5 };
    const loads = [{ type: 'traction', region: face, traction: ['4000*sin(pi*min(t/0.4, 1))^2', 0] }];
    const probes = [at('set', [0.1, 0.05], 'plasticStrain'), at('stress', [0.1, 0.05], 'vonMises')];
    const { last } = await finished(
      structure({ supports: rollers, loads }, { material, spacing: 0.0125, time: untilRest(1), probes }),
    );
    expectNear(last('set').plasticStrain, (4000 * (Math.sqrt(3) / 2) - 2000) / 2e5, 0.05);
    // What is left is the stress across the plane: it flowed towards half the pull, and springs back by ν of it.
    expectNear(last('stress').vonMises, (0.5 - NU) * 4000, 0.1);
  });
});

describe('walls', () => {
  const tank = { name: 'tank', type: 'wall', wetted: 'inside', shape: box([0, 0], [0.4, 0.3]) };
  const probes = [{ name: 'tank', type: 'force', body: 'tank' }, at('corner', [0, 0])];

  test('a block in a corner rests on both walls with its weight', async () => {
    const { last } = await finished(structure({}, { others: [tank], probes, gravity: [-3, -10], time: untilRest(2) }));
    expectNear(last('tank').forceX, -3 * DENSITY * 0.02, 5e-3);
    expectNear(last('tank').forceY, -10 * DENSITY * 0.02, 5e-3);
    expect(Math.hypot(last('corner').displacementX, last('corner').displacementY)).toBeLessThan(0.02 * 0.01);
  });

  test('a disc bounces off a floor, and slides along it without friction', async () => {
    const disc = { shape: { type: 'circle', center: [0.1, 0.06], radius: 0.05 }, velocity: [1, -2], spacing: 0.008 };
    const { rows } = await finished(structure(disc, { others: [tank], time: { end: 0.03, frameEvery: 1 } }));
    const [first, last] = [rows('totals')[0], rows('totals').at(-1)];
    expectNear(last.momentumX, first.momentumX, 1e-9);
    expect(last.momentumY / -first.momentumY).toSatisfy((share) => share > 0.75 && share < 1);
  });
});

test('a particle that inverts stops the run, which says where', async () => {
  const crush = { type: 'grip', region: box([0.19, -1], [1, 1]), displacement: ['-500*t', 0] };
  const { record } = await simulate(
    structure({ supports: [crush] }, { material: { ...rubber, model: 'stVenantKirchhoff' } }),
  );
  expect(record).toMatchObject({
    status: 'failed',
    error: { body: 'part', message: expect.stringMatching(/inside out|crushed/) },
  });
  expect(record.error.at[0]).toSatisfy((x) => x > 0.1 && x < 0.2);
});

describe('repeatable results', () => {
  const impact = structure(
    { velocity: [3, -8], loads: [{ type: 'pressure', pressure: '1e5*t' }] },
    {
      spacing: 0.005,
      time: { end: 0.006, frameEvery: 0.003 },
      material: { ...rubber, type: 'plastic', yieldStress: 5e4 },
      others: [{ name: 'floor', type: 'wall', shape: box([-0.1, -0.05], [0.4, -0.005]) }],
      probes: [at('set', [0.1, 0], 'plasticStrain')],
    },
  );

  test('a plastic impact resumes exactly, and is the same on two threads', async () => {
    const { folder, last } = await expectExactResume(impact);
    expect(last('set').plasticStrain).toBeGreaterThan(0.05);
    expect(probeTexts((await finished(impact, { threads: 2 })).folder)).toEqual(probeTexts(folder));
  });

  test('a quasi-static run resumes exactly', async () => {
    await expectExactResume(
      structure({ supports: [clamp] }, { gravity: [0, -1], time: untilRest(1), probes: [reaction()] }),
    );
  });

  test('the native back end agrees with WebAssembly, and single precision with double', async () => {
    const strain = async (changes, options) =>
      (await finished({ ...impact, ...changes }, options)).last('set').plasticStrain;
    const expected = await strain();
    expectNear(await strain({}, { backend: 'native' }), expected, 1e-8);
    expectNear(await strain({ precision: 'single' }), expected, 1e-3);
  });
});
