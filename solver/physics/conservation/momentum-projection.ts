import { Matrix, type Particle, sumOf, Uniform, Vector, vector } from '../../compute/index.ts';
import type { Property } from '../../particles/field.ts';
import { gather } from '../instruments.ts';
import { packed, unpacked } from '../materials/model.ts';
import type { StructureParticles } from '../structure/particles.ts';

/** The least change to a body's internal accelerations that leaves no net force or torque: Lee et al. (2016), eqs. 45–51. */
export class MomentumProjection {
  /** Σm, and the sums of m times χ, a, χ × a and χ ⊗ χ. */
  private readonly sums = Array.from({ length: 16 }, () => new Uniform());
  private readonly gather: () => number[];

  constructor(
    { set, mass }: StructureParticles,
    private readonly acceleration: Property<Vector>,
    private readonly lever: Property<Vector>,
  ) {
    this.gather = gather(set, (i) => {
      const [arm, push] = [lever.of(i).resized(3), acceleration.of(i).resized(3)];
      const moments = [arm, push, arm.cross(push), packed(arm.outer(arm), 6)].flatMap(({ parts }) => parts);
      return vector([1, ...moments])
        .mul(mass.of(i))
        .parts.map(sumOf);
    });
  }

  measure(): void {
    this.gather().forEach((sum, k) => {
      this.sums[k].value = sum;
    });
  }

  /** What to add to a particle's acceleration, after `measure`. */
  correction(i: Particle): Vector {
    const means = new Vector(this.sums).div(this.sums[0]).parts;
    const [centre, push, moment] = [1, 4, 7].map((first) => vector(means.slice(first, first + 3)));
    const spread = unpacked(means.slice(10), 3).sub(centre.outer(centre));
    const inertia = Matrix.identity(3).mul(spread.trace()).sub(spread);
    const spin = inertia.inverse().apply(moment.sub(centre.cross(push)));
    const rigid = push.add(spin.cross(this.lever.of(i).resized(3).sub(centre)));
    return rigid.resized(this.acceleration.of(i).size).neg();
  }
}
