import { type Matrix, type Particle, type Scalar, type Subject, Vector, vector } from '../../compute/index.ts';
import type { VectorField } from '../../particles/field.ts';
import type { Pair } from '../../particles/neighbour-list.ts';
import { correctionOf } from '../solid/common.ts';
import type { StructureParticles } from '../structure/particles.ts';

/** The mean of the gradients that match each bond exactly, the particle's own included: Wiragunarsa et al., eqs. 37–39. */
export class BondGradient {
  /** α and αβ of the linearly corrected kernel, α(1 − β·r)W. */
  private readonly coefficients: VectorField;

  constructor(private readonly particles: StructureParticles) {
    this.coefficients = particles.set.field('kernelCorrection', Vector.zero(particles.set.dimension + 1));
  }

  prepare(i: Subject): void {
    const { neighbours, spacing } = this.particles;
    const whole = neighbours.sum(i, (pair) => this.weight(pair));
    const first = neighbours.sum(i, (pair) => pair.r.mul(this.weight(pair)));
    const second = neighbours.sum(i, (pair) => pair.r.outer(pair.r).mul(this.weight(pair)));
    const scale = whole.mul(0.1 * spacing ** 2).inverse();
    const beta = correctionOf(second.mul(scale)).apply(first).mul(scale);
    this.coefficients.set(i, vector([1, ...beta.parts]).div(whole.sub(beta.dot(first))));
  }

  /** The corrected F, given F − I. */
  deformation(i: Particle, gradient: Matrix): Matrix {
    const { particles } = this;
    const [alpha, ...slope] = this.coefficients.of(i).parts;
    const correction = particles.neighbours.sum(i, (pair) => {
      const weight = alpha.sub(vector(slope).dot(pair.r)).mul(this.weight(pair));
      const misfit = particles.moved(i, pair).sub(gradient.apply(pair.r));
      return misfit.outer(pair.r.mul(weight.div(pair.distanceSquared.max(1e-12 * particles.spacing ** 2))));
    });
    return gradient.add(correction).addDiagonal(1);
  }

  private weight(pair: Pair): Scalar {
    return this.particles.kernel.value(pair).mul(this.particles.measure.of(pair.j));
  }
}
