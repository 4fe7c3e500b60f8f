import { describe, expect, test } from 'vitest';
import { materialSchema } from '../../solver/case/schema/case.ts';
import { withScope } from '../../solver/case/schema/options.ts';
import { Matrix, scalar, Vector } from '../../solver/compute/index.ts';
import { materialModel } from '../../solver/physics/materials/library.ts';
import { vonMises } from '../../solver/physics/materials/model.ts';
import { expectNear } from './structure-cases.ts';

const [G, K] = [1e6, 5e6];
const LAME = K - (2 * G) / 3;
const moduli = { density: 1000, youngModulus: (9 * K * G) / (3 * K + G), poissonRatio: LAME / (2 * (LAME + G)) };
const elastic = (model) => ({ type: 'elastic', ...moduli, model });
const muscle = {
  type: 'muscle',
  density: 1000,
  lameModulus: LAME,
  matrix: { a: G, b: 2 },
  fibreDirection: [2, 0, 0],
  sheetDirection: [0, 1, 0],
  fibres: { a: 3 * G, b: 4 },
  sheets: { a: 2 * G },
  coupling: { a: G / 2, b: 3 },
};

const matrix = (rows) => Matrix.build(3, (row, column) => rows[row][column]);
const stretch = (...ratios) => Matrix.build(3, (row, column) => (row === column ? ratios[row] : 0));
const shear = (amount) =>
  Matrix.build(3, (row, column) => (row === 0 && column === 1 ? amount : Number(row === column)));
const drawn = (strain) => stretch(Math.exp(strain), Math.exp(-strain / 2), Math.exp(-strain / 2));
const general = Matrix.build(3, (row, column) => Number(row === column) + 0.1 * Math.sin(1 + 3 * row + 7 * column));
const entry = ({ stress }, row, column) => stress.at(row, column).known;

/** Constants fold as they are recorded, so a model given numbers gives numbers. */
function follow(written, path, { steps = 1, step = 1, dimension = 3 } = {}) {
  const material = withScope({ parameters: new Map(), dimension: 3 }, () => materialSchema.parse(written));
  const model = materialModel(material, dimension);
  let response = { history: Vector.zero(model.historySize) };
  for (let k = 1; k <= steps; k++) {
    const deformation = typeof path === 'function' ? path(k / steps) : path;
    response = model.respond({ deformation, history: response.history, step: scalar(step), evaluate: scalar });
  }
  return response;
}

