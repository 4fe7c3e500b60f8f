import { describe, expect, test } from 'vitest';
import { examineCase } from '../../solver/case/examine.ts';
import { dot, minus, norm, unit } from '../../solver/geometry/point.ts';
import { sampleShell } from '../../solver/geometry/shell-sample.ts';
import { box, expectExactResume, finished, probeTexts, simulate } from './cases.ts';
import { at, DENSITY, E, expectNear, highest, NU, reaction, structure, untilRest } from './structure-cases.ts';

const THICKNESS = 0.004;
const D = (E * THICKNESS ** 3) / (12 * (1 - NU ** 2));
const shell = (shape, body = {}, changes = {}) =>
  structure({ type: 'shell', thickness: THICKNESS, shape, ...body }, changes);
const line = (...points) => ({ type: 'polyline', points });
const strip = line([0, 0], [0.2, 0]);
const plate = { type: 'plate', min: [0, 0, 0], max: [0.2, 0.2, 0] };
const sphere = { type: 'sphere', center: [0, 0, 0], radius: 0.1 };
const tube = { type: 'cylinder', from: [0, 0, 0], to: [0, 0, 0.1], radius: 0.1 };
/** The same surface, but with no rows or rings to follow, as an imported one has none. */
const scattered = (shape) => ({ type: 'union', shapes: [shape] });
const left = box([-1, -1], [0, 1]);
const right = box([0.2, -1], [1, 1]);

function sampled(shape, dimension, body = {}) {
  const { scene, plan, problems } = examineCase(JSON.stringify(shell(shape, body, { dimension })), new Map(), 1e10);
  expect(problems).toEqual([]);
  return { ...sampleShell(scene, 0), estimate: plan.counts[0] };
}

describe('particles', () => {
  const dome = {
    type: 'revolution',
    profile: { type: 'arc', center: [0, 0], radius: 0.1, startAngle: 0, endAngle: 'pi/2' },
  };

  test.each([
    ['a bent polyline', 2, line([0, 0], [0.1, 0], [0.1, 0.153]), 0.253],
    ['a circle', 2, { type: 'circle', center: [0, 0], radius: 0.1 }, 0.2 * Math.PI],
    ['a turned and scaled plate', 3, { ...plate, rotate: 1, axis: [1, 2, 3], scale: 1.5 }, 0.09],
    ['a tube', 3, tube, 0.02 * Math.PI],
    ['a sphere', 3, sphere, 0.04 * Math.PI],
    ['a dome', 3, dome, 0.02 * Math.PI],
    ['any open surface', 3, scattered(dome), 0.02 * Math.PI],
  ])('%s is covered evenly', (_, dimension, shape, area) => {
    const { points, areas, count, estimate } = sampled(shape, dimension);
    expectNear(
      areas.reduce((a, b) => a + b),
      area,
      5e-3,
    );
    expectNear(count, estimate, 0.2);
    const gaps = points.map((point) =>
      Math.min(...points.map((other) => (other === point ? 1 : norm(minus(other, point))))),
    );
    expect(Math.min(...gaps)).toBeGreaterThan(0.006);
    expect(Math.max(...gaps)).toBeLessThan(0.013);
  });

  test('normals point outwards, unless they are flipped', () => {
    for (const [shape, flipNormals] of [
      [sphere, false],
      [sphere, true],
      [scattered(sphere), false],
    ]) {
      const { points, normals } = sampled(shape, 3, { flipNormals });
      const least = Math.min(...points.map((point, k) => dot(unit(point), normals[k]) * (flipNormals ? -1 : 1)));
      expect(least).toBeGreaterThan(0.999);
    }
  });
});

