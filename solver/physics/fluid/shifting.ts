import { type Particle, type Scalar, type Subject, Uniform, type Vector } from '../../compute/index.ts';
import type { ScalarField, VectorField } from '../../particles/field.ts';
import type { FreeSurface } from './free-surface.ts';
import type { FluidParticles } from './particles.ts';
import type { Surroundings } from './surroundings.ts';

/**
 * A small drift away from crowding that keeps particles evenly spread (Sun et al. 2019). A drifting particle samples
 * the flow elsewhere, so its velocity and density follow their gradients along the drift.
 */
export class Shifting {
  readonly drift: VectorField;
  readonly acceleration: VectorField;
  readonly densityRate: ScalarField;
  /** The highest speed in the flow. */
  readonly speed = new Uniform();

  constructor(private readonly fluid: FluidParticles) {
    this.drift = fluid.set.vector('drift');
    this.acceleration = fluid.set.vector('driftAcceleration');
    this.densityRate = fluid.set.scalar('driftDensityRate');
  }

  record(i: Subject, around: Surroundings, surface: FreeSurface | undefined): void {
    const { kernel, settings, neighbours, volume, velocity, excessDensity } = this.fluid;
    const atSpacing = kernel.valueAt(kernel.spacing);
    // The fourth power pushes close pairs apart, where the kernel's gradient alone fades (Monaghan 2000).
    const push = around.sum((pair, volumeJ) => {
      const pairing = kernel.value(pair).div(atSpacing).pow(4).mul(0.2).add(1);
      return pair.r.mul(kernel.slope(pair).mul(volumeJ).mul(pairing));
    });
    const free = push
      .mul(this.speed)
      .mul(-2 * kernel.h * settings.shifting)
      .limited(this.speed.mul(0.5));
    const drift = surface ? surface.confine(i, free) : free;

    const changeAlongDrift = (difference: (j: Particle) => Scalar): Scalar =>
      neighbours
        .sum(i, (pair): Vector => pair.r.mul(kernel.slope(pair).mul(volume.of(pair.j))).mul(difference(pair.j)))
        .dot(drift);
    this.drift.set(i, drift);
    this.acceleration.set(
      i,
      velocity.of(i).map((own, axis) => changeAlongDrift((j) => velocity.of(j).parts[axis].sub(own))),
    );
    // The two divergences of the drift in their continuity equation leave this much, which keeps the density true to the spacing.
    const loosening = this.fluid
      .density(i)
      .mul(drift.dot(around.crowding()))
      .mul(settings.formulation === 'conservative' ? 2 : 0);
    this.densityRate.set(i, changeAlongDrift((j) => excessDensity.of(j).sub(excessDensity.of(i))).add(loosening));
  }
}
