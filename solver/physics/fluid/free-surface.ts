import type { Particle, Pass, Scalar, Subject, Vector } from '../../compute/index.ts';
import type { ScalarField, VectorField } from '../../particles/field.ts';
import { isNearExit } from '../openings/exits.ts';
import type { FluidBoundary } from './boundary.ts';
import type { FluidExtension } from './extension.ts';
import type { FluidParticles } from './particles.ts';
import { Surroundings } from './surroundings.ts';

/** ∇·r is the dimension in the bulk and about 0.64 of it in the outermost layer (Lee et al. 2008). */
const SURFACE_DIVERGENCE = 0.78;

/** Finds the particles on a free surface, and their outward normals. */
export class FreeSurface implements FluidExtension {
  /** 1 on the surface, otherwise 0. */
  readonly flag: ScalarField;
  /** Zero off the surface. */
  private readonly normal: VectorField;
  /** 1 where the last survey found no surface; zero at the start, when any particle may be on it. */
  private readonly wasInner: ScalarField | undefined;
  private readonly detection: Pass;

  constructor(
    private readonly fluid: FluidParticles,
    boundaries: readonly FluidBoundary[],
  ) {
    const { set, kernel, neighbours } = fluid;
    this.flag = set.scalar('onSurface');
    this.normal = set.vector('surfaceNormal', { scratch: true });
    const wasInner = fluid.settings.surfaceHistory ? set.scalar('wasInner') : undefined;
    this.wasInner = wasInner;
    this.detection = set.pass('free surface', (i) => {
      const around = new Surroundings(fluid, boundaries, i);
      const sparse = around
        .positionDivergence()
        .lt(SURFACE_DIVERGENCE * set.dimension)
        .and(fluid.isHeld(i).not());
      // Zhang et al. (2023), algorithm 1: a surface can only grow from a surface, so a pocket in a wake never becomes one.
      const descended =
        wasInner && neighbours.sum(i, (pair) => kernel.value(pair).mul(wasInner.of(pair.j).complement())).gt(0);
      const flag = (descended ? sparse.and(descended.or(isNearExit(fluid, i))) : sparse).choose(1, 0);
      this.flag.set(i, flag);
      this.normal.set(
        i,
        around
          .crowding()
          .normalised(0.1 / kernel.h)
          .mul(flag.neg()),
      );
    });
  }

  beforeSurvey(): void {
    this.detection.run();
  }

  recordSurvey(i: Subject): void {
    const { fluid } = this;
    fluid.nearSurface?.set(i, this.nearness(i).gt(0).choose(1, 0));
    this.wasInner?.set(i, fluid.isHeld(i).choose(0, this.flag.of(i).complement()));
  }

  /** Positive within reach of the surface. */
  nearness(i: Particle): Scalar {
    const { neighbours, kernel } = this.fluid;
    return neighbours.sum(i, (pair) => kernel.value(pair).mul(this.flag.of(pair.j)));
  }

  /**
   * Near the surface, removes the part of a shift that would cross it. Where the nearby normals disagree, as in a
   * thin sheet or a drop, there is no safe direction and nothing is left. For use in the survey.
   */
  confine(i: Particle, shift: Vector): Vector {
    const { neighbours, kernel } = this.fluid;
    const nearness = this.nearness(i);
    const normal = neighbours.sum(i, (pair) => this.normal.of(pair.j).mul(kernel.value(pair))).div(nearness.max(1e-20));
    const agreement = normal.norm().sub(0.8).mul(10).clamp(0, 1);
    const direction = normal.normalised();
    const tangential = shift.sub(direction.mul(direction.dot(shift))).mul(agreement);
    return nearness.gt(0).choose(tangential, shift);
  }
}
