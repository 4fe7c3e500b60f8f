import type { SolidMaterialOf } from '../../case/schema/solid-materials.ts';
import type { Moduli } from '../../case/structure-settings.ts';
import { type Matrix, scalar, vector } from '../../compute/index.ts';
import { IDENTITY, type MaterialModel, packed, pushed, unpacked, vonMises } from './model.ts';
import type { FlowRule } from './plastic.ts';

const NEWTON_STEPS = 3;

/** c₀ + c₁A + c₂A² + … for a symmetric A. */
const series = (matrix: Matrix, coefficients: readonly number[]): Matrix =>
  coefficients.reduceRight((rest, c) => rest.times(matrix).assumeSymmetric().addDiagonal(c), IDENTITY.mul(0));

/** ½ ln b as the area tangent of (b − I)(b + I)⁻¹, which needs no eigenvectors. Good to 1e-6 up to a stretch of 1.5. */
function halfLogarithm(stretch: Matrix): Matrix {
  const ratio = stretch.addDiagonal(-1).times(stretch.addDiagonal(1).inverse()).assumeSymmetric();
  const odd = [1, 3, 5, 7, 9, 11].map((n) => 1 / n);
  return series(ratio.times(ratio).assumeSymmetric(), odd).times(ratio).assumeSymmetric();
}

/** exp 2ε. */
function stretchOf(strain: Matrix): Matrix {
  const root = series(strain, [1, 1, 1 / 2, 1 / 6, 1 / 24, 1 / 120, 1 / 720]);
  return root.times(root).assumeSymmetric();
}

/** Swift's law. The flow stress is concave, so Newton's method rises to the root without overshooting. */
export function powerLawHardening(
  { yieldStress, hardeningModulus }: SolidMaterialOf<'plastic'>,
  law: { readonly strain: number; readonly exponent: number },
): FlowRule {
  return ({ stress, relief, plasticStrain }) => {
    let growth = scalar(0);
    for (let k = 0; k < NEWTON_STEPS; k++) {
      const strain = plasticStrain.add(growth);
      const power = strain.div(law.strain).add(1).pow(law.exponent).mul(yieldStress);
      const slope = power.mul(law.exponent).div(strain.add(law.strain)).add(hardeningModulus).add(relief);
      const excess = stress.sub(relief.mul(growth)).sub(power).sub(strain.mul(hardeningModulus));
      growth = growth.add(excess.div(slope)).max(0);
    }
    return growth;
  };
}

/** Von Mises plasticity in logarithmic strain: Greto and Kulasegaram (2019), appendix A. It keeps ε̄ᵖ and Cₚ⁻¹ − I. */
export function henckyPlasticity({ bulk, shear }: Moduli, flow: FlowRule, dimension: number): MaterialModel {
  const entries = dimension === 2 ? 4 : 6;
  return {
    historySize: 1 + entries,
    respond({ deformation, history, step }) {
      const [before, ...stored] = history.parts;
      const swelling = deformation.determinant().log();
      const isochoric = swelling.div(-3).exp();
      const shape = deformation.mul(isochoric);
      const trial = halfLogarithm(pushed(shape, unpacked(stored, 3).addDiagonal(1))).deviator();
      const stress = vonMises(trial).mul(2 * shear);
      const growth = flow({ stress, relief: scalar(3 * shear), plasticStrain: before, step });
      const strain = trial.mul(
        growth
          .mul(3 * shear)
          .div(stress.max(1e-20 * shear))
          .complement(),
      );
      const elastic = stretchOf(strain);
      const plasticStrain = before.add(growth);
      const inversePlastic = packed(pushed(shape.inverse(), elastic).addDiagonal(-1), entries);
      return {
        stress: strain.mul(2 * shear).addDiagonal(swelling.mul(bulk)),
        energy: strain
          .normSquared()
          .mul(shear)
          .add(swelling.square().mul(bulk / 2)),
        stiffness: swelling
          .min(0)
          .complement()
          .mul(bulk)
          .add((4 * shear) / 3),
        shearModulus: isochoric.square().mul(shear),
        elasticStretch: elastic.div(isochoric.square()),
        plasticStrain,
        history: growth.gt(0).choose(vector([plasticStrain, ...inversePlastic.parts]), history),
      };
    },
  };
}
