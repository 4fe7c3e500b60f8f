import { expect, test } from 'vitest';
import { Matrix, scalar, Vector } from '../../solver/compute/index.ts';
import { materialModel } from '../../solver/physics/materials/library.ts';
import { unpacked, vonMises } from '../../solver/physics/materials/model.ts';
import { expectNear } from './structure-cases.ts';

const elasticity = { density: 1000, youngModulus: 2.6, poissonRatio: 0.3 };
const mooney = (areaShare) => ({ type: 'elastic', ...elasticity, model: 'mooneyRivlin', areaShare });
const hencky = (more) => ({ type: 'plastic', ...elasticity, model: 'hencky', hardeningModulus: 0, ...more });
const GENERAL = [1.2, 0.1, -0.05, 0.15, 0.9, 0.1, 0, -0.1, 1.05];

function respond(material, entries) {
  const model = materialModel(material, 3);
  const deformation = new Matrix(entries.map(scalar));
  return model.respond({ deformation, history: Vector.zero(model.historySize), step: scalar(1) });
}

test.each([
  mooney(0),
  mooney(0.7),
  hencky({ yieldStress: 100 }),
  { type: 'liquid', density: 1000, bulkModulus: 2, exponent: 1 },
  { type: 'liquid', density: 1000, bulkModulus: 2, exponent: 7 },
])('the stress of %o is the derivative of its energy', (material) => {
  const piola = respond(material, GENERAL).stress.times(new Matrix(GENERAL.map(scalar)).inverse().transpose());
  GENERAL.forEach((entry, k) => {
    const energy = (by) => respond(material, GENERAL.with(k, entry + by)).energy.known;
    expect(piola.parts[k].known).toBeCloseTo((energy(1e-5) - energy(-1e-5)) / 2e-5, 6);
  });
  expect(respond(material, [1, 0, 0, 0, 1, 0, 0, 0, 1]).energy.known).toBeCloseTo(0, 12);
});

test.each([0, 0.5, 1])('Mooney–Rivlin with an area share of %d has the given shear modulus', (share) => {
  expectNear(respond(mooney(share), [1, 1e-5, 0, 0, 1, 0, 0, 0, 1]).stress.at(0, 1).known, 1e-5, 1e-6);
});

test.each([
  [{ hardeningModulus: 0.1 }, (strain) => 0.01 + 0.1 * strain],
  [{ powerLaw: { strain: 0.02, exponent: 0.27 } }, (strain) => 0.01 * (1 + strain / 0.02) ** 0.27],
])('the Hencky return with %o ends on the yield surface and keeps the volume', (law, flowStress) => {
  const stretch = [1.2, 0, 0, 0, 1.2 ** -0.5, 0, 0, 0, 1.2 ** -0.5];
  const material = hencky({ yieldStress: 0.01, ...law });
  const { stress, plasticStrain, history } = respond(material, GENERAL);
  expectNear(vonMises(stress).known, flowStress(plasticStrain.known), 1e-9);
  expectNear(unpacked(history.parts.slice(1), 3).addDiagonal(1).determinant().known, 1, 1e-10);
  const pulled = respond(material, stretch).plasticStrain.known;
  expectNear(pulled + flowStress(pulled) / 3, Math.log(1.2), 1e-8);
});
