import { type Particle, type Scalar, type Subject, Uniform, type Vector } from '../../compute/index.ts';
import type { ScalarField, VectorField } from '../../particles/field.ts';
import { PhaseSpeeds } from '../multiphase/phase-speeds.ts';
import { limitedAtOutlets } from '../openings/shift-limiter.ts';
import type { FluidExtension } from './extension.ts';
import type { FreeSurface } from './free-surface.ts';
import type { FluidParticles } from './particles.ts';
import type { Surroundings } from './surroundings.ts';

/**
 * A small drift away from crowding that keeps particles evenly spread (Sun et al. 2019). A drifting particle samples
 * the flow elsewhere, so its velocity and density follow their gradients along the drift.
 */
export class Shifting implements FluidExtension {
  private readonly drift: VectorField;
  private readonly driftAcceleration: VectorField;
  private readonly driftDensityRate: ScalarField;
  private readonly highestSpeed = new Uniform();
  private readonly phaseSpeeds: PhaseSpeeds | undefined;

  constructor(
    private readonly fluid: FluidParticles,
    private readonly surface: FreeSurface | undefined,
  ) {
    this.phaseSpeeds = fluid.phases.count > 1 && fluid.settings.phaseShifting ? new PhaseSpeeds(fluid) : undefined;
    this.drift = fluid.set.vector('drift');
    this.driftAcceleration = fluid.set.vector('driftAcceleration');
    this.driftDensityRate = fluid.set.scalar('driftDensityRate');
  }

  beforeSurvey(speed: number): void {
    this.highestSpeed.value = speed;
    this.phaseSpeeds?.measure();
  }

  recordSurvey(i: Subject, around: Surroundings): void {
    const { kernel, settings, neighbours, volume, velocity, excessDensity, phases } = this.fluid;
    const atSpacing = kernel.valueAt(kernel.spacing);
    // The fourth power pushes close pairs apart, where the kernel's gradient alone fades (Monaghan 2000).
    const push = around.sum((pair, volumeJ) => {
      const pairing = kernel.value(pair).div(atSpacing).pow(4).mul(0.2).add(1);
      return pair.r.mul(kernel.slope(pair).mul(volumeJ).mul(pairing));
    });
    const speed = this.phaseSpeeds?.at(i) ?? this.highestSpeed;
    const free = push
      .mul(speed)
      .mul(-2 * kernel.h * settings.shifting)
      .limited(speed.mul(0.5));
    const drift = limitedAtOutlets(this.fluid, i, this.surface?.confine(i, free) ?? free);

    // Gradients that are held over an advection step would feed the much faster sound in a gas.
    const carrying = drift.mul(this.fluid.localLevel ? 0 : 1);
    const changeAlongDrift = (difference: (j: Particle) => Scalar): Scalar =>
      neighbours
        .sum(
          i,
          (pair): Vector =>
            pair.r
              .mul(kernel.slope(pair).mul(volume.of(pair.j)))
              .mul(phases.same(i, pair.j).choose(difference(pair.j), 0)),
        )
        .dot(carrying);
    this.drift.set(i, drift);
    this.driftAcceleration.set(
      i,
      velocity.of(i).map((own, axis) => changeAlongDrift((j) => velocity.of(j).parts[axis].sub(own))),
    );
    // The two divergences of the drift in their continuity equation leave this much, which keeps the density true to the spacing.
    const loosening = this.fluid
      .density(i)
      .mul(drift.dot(around.crowding()))
      .mul(settings.formulation === 'conservative' ? 2 : 0);
    this.driftDensityRate.set(i, changeAlongDrift((j) => excessDensity.of(j).sub(excessDensity.of(i))).add(loosening));
  }

  acceleration(i: Particle, acceleration: Vector): Vector {
    return acceleration.add(this.driftAcceleration.of(i));
  }

  densityRate(i: Particle, rate: Scalar): Scalar {
    return rate.add(this.driftDensityRate.of(i));
  }

  motion(i: Particle, velocity: Vector): Vector {
    return velocity.add(this.drift.of(i));
  }
}

/**
 * The transport velocity of Zhang et al. (2023), eq. 8: a background pressure of 7ρU² moves the inner particles, and
 * only moves them. Over an advection step Δt it carries them ½aΔt².
 */
export function transportVelocity(fluid: FluidParticles, surface: FreeSurface | undefined): FluidExtension {
  const { set, settings, kernel } = fluid;
  const drift = set.vector('drift');
  const speed = new Uniform();
  return {
    beforeSurvey(highest) {
      speed.value = highest;
    },
    recordSurvey(i, around) {
      const inner = surface?.nearness(i).gt(0).choose(0, 1) ?? 1;
      drift.set(
        i,
        around
          .crowding()
          .mul(speed.mul(inner))
          .mul(-7 * settings.advectionCfl * kernel.h * settings.shifting),
      );
    },
    motion: (i, velocity) => velocity.add(drift.of(i)),
  };
}
