import { type Moduli, moduliOf, type StabilisationName } from '../../case/structure-settings.ts';
import { type Matrix, type Particle, type Scalar, type Subject, scalar, type Vector } from '../../compute/index.ts';
import type { MatrixField } from '../../particles/field.ts';
import type { Kernel } from '../../particles/kernel.ts';
import { inPlane, type Response } from '../materials/model.ts';
import type { StructureParticles } from '../structure/particles.ts';
import type { Bond, Bonds } from './bonds.ts';

const SCRATCH = { scratch: true };

/** A particle's state when its stress has just been worked out. */
export interface Strained {
  /** F − I. */
  readonly gradient: Matrix;
  readonly correction: Matrix;
  readonly response: Response;
  /** The largest eigenvalue of C⁻¹, or a little more. */
  readonly squeeze: Scalar;
}

/** Forces against the zigzag patterns that the deformation gradient cannot see. */
export interface Stabilisation {
  /** Stores what neighbours need. Gives a term to add to the corrected stress, and a modulus for the time step. */
  store(i: Subject, state: Strained): { readonly stress?: Matrix; readonly stiffness: Scalar };
  /** One neighbour's force per unit of volume. */
  pair?(i: Particle, pair: Bond): Vector;
  /** What it holds per unit of volume, where it has a potential. */
  energy?(i: Particle): Scalar;
}

export interface StabilisationContext {
  readonly particles: StructureParticles;
  readonly bonds: Bonds;
  /** F − I. */
  readonly gradient: MatrixField;
  readonly strength: number;
  readonly damping: number;
}

/**
 * The weight ζ of the Laplacian. Gradients at the particles miss some of the energy of pure bending: that within each
 * cell, and more in the surface layer, whose neighbours all lie deeper. The Laplacian adds energy, because it also sees
 * curvature. Both are proportional to the spacing squared, and this ζ makes them cancel. It comes to about 2.
 */
export function laplacianWeight(kernel: Kernel, { lame, shear }: Moduli): number {
  const reach = Math.floor(kernel.radius / kernel.spacing);
  const steps = Array.from({ length: 2 * reach + 1 }, (_, k) => k - reach);
  const sites = steps.flatMap((x) =>
    steps.flatMap((z) => (kernel.dimension === 3 ? steps : [0]).map((y) => [x, y, z])),
  );
  /** The mean of a function of the offsets along and across the strip, weighted as in ∂/∂x, `depth` layers down. */
  const mean = (depth: number, term: (x: number, z: number) => number): number => {
    let [sum, whole] = [0, 0];
    for (const [x, y, z] of sites.filter((site) => site[2] >= -depth)) {
      const distance = scalar(Math.hypot(x, y, z) * kernel.spacing);
      const weight = x * x * (kernel.slope({ distance, distanceSquared: distance.square() }).known as number);
      [sum, whole] = [sum + weight * term(x, z), whole + weight];
    }
    return sum / whole;
  };
  const bias = steps.slice(reach).reduce((sum, depth) => sum + mean(depth, (_, z) => z), 0);
  const thinning = lame / (lame + 2 * shear);
  const missed = 2 * (1 + thinning) * (1 / 12 + 2 * bias);
  return missed / mean(reach, (x, z) => (1 + thinning / 2) * z * z + ((1 + thinning ** 2) * x * x) / 4);
}

/**
 * Wu et al. (2023), eqs. 23 and 29: the shear stress acts through a Laplacian of the positions. Here that Laplacian is
 * added and the divergence it replaces is taken away, so the remainder keeps the gradient correction.
 */
function essential({ particles, bonds, gradient, strength }: StabilisationContext): Stabilisation {
  const { set, kernel } = particles;
  const modulus = set.scalar('hourglassModulus');
  const zeta = strength * laplacianWeight(kernel, moduliOf(particles.material));
  return {
    store(i, state) {
      const shear = state.response.shearModulus.mul(zeta);
      modulus.set(i, shear);
      return { stress: state.gradient.mul(shear.neg()), stiffness: shear };
    },
    pair: (i, pair) => particles.moved(i, pair).mul(modulus.of(i).add(modulus.of(pair.j)).mul(pair.weight)),
    energy: (i) =>
      bonds
        .sum(i, (pair) => {
          const residual = particles.moved(i, pair).sub(gradient.of(i).apply(pair.r));
          return residual.normSquared().mul(pair.weight);
        })
        .mul(modulus.of(i))
        .mul(-0.5),
  };
}

