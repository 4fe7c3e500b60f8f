import type { Formula } from '../../case/expression.ts';
import type { SolidMaterialOf } from '../../case/schema/solid-materials.ts';
import { type Scalar, total, Vector, vector } from '../../compute/index.ts';
import { eigenvalueBound, leftStretch, type MaterialModel } from './model.ts';

interface Exponential {
  readonly a: number;
  readonly b: number;
}

const NOTHING: Exponential = { a: 0, b: 0 };

/** (a/2b)(exp(b q) − 1), and its limit at b = 0. */
const energyOf = ({ a, b }: Exponential, q: Scalar): Scalar =>
  b === 0
    ? q.mul(a / 2)
    : q
        .mul(b)
        .exp()
        .sub(1)
        .mul(a / (2 * b));

/** That energy for q = x², and its first two derivatives by x. */
function family(constants: Exponential = NOTHING, x: Scalar): Record<'energy' | 'slope' | 'curvature', Scalar> {
  const exponent = x.square().mul(constants.b);
  const secant = exponent.exp().mul(constants.a);
  return {
    energy: energyOf(constants, x.square()),
    slope: secant.mul(x),
    curvature: secant.mul(exponent.mul(2).add(1)),
  };
}

/** Holzapfel and Ogden (2009), made compressible and active as in Wu et al. (2024), eqs. 26 and 28. */
export const holzapfelOgden = (material: SolidMaterialOf<'muscle'>): MaterialModel => ({
  historySize: 0,
  respond({ deformation, evaluate }) {
    const { matrix, lameModulus } = material;
    const carried = (direction: readonly Formula[] | undefined): Vector =>
      direction ? deformation.apply(vector(direction.map(evaluate)).resized(3).normalised()) : Vector.zero(3);
    const [fibre, sheet] = [material.fibreDirection, material.sheetDirection].map(carried);
    const [fibreSquared, sheetSquared] = [fibre.normSquared(), sheet.normSquared()];
    const fibres = family(material.fibres, fibreSquared.sub(1));
    const sheets = family(material.sheets, sheetSquared.sub(1));
    const coupling = family(material.coupling, fibre.dot(sheet));
    const stretch = leftStretch(deformation);
    const distortion = stretch.trace().sub(3);
    const shearModulus = distortion.mul(matrix.b).exp().mul(matrix.a);
    const logVolume = deformation.determinant().log();
    const fibreTension = fibres.slope.mul(2).add(evaluate(material.activeStress));
    const stress = stretch
      .mul(shearModulus)
      .addDiagonal(logVolume.mul(lameModulus).sub(matrix.a))
      .add(fibre.outer(fibre).mul(fibreTension))
      .add(sheet.outer(sheet).mul(sheets.slope.mul(2)))
      .add(fibre.outer(sheet).symmetricPart().mul(coupling.slope.mul(2)));
    const longest = eigenvalueBound(stretch);
    return {
      stress: stress.assumeSymmetric(),
      energy: total([
        energyOf(matrix, distortion),
        logVolume
          .mul(lameModulus / 2)
          .sub(matrix.a)
          .mul(logVolume),
        ...[fibres, sheets, coupling].map(({ energy }) => energy),
      ]),
      stiffness: total([
        logVolume.min(0).complement().mul(lameModulus).add(matrix.a),
        shearModulus.mul(longest).mul(longest.mul(2 * matrix.b).add(1)),
        fibres.curvature.mul(fibreSquared).mul(4).add(fibreTension.abs()).mul(fibreSquared),
        sheets.curvature.mul(sheetSquared.square()).mul(4),
        coupling.curvature.mul(fibreSquared).mul(sheetSquared),
      ]),
      shearModulus,
      elasticStretch: stretch,
    };
  },
});
