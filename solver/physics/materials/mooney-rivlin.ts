import type { Moduli } from '../../case/structure-settings.ts';
import type { Matrix } from '../../compute/index.ts';
import { leftStretch, type MaterialModel, type MaterialPoint } from './model.ts';

export interface PolyconvexPoint extends MaterialPoint {
  /** H, where it has a conservation law of its own. */
  readonly cofactor?: Matrix;
}

/**
 * The polyconvex law W = ς F̄:F̄ + ξ (H̄:H̄)^(3/2) + κ(J − 1)²/2 of Lee et al. (2016), eqs. 8–12. `share` is the part
 * of the shear modulus that the second term gives.
 */
export const mooneyRivlin = ({ bulk, shear }: Moduli, share: number): MaterialModel => ({
  historySize: 0,
  respond({ deformation, cofactor = deformation.cofactor() }: PolyconvexPoint) {
    const [fibreModulus, areaModulus] = [(1 - share) * shear, (share * shear) / Math.sqrt(3)];
    const volumeRatio = deformation.determinant();
    const isochoric = volumeRatio.pow(-2 / 3);
    const fibres = leftStretch(deformation).mul(isochoric);
    const areas = leftStretch(cofactor).mul(cofactor.determinant().pow(-2 / 3));
    const areaSize = areas.trace().sqrt();
    const fibreEnergy = fibres.trace().mul(fibreModulus / 2);
    const areaEnergy = areaSize.pow(3).mul(areaModulus / 3);
    const shape = fibres.mul(fibreModulus).sub(areas.mul(areaSize.mul(areaModulus)));
    const swelling = volumeRatio.sub(1);
    return {
      stress: shape.deviator().addDiagonal(swelling.mul(volumeRatio).mul(bulk)),
      energy: fibreEnergy
        .add(areaEnergy)
        .add(swelling.square().mul(bulk / 2))
        .sub(shear * (1.5 - share / 2)),
      stiffness: volumeRatio
        .square()
        .mul(bulk)
        .add(fibreEnergy.mul(10 / 9))
        .add(areaEnergy.mul(2))
        .sub((shear * (1 + share)) / 3),
      shearModulus: isochoric.mul(shear),
      elasticStretch: leftStretch(deformation),
    };
  },
});
