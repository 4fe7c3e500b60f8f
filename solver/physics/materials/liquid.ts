import type { SolidMaterialOf } from '../../case/schema/solid-materials.ts';
import { type Scalar, scalar } from '../../compute/index.ts';
import { IDENTITY, type MaterialModel } from './model.ts';

/** An inviscid liquid with p = κ(J^−γ − 1), where γκ is the bulk modulus: Low et al. (2021), eqs. 9–10. */
export function liquid({ bulkModulus, exponent }: SolidMaterialOf<'liquid'>): MaterialModel {
  const scale = bulkModulus / exponent;
  return {
    historySize: 0,
    respond({ deformation }) {
      const volumeRatio = deformation.determinant();
      const power = volumeRatio.pow(1 - exponent);
      const work = exponent === 1 ? volumeRatio.log() : power.sub(1).div(1 - exponent);
      return {
        stress: IDENTITY.mul(volumeRatio.sub(power).mul(scale)),
        energy: volumeRatio.sub(1).sub(work).mul(scale),
        stiffness: power.mul(bulkModulus),
        shearModulus: scalar(0),
        elasticStretch: IDENTITY,
      };
    },
  };
}

export const volumeRatioUnder = ({ bulkModulus, exponent }: SolidMaterialOf<'liquid'>, pressure: Scalar): Scalar =>
  pressure
    .mul(exponent / bulkModulus)
    .add(1)
    .pow(-1 / exponent);
