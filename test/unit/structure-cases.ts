import { expect } from 'vitest';
import { box } from './cases.ts';

export const [E, NU, DENSITY] = [2e6, 0.3, 1000];
export const rubber = { type: 'elastic', density: DENSITY, youngModulus: E, poissonRatio: NU };

/** A case of one body, called "part", with its totals and distortion recorded. */
export const structure = (body, { probes = [], others = [], material = rubber, ...changes } = {}) => ({
  format: 1,
  dimension: 2,
  spacing: 0.01,
  time: { end: 0.05, frameEvery: 1 },
  materials: { stuff: material },
  bodies: [{ name: 'part', type: 'solid', material: 'stuff', shape: box([0, 0], [0.2, 0.1]), ...body }, ...others],
  probes: [{ name: 'totals', type: 'totals' }, { name: 'distortion', type: 'distortion', body: 'part' }, ...probes],
  ...changes,
});

export const at = (name, place, field = 'displacement') => ({ name, type: 'point', body: 'part', at: place, field });
export const reaction = (support) => ({ name: support ?? 'reaction', type: 'reaction', body: 'part', support });
export const untilRest = (end, probeEvery = end / 1000) => ({ end, frameEvery: end, probeEvery, quasiStatic: true });
export const highest = (rows, column) => Math.max(...rows.map((row) => row[column]));

export const expectNear = (measured, expected, tolerance) =>
  expect(Math.abs(measured / expected - 1), `${measured} against ${expected}`).toBeLessThan(tolerance);