describe('at rest', () => {
  test.each([
    ['tube', tube, 1, 0.01],
    ['sphere', sphere, (1 - NU) / 2, 0.03],
    ['scattered sphere', scattered(sphere), (1 - NU) / 2, 0.05],
  ])('a %s swells under pressure as a membrane does', async (_, shape, factor, tolerance) => {
    const z = shape === tube ? 0.05 : 0;
    const changes = {
      dimension: 3,
      spacing: 0.0125,
      time: untilRest(0.2),
      probes: [at('a', [0.1, 0, z]), at('b', [-0.1, 0, z])],
    };
    const { last } = await finished(
      shell(shape, { flipNormals: true, loads: [{ type: 'pressure', pressure: 50 }] }, changes),
    );
    expectNear(
      (last('a').displacementX - last('b').displacementX) / 2,
      (factor * 50 * 0.01) / (E * THICKNESS),
      tolerance,
    );
  });

  test.each([
    ['rows', plate, 0.03],
    ['scattered particles', scattered(plate), 0.08],
  ])('a simply supported plate of %s sags as Navier found', async (_, shape, tolerance) => {
    const edges = {
      type: 'difference',
      shapes: [box([-1, -1, -1], [1, 1, 1]), box([0.001, 0.001, -2], [0.199, 0.199, 2])],
    };
    const body = { supports: [{ type: 'pinned', region: edges }], loads: [{ type: 'pressure', pressure: 0.1 }] };
    const { last } = await finished(
      shell(shape, body, { dimension: 3, time: untilRest(3), probes: [at('middle', [0.1, 0.1, 0]), reaction()] }),
    );
    expectNear(last('middle').displacementZ, (-0.004062 * 0.1 * 0.2 ** 4) / D, tolerance);
    expectNear(last('reaction').reactionZ, 0.1 * 0.04, 0.01);
  });

  test('half a beam with a symmetry plane bends as the whole does, with the stress of beam theory', async () => {
    const supports = [
      { type: 'symmetry', normal: [1, 0], region: left },
      { type: 'roller', normal: [0, 1], region: right },
    ];
    const probes = [at('middle', [0, 0]), at('stress', [0.1, 0], 'vonMises')];
    const { last } = await finished(
      shell(strip, { supports }, { spacing: 0.005, gravity: [0, -0.01], time: untilRest(20), probes }),
    );
    const weight = DENSITY * THICKNESS * 0.01;
    expectNear(last('middle').displacementY, (-5 * weight * 0.4 ** 4) / (384 * D), 0.02);
    const moment = (weight * (0.2 ** 2 - 0.1 ** 2)) / 2;
    expectNear(last('stress').vonMises, ((6 * moment) / THICKNESS ** 2) * Math.sqrt(1 - NU + NU ** 2), 0.02);
  });

  test('a corner carries a moment', async () => {
    const body = {
      supports: [{ type: 'fixed', region: left }],
      loads: [{ type: 'point', at: [0.1, 0.1], force: [0.001, 0] }],
    };
    const frame = line([0, 0], [0.1, 0], [0.1, 0.1]);
    const { last } = await finished(
      shell(frame, body, { spacing: 0.005, time: untilRest(20), probes: [at('tip', [0.1, 0.1])] }),
    );
    expectNear(last('tip').displacementX, ((4 / 3) * 0.001 * 0.1 ** 3) / D, 0.1);
  });

  test('a ring rests on a floor by its outer face', async () => {
    const floor = { name: 'floor', type: 'wall', shape: box([-0.2, -0.1], [0.2, 0]) };
    const ring = { type: 'circle', center: [0, 0.054], radius: 0.051 };
    const probes = [at('foot', [0, 0.003]), { name: 'floor', type: 'force', body: 'floor' }];
    const { last } = await finished(
      shell(ring, {}, { others: [floor], gravity: [0, -0.1], time: untilRest(3), probes }),
    );
    expectNear(last('floor').forceY, -DENSITY * THICKNESS * 0.102 * Math.PI * 0.1, 0.01);
    expectNear(last('foot').displacementY, THICKNESS / 2 - 0.003, 0.05);
  });
});

describe('in motion', () => {
  const tumbling = shell(
    plate,
    { velocity: ['0.1 - 5*(y - 0.1)', '5*(x - 0.1)', '0.2 + 20*(y - 0.1)'] },
    { dimension: 3, time: { end: 0.35, frameEvery: 1 }, probes: [at('normal', [0.1, 0.1, 0], 'normal')] },
  );

  test('a plate tumbles through a whole turn and keeps its momentum, the same on any threads and across a stop', async () => {
    const { rows, folder } = await expectExactResume(tumbling);
    const [first, last] = [rows('totals')[0], rows('totals').at(-1)];
    for (const column of ['momentumX', 'momentumZ']) expectNear(last[column], first[column], 1e-10);
    // The totals leave out the small spin of the directors.
    for (const column of ['angularMomentumX', 'angularMomentumZ', 'totalEnergy'])
      expectNear(last[column], first[column], 0.01);
    // The normal circles the angular momentum, at atan 2 from it.
    expectNear(Math.min(...rows('normal').map(({ normalZ }) => normalZ)), Math.cos(2 * Math.atan(2)), 0.02);
    expect(probeTexts((await finished(tumbling, { threads: 2 })).folder)).toEqual(probeTexts(folder));
  });

  test('a curved shell that turns slowly feels only its centrifugal stress', async () => {
    const ring = { type: 'circle', center: [0, 0], radius: 0.05 };
    const { last, rows } = await finished(
      shell(ring, { velocity: ['-2*y', '2*x'] }, { time: { end: 1, frameEvery: 1 }, probes: [at('top', [0, 0.05])] }),
    );
    expectNear(last('top').displacementX, -0.05 * Math.sin(2), 0.01);
    expectNear(last('distortion').maxVonMises, DENSITY * 0.1 ** 2 * Math.sqrt(1 - NU + NU ** 2), 0.05);
    expect(highest(rows('distortion'), 'maxVonMises')).toBeLessThan(25);
  });

  test('a zigzag grows without hourglass control', async () => {
    const zigzag = async (hourglassControl, velocity) => {
      const changes = {
        time: { end: 0.01, frameEvery: 1, probeEvery: 0.0002 },
        methods: { shell: { hourglassControl } },
      };
      return highest((await simulate(shell(line([0, 0], [2, 0]), { velocity }, changes))).rows('distortion'), 'zigzag');
    };
    for (const velocity of [
      [0, '0.3*cos(100*pi*x)'],
      ['0.3*cos(100*pi*x)', 0],
    ]) {
      expect(await zigzag(0, velocity)).toBeGreaterThan(0.3);
      expect(await zigzag(1, velocity)).toBeLessThan(0.1);
    }
  });
});
