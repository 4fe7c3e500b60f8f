import type { Moduli } from '../../case/structure-settings.ts';
import { type Matrix, type Scalar, scalar } from '../../compute/index.ts';
import { eigenvalueBound, leftStretch, type MaterialModel, pushed, type Response } from './model.ts';

/** The response to a volume ratio J and an elastic stretch b̄ of unit determinant: Simo and Hughes (1998). */
export function neoHookeanResponse({ bulk, shear }: Moduli, volumeRatio: Scalar, isochoric: Matrix): Response {
  const squared = volumeRatio.square();
  const areaRatio = volumeRatio.pow(-2 / 3);
  const trace = isochoric.trace();
  const volumetricEnergy = squared.sub(1).mul(0.5).sub(volumeRatio.log()).mul(bulk);
  return {
    stress: isochoric
      .deviator()
      .mul(shear)
      .addDiagonal(squared.sub(1).mul(bulk / 2)),
    energy: volumetricEnergy.add(trace.sub(3).mul(shear)).mul(0.5),
    stiffness: squared
      .add(1)
      .mul(bulk / 2)
      .add(
        trace
          .mul(5 / 9)
          .sub(1 / 3)
          .mul(shear),
      ),
    shearModulus: areaRatio.mul(shear),
    elasticStretch: isochoric.div(areaRatio),
  };
}

export const neoHookean = (moduli: Moduli): MaterialModel => ({
  historySize: 0,
  respond({ deformation }) {
    const volumeRatio = deformation.determinant();
    return neoHookeanResponse(moduli, volumeRatio, leftStretch(deformation).mul(volumeRatio.pow(-2 / 3)));
  },
});

const hooke = ({ lame, shear }: Moduli, strain: Matrix): Matrix =>
  strain.mul(2 * shear).addDiagonal(strain.trace().mul(lame));

/** Hooke's law between the Green strain and the second Piola–Kirchhoff stress. */
export const stVenantKirchhoff = (moduli: Moduli): MaterialModel => ({
  historySize: 0,
  respond({ deformation }) {
    const right = leftStretch(deformation.transpose());
    const strain = right.addDiagonal(-1).mul(0.5);
    const second = hooke(moduli, strain);
    const stretch = eigenvalueBound(right);
    return {
      stress: pushed(deformation, second),
      energy: second.dot(strain).mul(0.5),
      stiffness: stretch
        .mul(moduli.lame + 2 * moduli.shear)
        .add(eigenvalueBound(second))
        .mul(stretch),
      shearModulus: scalar(moduli.shear),
      elasticStretch: leftStretch(deformation),
    };
  },
});

/** Hooke's law between the Almansi strain and the Cauchy stress: Yilmaz et al. (2023), eqs. 9–11. */
export const linearElastic = (moduli: Moduli): MaterialModel => ({
  historySize: 0,
  respond({ deformation }) {
    const inverseStretch = leftStretch(deformation.inverse().transpose());
    const strain = inverseStretch.addDiagonal(-1).mul(-0.5);
    const volumeRatio = deformation.determinant();
    const stress = hooke(moduli, strain).mul(volumeRatio);
    return {
      stress,
      // The law has no potential; this is its energy at small strain.
      energy: stress.dot(strain).mul(0.5),
      stiffness: eigenvalueBound(inverseStretch)
        .mul(volumeRatio)
        .mul(moduli.lame + 2 * moduli.shear),
      shearModulus: scalar(moduli.shear),
      elasticStretch: leftStretch(deformation),
    };
  },
});
