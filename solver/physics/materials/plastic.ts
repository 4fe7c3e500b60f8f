import type { SolidMaterialOf } from '../../case/schema/solid-materials.ts';
import type { Moduli } from '../../case/structure-settings.ts';
import { type Scalar, scalar, vector } from '../../compute/index.ts';
import { neoHookeanResponse } from './elastic.ts';
import { type MaterialModel, packed, pushed, unpacked } from './model.ts';

const NEWTON_STEPS = 3;
const POWER_LAW_STEPS = 8;

/** The state before any flow in this step. */
interface Trial {
  /** The von Mises measure of the Kirchhoff stress. */
  readonly stress: Scalar;
  /** How much that stress falls for each unit of plastic strain: 3G̃. */
  readonly relief: Scalar;
  readonly plasticStrain: Scalar;
  readonly step: Scalar;
}

/** Gives the growth of the equivalent plastic strain over the step. */
export type FlowRule = (trial: Trial) => Scalar;

/** Von Mises yield, with linear and saturating (Voce) hardening. */
export function hardening({ yieldStress, hardeningModulus, saturation }: SolidMaterialOf<'plastic'>): FlowRule {
  const [gain, exponent] = saturation ? [saturation.stress - yieldStress, saturation.exponent] : [0, 0];
  return ({ stress, relief, plasticStrain }) => {
    let growth = scalar(0);
    for (let k = 0; k < (saturation ? NEWTON_STEPS : 1); k++) {
      const strain = plasticStrain.add(growth);
      const unsaturated = strain.mul(-exponent).exp().mul(gain);
      const flowStress = strain
        .mul(hardeningModulus)
        .add(yieldStress + gain)
        .sub(unsaturated);
      const slope = relief.add(hardeningModulus).add(unsaturated.mul(exponent));
      growth = growth.add(stress.sub(relief.mul(growth)).sub(flowStress).div(slope)).max(0);
    }
    return growth;
  };
}

/** Herschel–Bulkley flow by a backward Euler step (Yue et al. 2015), scaled so that in shear τ = τy/√3 + kγ̇ⁿ. */
export function herschelBulkley({ yieldStress, consistency, flowIndex }: SolidMaterialOf<'viscoplastic'>): FlowRule {
  const root3 = Math.sqrt(3);
  return ({ stress, relief, step }) => {
    const excess = stress.sub(yieldStress);
    const positive = excess.max(1e-12 * consistency);
    // The share s of the excess that flow relieves solves s + (s/a)ⁿ = 1, where a is the share an explicit step takes.
    const rate = positive
      .div(root3 * consistency)
      .pow(1 / flowIndex)
      .div(root3);
    const explicit = rate.mul(step).mul(relief).div(positive).max(1e-30).log();
    // In log s the equation is convex, so Newton's method falls to the root from any upper bound.
    let share = explicit.min(0);
    for (let k = 0; k < POWER_LAW_STEPS; k++) {
      const [elastic, viscous] = [share.exp(), share.sub(explicit).mul(flowIndex).exp()];
      share = share.sub(
        elastic
          .add(viscous)
          .sub(1)
          .div(elastic.add(viscous.mul(flowIndex))),
      );
    }
    return excess.max(0).mul(share.exp()).div(relief);
  };
}

/** Multiplicative plasticity by radial return: Wu et al. (2024), algorithm 1. It keeps ε̄ᵖ and Cₚ⁻¹ − I. */
export function plasticity(moduli: Moduli, flow: FlowRule, dimension: number): MaterialModel {
  const entries = dimension === 2 ? 4 : 6;
  return {
    historySize: 1 + entries,
    respond({ deformation, history, step }) {
      const [before, ...stored] = history.parts;
      const volumeRatio = deformation.determinant();
      const shape = deformation.mul(volumeRatio.pow(-1 / 3));
      const trial = pushed(shape, unpacked(stored, 3).addDiagonal(1));
      const deviator = trial.deviator();
      const mean = trial.trace().div(3);
      const stress = deviator.norm().mul(Math.sqrt(1.5) * moduli.shear);
      const relief = mean.mul(3 * moduli.shear);
      const growth = flow({ stress, relief, plasticStrain: before, step });
      const kept = growth
        .mul(relief)
        .div(stress.max(1e-20 * moduli.shear))
        .complement();
      const returned = deviator.mul(kept).addDiagonal(mean);
      // Plastic flow keeps the volume, which the return alone does only to first order.
      const elastic = returned.mul(returned.determinant().pow(-1 / 3)).assumeSymmetric();
      const plasticStrain = before.add(growth);
      const inversePlastic = packed(pushed(shape.inverse(), elastic).addDiagonal(-1), entries);
      return {
        ...neoHookeanResponse(moduli, volumeRatio, elastic),
        plasticStrain,
        history: growth.gt(0).choose(vector([plasticStrain, ...inversePlastic.parts]), history),
      };
    },
  };
}
