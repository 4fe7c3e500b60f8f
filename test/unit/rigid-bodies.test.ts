import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { examineCase } from '../../solver/case/examine.ts';
import { poseAt } from '../../solver/case/motion.ts';
import { posed } from '../../solver/geometry/pose.ts';
import { decodeFrame } from '../../solver/results/frame.ts';
import { frameFile } from '../../solver/results/layout.ts';
import { wallPoses } from '../../solver/results/poses.ts';
import { loadSource } from '../../solver/run/load-case.ts';
import { Run } from '../../solver/run/run.ts';
import { box, finished, fluid, probeRows, saved, tank, water } from './cases.ts';

const block = (motion, shape = box([0, 0], [0.4, 0.2])) => ({ name: 'block', type: 'wall', shape, motion });
const dry = (bodies, more = {}) => ({
  format: 1,
  dimension: 2,
  spacing: 0.04,
  time: { end: 1, frameEvery: 1, probeEvery: 0.01 },
  bodies,
  probes: [{ name: 'block', type: 'motion', body: 'block' }],
  ...more,
});
const examined = (document) => examineCase(JSON.stringify(document), new Map(), 8e9);
const mean = (rows, key) => rows.reduce((sum, row) => sum + row[key], 0) / rows.length;

test('a prescribed motion is the same in the preview, the probes and the frames', async () => {
  const motion = { type: 'prescribed', displacement: ['t^2', 0], angle: 'pi/2*t', pivot: [0, 0] };
  const at = [0.4, 0.2];
  const probes = ['displacement', 'velocity'].map((field) => ({
    name: field,
    type: 'point',
    body: 'block',
    at,
    field,
  }));
  const document = dry([block(motion)], { probes });
  const { last, folder } = await finished(document);
  const { scene } = examined(document);
  const frame = decodeFrame(readFileSync(join(folder, frameFile(1))));
  const { displacementX, displacementY } = last('displacement');
  for (const place of [
    posed(poseAt(scene, 0, 1), at),
    posed(wallPoses(scene.spec, frame).get(0), at),
    [at[0] + displacementX, at[1] + displacementY],
  ]) {
    expect(place[0]).toBeCloseTo(0.8, 5);
    expect(place[1]).toBeCloseTo(0.4, 5);
  }
  expect(last('velocity').velocityX).toBeCloseTo(2 - 0.2 * Math.PI, 5);
  expect(last('velocity').velocityY).toBeCloseTo(-0.1 * Math.PI, 5);
});

test('a motion may come from a table', async () => {
  const file = saved(dry([block({ type: 'prescribed', angle: { table: 'roll.csv' } })]));
  writeFileSync(join(dirname(file), 'roll.csv'), 't [s],angle [deg]\n0,0\n0.5,90\n2,0\n');
  const folder = join(dirname(file), 'run');
  await (await Run.create(loadSource(file), folder, { backend: 'wasm', threads: 1 })).finish();
  const { rotationZ, spinZ } = probeRows(folder, 'block').at(-1);
  expect(rotationZ).toBeCloseTo(Math.PI / 3, 5);
  expect(spinZ).toBeCloseTo(-Math.PI / 3, 5);
});

test('water in a tank that accelerates upwards weighs more, and none is lost', async () => {
  const lift = { type: 'prescribed', displacement: [0, '9.81/4*t^2'] };
  const { rows, record } = await finished(
    dry([fluid(box([0, 0], [0.2, 0.2])), tank(box([0, 0], [0.2, 0.3]), { motion: lift })], {
      spacing: 0.02,
      gravity: [0, -9.81],
      materials: water(),
      time: { end: 0.5, frameEvery: 0.5, probeEvery: 0.002 },
      probes: [{ name: 'floor', type: 'point', body: 'tank', at: [0.1, 0], field: 'pressure' }],
    }),
  );
  expect(mean(rows('floor').slice(100), 'pressure') / (1.5 * 9810 * 0.2)).toBeCloseTo(1, 1);
  expect(record.particles.lost).toBe(0);
});

test('a free body falls, except along a locked axis', async () => {
  const motion = { type: 'free', density: 500, spin: 2, locked: { x: true } };
  const { last } = await finished(dry([block(motion)], { gravity: [3, -10] }));
  expect(last('block')).toMatchObject({ displacementX: 0, displacementY: expect.closeTo(-5, 5) });
  expect(last('block').rotationZ).toBeCloseTo(2, 5);
});

