import { phaseNames, surfaceTensions } from '../../case/phases.ts';
import { bodiesOf } from '../../case/query.ts';
import type { Case } from '../../case/schema/case.ts';
import { type Condition, type Particle, type Scalar, scalar, total } from '../../compute/index.ts';
import type { Property, ScalarField } from '../../particles/field.ts';
import type { ParticleSet } from '../../particles/particle-set.ts';

/** Which phase each fluid particle is of, and what holds between two of different phases. With one phase it all folds away. */
export class Phases {
  readonly count: number;
  /** For each fluid body, its phase. */
  readonly ofBodies: readonly number[];
  readonly index: Property<Scalar>;
  /** Of the boundary of a particle's own phase: positive where that phase is convex. Kept only with surface tension. */
  readonly curvature: ScalarField | undefined;
  private readonly tensions: number[][];

  constructor(
    spec: Case,
    set: ParticleSet,
    private readonly restDensity: Property<Scalar>,
  ) {
    const names = phaseNames(spec);
    this.count = names.length;
    this.ofBodies = bodiesOf(spec, 'fluid').map(({ material }) => names.indexOf(material));
    this.index = set.perBody(this.ofBodies);
    this.tensions = surfaceTensions(spec);
    this.curvature = this.greatestTension > 0 ? set.scalar('curvature') : undefined;
  }

  get greatestTension(): number {
    return Math.max(...this.tensions.flat());
  }

  same(i: Particle, j: Particle): Condition {
    return this.index.of(i).eq(this.index.of(j));
  }

  /**
   * 2ρⱼ/(ρᵢ + ρⱼ): 1 within a phase. At an interface the velocity is the heavier side's and the pressure the lighter
   * side's (Hu and Adams 2007), so this weighs a neighbour's velocity, and what it lacks of 2 weighs its pressure.
   */
  inertia(i: Particle, j: Particle): Scalar {
    const [own, other] = [this.restDensity.of(i), this.restDensity.of(j)];
    return other.mul(2).div(own.add(other));
  }

  /** By how much surface tension holds pᵢ above pⱼ. It enters every sum with the pressure, so the two balance exactly. */
  jump(i: Particle, j: Particle): Scalar {
    const { curvature, index } = this;
    if (!curvature) return scalar(0);
    const pick = (particle: Particle, values: readonly Scalar[]): Scalar =>
      total(values.map((value, phase) => index.of(particle).eq(phase).choose(value, 0)));
    const tension =
      this.count === 2
        ? this.same(i, j).choose(0, this.greatestTension)
        : pick(
            j,
            this.tensions.map((row) => pick(i, row.map(scalar))),
          );
    return curvature.of(i).sub(curvature.of(j)).mul(tension).mul(0.5);
  }
}
