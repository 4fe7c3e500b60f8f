import {
  Matrix,
  maxOf,
  type Particle,
  type Pass,
  type Reduction,
  type Scalar,
  type Subject,
  scalar,
  sumOf,
  type Vector,
} from '../../compute/index.ts';
import { mover } from '../../particles/advance.ts';
import { fadedCorrection } from '../../particles/correction.ts';
import type { ScalarField, VectorField } from '../../particles/field.ts';
import type { FluidBoundary } from './boundary.ts';
import { FreeSurface } from './free-surface.ts';
import type { FluidParticles } from './particles.ts';
import { ratesOf } from './rates.ts';
import { Shifting } from './shifting.ts';
import { Surroundings } from './surroundings.ts';

export type Extremes = Record<'speedSquared' | 'strain' | 'checksum', number>;

/**
 * The fluid's equations, as the integrators use them. What changes only as fast as particles rearrange (the surface,
 * shifting, corrections, and with dual steps the viscous force) is renewed by `survey` and held in between.
 */
export class FluidDynamics {
  readonly surface: FreeSurface | undefined;
  private readonly shifting: Shifting | undefined;
  private readonly heldViscosity: VectorField | undefined;
  private readonly surveys: Pass[] = [];
  private readonly moveBy: (i: Subject, by: Vector) => void;

  constructor(
    readonly fluid: FluidParticles,
    readonly boundaries: readonly FluidBoundary[],
  ) {
    const { set, settings, materials, correction } = fluid;
    this.moveBy = mover(set);
    this.shifting = settings.shifting > 0 ? new Shifting(fluid) : undefined;
    this.surface =
      settings.freeSurface && (this.shifting || fluid.nearSurface) ? new FreeSurface(fluid, boundaries) : undefined;
    const holds = settings.integrator === 'dualStep' && materials.some(({ viscosity }) => viscosity > 0);
    const held = holds ? set.vector('viscousAcceleration') : undefined;
    this.heldViscosity = held;
    const summed = settings.densitySummation ? set.scalar('summedDensity', { scratch: true }) : undefined;

    if (this.shifting || this.surface || correction || summed) {
      const survey = set.pass('survey', (i) => {
        const around = new Surroundings(fluid, boundaries, i);
        this.shifting?.record(i, around, this.surface);
        const exposed = this.surface?.nearness(i).gt(0) ?? scalar(0).gt(0);
        fluid.nearSurface?.set(i, exposed.choose(1, 0));
        const corrected = fadedCorrection(around.moment());
        // Beside a surface the sum is conservative, and one side's correction would unbalance it.
        correction?.set(i, fluid.nearSurface ? exposed.choose(Matrix.identity(set.dimension), corrected) : corrected);
        if (summed) this.sumDensity(i, summed);
      });
      this.surveys.push(survey);
    }
    if (summed) this.surveys.push(set.pass('survey', (i) => void fluid.setDensity(i, summed.of(i))));
    if (held)
      this.surveys.push(set.pass('viscosity', (i) => held.set(i, ratesOf(fluid, boundaries, i).viscousAcceleration)));
  }

  survey(speed: number): void {
    if (this.heldViscosity) this.prepareBoundaries();
    if (this.shifting) this.shifting.speed.value = speed;
    this.surface?.detect();
    for (const pass of this.surveys) pass.run();
  }

  prepareBoundaries(): void {
    for (const boundary of this.boundaries) boundary.prepare();
  }

  acceleration(i: Particle): Vector {
    const { acceleration, viscousAcceleration } = ratesOf(this.fluid, this.boundaries, i);
    const forced = acceleration.add(this.heldViscosity?.of(i) ?? viscousAcceleration);
    return this.shifting ? forced.add(this.shifting.acceleration.of(i)) : forced;
  }

  densityRate(i: Particle): Scalar {
    return ratesOf(this.fluid, this.boundaries, i).densityRate.add(this.shifting?.densityRate.of(i) ?? 0);
  }

  move(i: Subject, velocity: Vector, time: Scalar): void {
    this.moveBy(i, (this.shifting ? velocity.add(this.shifting.drift.of(i)) : velocity).mul(time));
  }

  /** Stores a particle's new velocity and density, and gives what the time step and the health of the run depend on. */
  settle(i: Subject, velocity: Vector, excessDensity: Scalar): Record<keyof Extremes, Reduction> {
    this.fluid.velocity.set(i, velocity);
    const strain = this.fluid.setDensity(i, excessDensity);
    const speedSquared = velocity.normSquared();
    // A maximum may pass over a NaN; a sum never does.
    return {
      speedSquared: maxOf(speedSquared),
      strain: maxOf(strain.abs()),
      checksum: sumOf(speedSquared.add(excessDensity)),
    };
  }

  /** ρ = mᵢ Σ W, with walls counted. Beside a free surface the sum falls short, so there it may only raise the density. */
  private sumDensity(i: Subject, into: ScalarField): void {
    const { fluid } = this;
    const { kernel, restDensity, mass } = fluid;
    const own = fluid.neighbours.sum(i, (pair) => kernel.value(pair).mul(mass.of(pair.j).div(restDensity.of(pair.j))));
    const filled = this.boundaries.reduce(
      (share, { neighbours, volume }) =>
        share.add(neighbours.sum(i, (pair) => kernel.value(pair).mul(volume.of(pair.j)))),
      own,
    );
    const excess = filled.sub(1).mul(restDensity.of(i));
    into.set(i, fluid.settings.freeSurface ? excess.max(fluid.excessDensity.of(i)) : excess);
  }
}
