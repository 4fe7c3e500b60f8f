import { type Matrix, type Particle, type Scalar, type Tensor, tensorSum, type Vector } from '../../compute/index.ts';
import { fadedCorrection, momentShare } from '../../particles/correction.ts';
import type { Pair } from '../../particles/neighbour-list.ts';
import type { FluidBoundary } from './boundary.ts';
import type { FluidParticles } from './particles.ts';

/** Sums over all that is around a fluid particle: other fluid, and boundaries. */
export class Surroundings {
  constructor(
    private readonly fluid: FluidParticles,
    private readonly boundaries: readonly FluidBoundary[],
    private readonly i: Particle,
  ) {}

  sum<T extends Tensor<T>>(term: (pair: Pair, volume: Scalar, velocity: Vector) => T): T {
    const sums = [this.fluid, ...this.boundaries].map(({ neighbours, volume, velocity }) =>
      neighbours.sum(this.i, (pair) => term(pair, volume.of(pair.j), velocity.of(pair.j))),
    );
    return tensorSum(sums);
  }

  /** Σ Vⱼ (rⱼ − rᵢ) ⊗ ∇W: the identity where the support is full and even. */
  moment(): Matrix {
    return this.sum((pair, volume) => momentShare(pair.r, this.fluid.kernel.slope(pair).mul(volume)));
  }

  /** ∇·r, the trace of the moment, at less cost. */
  positionDivergence(): Scalar {
    return this.sum((pair, volume) => this.fluid.kernel.slope(pair).mul(volume).mul(pair.distanceSquared)).neg();
  }

  /** Σ V₀W, with the fluid's volumes taken at rest density: the share of the support that is filled. */
  filledShare(): Scalar {
    const { kernel, mass, restDensity, neighbours } = this.fluid;
    const own = neighbours.sum(this.i, (pair) => kernel.value(pair).mul(mass.of(pair.j).div(restDensity.of(pair.j))));
    const others = this.boundaries.map((boundary) =>
      boundary.neighbours.sum(this.i, (pair) => kernel.value(pair).mul(boundary.volume.of(pair.j))),
    );
    return tensorSum([own, ...others]);
  }

  /** Σ Vⱼ∇W, which points to where the particles are crowded. */
  crowding(): Vector {
    return this.sum((pair, volume) => pair.r.mul(this.fluid.kernel.slope(pair).mul(volume)));
  }

  /** ∂vₐ/∂x_b in row a and column b, from fluid neighbours only, and corrected for the part of the support they fill. */
  velocityGradient(): Matrix {
    const { i } = this;
    const { neighbours, kernel, volume, velocity } = this.fluid;
    const weight = (pair: Pair): Scalar => kernel.slope(pair).mul(volume.of(pair.j));
    const plain = neighbours.sum(i, (pair) =>
      velocity
        .of(pair.j)
        .sub(velocity.of(i))
        .outer(pair.r.mul(weight(pair))),
    );
    const moment = neighbours.sum(i, (pair) => momentShare(pair.r, weight(pair)));
    return plain.times(moment.determinant().gt(0.05).choose(moment.inverse(), fadedCorrection(moment)));
  }
}
