import { expect, test } from 'vitest';
import { examineCase } from '../../solver/case/examine.ts';
import { flowCurve, viscosityAt } from '../../solver/case/rheology.ts';
import { box, expectExactResume, finished, fluid, tank } from './cases.ts';

const BINGHAM = { type: 'bingham', yieldStress: 0.0125, regularisation: 1000 };
const problemsOf = (document) => examineCase(JSON.stringify(document), new Map(), 8e9).problems;

/** A force of 0.05 N/kg along a gap of 1 m. */
function channel(
  material,
  method = {},
  { dimension = 2, end = 10, slip = false, across = dimension === 2 ? 16 : 12 } = {},
) {
  const shape = dimension === 2 ? box([0, -0.5], [0.5, 0.5]) : box([0, -0.5, 0], [0.5, 0.5, 0.5]);
  const cut = (parts) => parts.slice(0, dimension);
  return {
    format: 1,
    dimension,
    spacing: 1 / across,
    gravity: cut([0.05, 0, 0]),
    periodic: dimension === 2 ? { x: [0, 0.5] } : { x: [0, 0.5], z: [0, 0.5] },
    time: { end, probeEvery: end / 10, frameEvery: end },
    methods: { fluid: { implicitViscosity: true, ...method } },
    materials: { water: { type: 'fluid', density: 1, viscosity: 0.1, ...material } },
    bodies: [fluid(shape), tank(shape, { slip })],
    probes: [
      { name: 'centre', type: 'point', at: cut([0.25, 0, 0.25]), field: 'velocity' },
      { name: 'drag', type: 'force', body: 'tank' },
    ],
  };
}
const speed = (run) => run.last('centre').velocityX;

test('each law has its limits', () => {
  const stress = (material, rate) => rate * viscosityAt(material, rate);
  expect(viscosityAt({ viscosity: 0.1, rheology: BINGHAM }, 0)).toBeCloseTo(12.6, 1);
  expect(stress({ viscosity: 0.1, rheology: BINGHAM }, 2)).toBeCloseTo(0.2125, 10);
  const mud = { viscosity: 0.07, rheology: { type: 'cross', restViscosity: 70, timeConstant: 2.8, exponent: 1 } };
  expect(viscosityAt(mud, 0)).toBeCloseTo(70, 10);
  expect(stress(mud, Math.sqrt(25 / (2.8 * 0.07)))).toBeCloseTo(25, 8);
  const power = { consistency: 3, flowIndex: 0.5, regularisation: 100 };
  expect(stress({ viscosity: 0, rheology: { type: 'powerLaw', ...power } }, 4)).toBeCloseTo(6, 10);
  const paste = { viscosity: 0, rheology: { type: 'herschelBulkley', yieldStress: 5, ...power } };
  expect(stress(paste, 4)).toBeCloseTo(11, 10);
  const { stresses } = flowCurve(paste);
  expect(stresses.every((value, k) => k === 0 || value > stresses[k - 1])).toBe(true);
});

test.each([
  ['wcsph', 2],
  ['isph', 2],
  ['wcsph', 3],
  ['isph', 3],
])('a Bingham plug moves at its speed with %s in %iD', async (type, dimension) => {
  const run = await finished(channel({ rheology: BINGHAM }, { type }, { dimension }));
  expect(Math.abs(speed(run) / 0.015625 - 1)).toBeLessThan(dimension === 2 ? 0.1 : 0.2);
  expect(run.last('drag').forceX / run.last('health').mass).toBeCloseTo(0.05, 2.7);
  expect(run.last('health').viscosityResidual).toBeLessThanOrEqual(1e-4);
});

test.each([
  ['a power law', { type: 'powerLaw', consistency: 0.05, flowIndex: 0.5 }, 0.5 ** 3 / 3],
  [
    'a thickening power law',
    { type: 'powerLaw', consistency: 0.2, flowIndex: 1.5 },
    0.6 * 0.25 ** (2 / 3) * 0.5 ** (5 / 3),
  ],
  [
    'Herschel–Bulkley',
    { type: 'herschelBulkley', yieldStress: 0.005, consistency: 0.05, flowIndex: 0.5, regularisation: 1000 },
    0.4 ** 3 / 3,
  ],
])('%s gives the exact centre speed', async (_, rheology, exact) => {
  const run = await finished(
    channel({ viscosity: 0, rheology }, { type: 'isph', artificialViscosity: 0 }, { end: 16, across: 32 }),
  );
  expect(Math.abs(speed(run) / exact - 1)).toBeLessThan(0.06);
});

test('implicit viscosity agrees with explicit in far fewer steps, and resumes exactly', async () => {
  const material = { rheology: { type: 'cross', restViscosity: 3, timeConstant: 200 } };
  const implicit = await expectExactResume(channel(material, {}, { end: 3 }));
  const explicit = await expectExactResume(channel(material, { implicitViscosity: false }, { end: 3 }));
  expect(speed(implicit) / speed(explicit)).toBeCloseTo(1, 1.3);
  expect(implicit.record.steps).toBeLessThan(explicit.record.steps / 20);
});

test('a slip wall holds nothing back, however viscous the fluid', async () => {
  const run = await finished(channel({ viscosity: 100 }, {}, { end: 1, slip: true }));
  expect(speed(run)).toBeCloseTo(0.05, 3);
});

test('implicit viscosity is suggested where viscosity limits the step', () => {
  const suggestions = (document) => problemsOf(document).flatMap(({ fix }) => fix?.edits ?? []);
  expect(suggestions(channel({ rheology: BINGHAM }, { implicitViscosity: false }))).toEqual([
    { path: ['methods', 'fluid', 'implicitViscosity'], value: true },
  ]);
  expect(suggestions(channel({ rheology: BINGHAM }))).toEqual([]);
  expect(suggestions(channel({ viscosity: 0.001 }, { implicitViscosity: false }))).toEqual([]);
});

test('settings that contradict each other are refused', () => {
  const thickening = { rheology: { type: 'cross', restViscosity: 0.01, timeConstant: 1 } };
  expect(problemsOf(channel(thickening))).toMatchObject([
    { path: ['materials', 'water', 'rheology', 'restViscosity'] },
  ]);
  expect(problemsOf(channel({}, { integrator: 'verlet' }))).toMatchObject([
    { path: ['methods', 'fluid', 'integrator'] },
  ]);
});