/** Wu et al. (2024), eqs. 35–37: the shear stress also acts on each bond's mismatch, once that passes 5%. */
function unified({ particles, strength }: StabilisationContext): Stabilisation {
  const { set } = particles;
  const [halfInverse, shear] = [set.matrix('halfInverse', SCRATCH), set.matrix('shearStress', SCRATCH)];
  return {
    store(i, { gradient, response, squeeze }) {
      const inverse = gradient.addDiagonal(1).inverse();
      const modulus = response.shearModulus.mul(strength);
      const stress = inPlane(response.elasticStretch, set.dimension).times(inverse.transpose()).mul(modulus);
      halfInverse.set(i, inverse.mul(0.5));
      shear.set(i, stress);
      return { stiffness: modulus.mul(squeeze) };
    },
    pair(i, pair) {
      const inverse = halfInverse.of(i).add(halfInverse.of(pair.j));
      const mismatch = inverse.apply(pair.r.add(particles.moved(i, pair))).sub(pair.r);
      const size = mismatch.normSquared().div(pair.distanceSquared.max(1e-30)).sqrt();
      const limiter = size.sub(0.05).mul(10).clamp(0, 1);
      return shear.of(i).add(shear.of(pair.j)).apply(mismatch).mul(limiter.mul(pair.weight));
    },
  };
}

/** The constants κ and α of Yilmaz et al. (2023). */
const [PENALTY, VISCOSITY] = [50, 0.03];

/** The hourglass force of Ganzenmüller (2015) with a viscosity between closing pairs: Yilmaz et al. (2023), eqs. 14–17. */
function hourglassForce({ particles, gradient, strength, damping }: StabilisationContext): Stabilisation {
  const { set, kernel, material, meanVelocity } = particles;
  const { young, bulk } = moduliOf(material);
  const penalty = PENALTY * strength * young;
  const viscosity = VISCOSITY * damping * Math.sqrt(bulk * material.density) * kernel.h;
  const halfArea = set.matrix('halfArea', SCRATCH);
  // The modulus of a wave that would allow the same step as these bonds do, from their highest frequency on a lattice.
  const springs = kernel.latticeSum((pair) =>
    pair.distanceSquared.gt(0).choose(kernel.value(pair).div(pair.distanceSquared.max(1e-30)), 0),
  );
  const stiffness = scalar((0.35 * penalty * springs * kernel.h ** 2) / set.dimension);
  return {
    store(i, state) {
      halfArea.set(i, state.gradient.addDiagonal(1).cofactor().times(state.correction).mul(0.5));
      return { stiffness };
    },
    pair(i, pair) {
      const { j, r, distanceSquared, volume, weight } = pair;
      const moved = particles.moved(i, pair);
      const bond = r.add(moved);
      const error = gradient.of(i).add(gradient.of(j)).apply(r).mul(0.5).sub(moved);
      const lengths = distanceSquared.max(1e-6 * kernel.h ** 2).mul(
        bond
          .normSquared()
          .div(kernel.h ** 2)
          .max(1e-6),
      );
      const hourglass = error
        .dot(bond)
        .mul(kernel.value(pair).mul(volume))
        .mul(penalty / kernel.h ** 2)
        .div(lengths);
      const closing = meanVelocity.of(i).sub(meanVelocity.of(j)).dot(bond).min(0);
      const stress = closing.mul(viscosity).div(bond.normSquared().add(0.01 * kernel.h ** 2));
      return bond.mul(hourglass).add(halfArea.of(i).add(halfArea.of(j)).apply(r).mul(stress.mul(weight)));
    },
  };
}

export const STABILISATIONS: Record<StabilisationName, (context: StabilisationContext) => Stabilisation> = {
  essential,
  unified,
  hourglassForce,
  none: () => ({ store: () => ({ stiffness: scalar(0) }) }),
};