test('a hinged bar swings with the period of a compound pendulum', async () => {
  const bar = block({ type: 'free', mass: 3, hinge: [0, 0], spin: 0.05 }, box([-0.06, -0.6], [0.06, 0]));
  const { rows } = await finished(dry([bar], { gravity: [0, -10] }));
  const frequency = Math.sqrt((10 * 0.3) / (0.6 ** 2 / 3 + 0.12 ** 2 / 12));
  for (const { t, rotationZ } of rows('block'))
    expect((rotationZ * frequency) / 0.05).toBeCloseTo(Math.sin(frequency * t), 2);
});

test('a top that is not pushed precesses as Euler’s equations say', async () => {
  const top = block(
    { type: 'free', density: 1, spin: Math.hypot(1, 4), axis: [1, 0, 4] },
    box([-1, -1, -2], [1, 1, 2]),
  );
  const probes = [{ name: 'tip', type: 'point', body: 'block', at: [0, 0, 1], field: 'displacement' }];
  const { last } = await finished(dry([top], { dimension: 3, spacing: 0.5, probes }));
  // The moments are as 20 : 20 : 8, so its axis turns about the angular momentum (20, 0, 32) at |L| / 20.
  const size = Math.hypot(20, 32);
  const [sin, cos, turn] = [20 / size, 32 / size, size / 20];
  expect(last('tip').displacementX).toBeCloseTo(sin * cos * (1 - Math.cos(turn)), 2);
  expect(last('tip').displacementY).toBeCloseTo(-sin * Math.sin(turn), 2);
  expect(last('tip').displacementZ).toBeCloseTo(-sin * sin * (1 - Math.cos(turn)), 2);
});

test('a dropped body comes to rest on the floor, and falls through it without contact', async () => {
  const tilted = { ...box([0, 0.1], [0.4, 0.3]), rotate: 0.2 };
  const probes = ['motion', 'force'].map((type) => ({ name: type, type, body: 'block' }));
  const bodies = [tank(box([-0.6, 0], [1, 0.6])), block({ type: 'free', mass: 40 }, tilted)];
  const document = dry(bodies, { gravity: [0, -10], probes });
  const { last } = await finished(document);
  expect(Math.abs(last('motion').displacementY + 0.1)).toBeLessThan(0.1 * document.spacing);
  expect(last('motion').rotationZ).toBeCloseTo(-0.2, 1);
  expect(last('force').forceY / 400).toBeCloseTo(1, 1);
  const through = await finished({ ...document, methods: { coupling: { contact: false } } });
  expect(through.last('motion').displacementY).toBeCloseTo(-5, 3);
});

test('a body a twentieth as dense as water floats calmly', async () => {
  const foam = block({ type: 'free', density: 50 }, box([0.1, 0.16], [0.3, 0.24]));
  const { rows } = await finished(
    dry([fluid(box([0, 0], [0.4, 0.16])), tank(box([0, 0], [0.4, 0.4])), foam], {
      spacing: 0.02,
      gravity: [0, -9.81],
      materials: water(),
      time: { end: 0.6, frameEvery: 0.6, probeEvery: 0.01 },
    }),
  );
  for (const { displacementY, velocityY } of rows('block')) {
    expect(Math.abs(displacementY)).toBeLessThan(0.01);
    expect(Math.abs(velocityY)).toBeLessThan(0.1);
  }
});

test.each([
  [{ type: 'free' }, /has no mass/],
  [{ type: 'free', mass: 1, density: 1 }, /already gives/],
  [{ type: 'free', mass: 1, hinge: [0, 0], locked: { x: true } }, /hinge already/],
  [{ type: 'prescribed', displacement: ['cos(t)', 0] }, /jump at the start/],
  [{ type: 'prescribed', angle: 'sqrt(0.5 - t) - sqrt(0.5)' }, /no value at t = 0.5/],
  [{ type: 'prescribed', angle: 't', axis: [1, 0] }, /only turn in the plane/],
  [undefined, /fixed wall/],
])('the motion %j is refused with its cause', (motion, message) => {
  expect(examined(dry([block(motion)])).problems.map((problem) => problem.message)).toContainEqual(
    expect.stringMatching(message),
  );
});
