import { Matrix, type Particle, type Scalar, type Tensor, tensorSum, total, type Vector } from '../../compute/index.ts';
import { momentShare } from '../../particles/correction.ts';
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

  /** The moment with each fluid neighbour counted as in the continuity equation. */
  inertialMoment(): Matrix {
    const { i } = this;
    const { neighbours, kernel, volume, phases } = this.fluid;
    const more = neighbours.sum(i, (pair) =>
      momentShare(pair.r, kernel.slope(pair).mul(volume.of(pair.j)).mul(phases.inertia(i, pair.j).sub(1))),
    );
    return this.moment().add(more);
  }

  /** The share of the support that boundaries fill. */
  wallShare(): Scalar {
    return total(
      this.boundaries.map(({ neighbours, volume }) =>
        neighbours.sum(this.i, (pair) => this.fluid.kernel.value(pair).mul(volume.of(pair.j))),
      ),
    );
  }

  /** The particle's speed relative to the boundaries near it. */
  speedPastWalls(): Scalar {
    const { i, fluid } = this;
    const carried = this.boundaries.map(({ neighbours, volume, velocity }) =>
      neighbours
        .sum(i, (pair) => velocity.of(pair.j).mul(fluid.kernel.value(pair).mul(volume.of(pair.j))))
        .div(this.wallShare().max(1e-6)),
    );
    return carried.reduce((relative, wall) => relative.sub(wall), fluid.velocity.of(i)).norm();
  }

  /** ∇·r, the trace of the moment, at less cost. */
  positionDivergence(): Scalar {
    return this.sum((pair, volume) => this.fluid.kernel.slope(pair).mul(volume).mul(pair.distanceSquared)).neg();
  }

  /** Σ V₀W, with the fluid's volumes taken at rest density: the share of the support that is filled. */
  filledShare(): Scalar {
    const { kernel, mass, restDensity, neighbours } = this.fluid;
    const own = neighbours.sum(this.i, (pair) => kernel.value(pair).mul(mass.of(pair.j).div(restDensity.of(pair.j))));
    return own.add(this.wallShare());
  }

  /** Σ Vⱼ∇W, which points to where the particles are crowded. */
  crowding(): Vector {
    return this.sum((pair, volume) => pair.r.mul(this.fluid.kernel.slope(pair).mul(volume)));
  }

  /** The gradient of what `difference` gives from i to j, from fluid neighbours only, corrected for the part of the support they fill. */
  gradientOf(difference: (j: Particle) => Scalar): Vector {
    const { neighbours, kernel, volume } = this.fluid;
    const weight = (pair: Pair): Scalar => kernel.slope(pair).mul(volume.of(pair.j));
    const plain = neighbours.sum(this.i, (pair) => pair.r.mul(weight(pair)).mul(difference(pair.j)));
    const moment = neighbours.sum(this.i, (pair) => momentShare(pair.r, weight(pair)));
    return moment.determinant().gt(0.05).choose(moment.inverse(), Matrix.identity(moment.size)).apply(plain);
  }

  /** ∂vₐ/∂x_b in row a and column b. */
  velocityGradient(): Matrix {
    const { velocity } = this.fluid;
    const own = velocity.of(this.i).parts;
    return new Matrix(own.flatMap((part, axis) => this.gradientOf((j) => velocity.of(j).parts[axis].sub(part)).parts));
  }
}