describe('closed forms', () => {
  test('neo-Hookean: simple shear and pure dilation', () => {
    const sheared = follow(elastic('neoHookean'), shear(1.5));
    expectNear(entry(sheared, 0, 1), G * 1.5, 1e-12);
    expectNear(entry(sheared, 0, 0) - entry(sheared, 1, 1), G * 1.5 ** 2, 1e-12);
    expectNear(entry(follow(elastic('neoHookean'), stretch(1.2, 1.2, 1.2)), 2, 2), (K / 2) * (1.2 ** 6 - 1), 1e-12);
  });

  test('St Venant–Kirchhoff and linear: strain along one axis', () => {
    const [green, almansi] = [(1.3 ** 2 - 1) / 2, (1 - 1.3 ** -2) / 2];
    const [kirchhoff, linear] = ['stVenantKirchhoff', 'linear'].map((model) =>
      follow(elastic(model), stretch(1.3, 1, 1)),
    );
    expectNear(entry(kirchhoff, 0, 0), 1.3 ** 2 * (LAME + 2 * G) * green, 1e-12);
    expectNear(entry(kirchhoff, 1, 1), LAME * green, 1e-12);
    expectNear(entry(linear, 0, 0), 1.3 * (LAME + 2 * G) * almansi, 1e-12);
    expectNear(entry(linear, 1, 1), 1.3 * LAME * almansi, 1e-12);
  });

  test.each([
    ['perfect', {}, () => 1000],
    ['linear', { hardeningModulus: 4000 }, (strain) => 1000 + 4000 * strain],
    [
      'saturating',
      { hardeningModulus: 300, saturation: { stress: 1800, exponent: 6 } },
      (strain) => 1000 + 300 * strain + 800 * (1 - Math.exp(-6 * strain)),
    ],
  ])('J2 plasticity with %s hardening: drawing at constant volume', (_, hardening, flowStress) => {
    const metal = { type: 'plastic', ...moduli, yieldStress: 1000, ...hardening };
    const { stress, plasticStrain } = follow(metal, (share) => drawn(0.3 * share), { steps: 300 });
    expectNear(plasticStrain.known, 0.3 - flowStress(0.3) / (3 * G), 2e-3);
    expectNear(vonMises(stress).known, flowStress(plasticStrain.known), 1e-5);
    expect(follow(metal, drawn(3e-4)).plasticStrain.known).toBe(0);
  });

  test('a plastic material unloads elastically, in plane strain as in space', () => {
    const metal = { type: 'plastic', ...moduli, yieldStress: 1000 };
    const path = (share) => shear(share < 1 ? (0.1 * share * 100) / 99 : 0.1 - 4e-4);
    for (const dimension of [2, 3])
      expectNear(entry(follow(metal, path, { steps: 100, dimension }), 0, 1), 1000 / Math.sqrt(3) - G * 4e-4, 5e-3);
  });

  test.each([0.3, 1, 2.8])('Herschel–Bulkley with n = %d: steady shear', (flowIndex) => {
    const paste = { type: 'viscoplastic', ...moduli, yieldStress: 100, consistency: 20, flowIndex };
    const response = follow(paste, (share) => shear(0.02 * share), { steps: 100, step: 0.0002 / 3 });
    expectNear(entry(response, 0, 1), 100 / Math.sqrt(3) + 20 * 3 ** flowIndex, 1e-3);
  });

  test('Holzapfel–Ogden: stretch along the fibres, shear between fibres and sheets, and active stress', () => {
    const [squared, excess] = [1.1 ** 2, 1.1 ** 2 - 1];
    const ground = LAME * Math.log(1.1) - G + G * Math.exp(2 * excess) * squared;
    const fibres = 2 * 3 * G * excess * Math.exp(4 * excess ** 2) * squared;
    expectNear(entry(follow(muscle, stretch(1.1, 1, 1)), 0, 0), ground + fibres, 1e-12);
    const active = follow({ ...muscle, activeStress: 7e5 }, stretch(1.1, 1, 1));
    expectNear(entry(active, 0, 0), ground + fibres + 7e5 * squared, 1e-12);
    const sheared = G * Math.exp(2 * 0.04) * 0.2 + 2 * 2 * G * 0.04 * 0.2 + (G / 2) * 0.2 * Math.exp(3 * 0.04);
    expectNear(entry(follow(muscle, shear(0.2)), 0, 1), sheared, 1e-12);
  });
});

const HYPERELASTIC = { neoHookean: elastic('neoHookean'), stVenantKirchhoff: elastic('stVenantKirchhoff'), muscle };

test.each(Object.entries(HYPERELASTIC))('%s: the stress is the derivative of the energy', (_, material) => {
  const change = Matrix.build(3, (row, column) => 1e-6 * Math.cos(5 * row + 2 * column));
  const [before, after] = [-1, 1].map((side) => follow(material, change.mul(side).addDiagonal(1).times(general)));
  expectNear((after.energy.known - before.energy.known) / 2, follow(material, general).stress.dot(change).known, 1e-6);
});

test.each(
  Object.entries({
    ...HYPERELASTIC,
    linear: elastic('linear'),
    plastic: { type: 'plastic', ...moduli, yieldStress: 1e4 },
    viscoplastic: { type: 'viscoplastic', ...moduli, yieldStress: 1e4, consistency: 1e5 },
  }),
)('%s: a rotation causes no stress, and turns any stress with it', (_, material) => {
  const turn = matrix([
    [2, -1, 2],
    [2, 2, -1],
    [-1, 2, 2],
  ]).div(3);
  expect(follow(material, turn).stress.norm().known).toBeLessThan(1e-12 * G);
  const expected = turn.times(follow(material, general).stress).times(turn.transpose());
  expect(follow(material, turn.times(general)).stress.sub(expected).norm().known).toBeLessThan(1e-10 * G);
});
