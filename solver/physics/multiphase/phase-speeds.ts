import { maxOf, type Particle, type Pass, type Scalar, total, Uniform } from '../../compute/index.ts';
import type { FluidParticles } from '../fluid/particles.ts';

/** The highest speed of each phase, blended across interfaces, as the scale of shifting: Zhan and Chen, eqs. 34 to 36. */
export class PhaseSpeeds {
  private readonly speeds: Uniform[];
  private readonly measuring: Pass<string>;

  constructor(private readonly fluid: FluidParticles) {
    const { set, phases, velocity } = fluid;
    this.speeds = Array.from({ length: phases.count }, () => new Uniform());
    this.measuring = set.pass<string>('survey', (i) =>
      Object.fromEntries(
        this.speeds.map((_, phase) => [phase, maxOf(phases.index.of(i).eq(phase).choose(velocity.of(i).norm(), 0))]),
      ),
    );
  }

  measure(): void {
    const highest = this.measuring.run();
    this.speeds.forEach((speed, phase) => {
      speed.value = Math.max(0, highest[phase]);
    });
  }

  at(i: Particle): Scalar {
    const { neighbours, kernel, volume, phases } = this.fluid;
    const speedOf = (j: Particle): Scalar =>
      total(this.speeds.map((speed, phase) => phases.index.of(j).eq(phase).choose(speed, 0)));
    const weighted = neighbours.sum(i, (pair) => kernel.value(pair).mul(volume.of(pair.j)).mul(speedOf(pair.j)));
    return weighted.div(neighbours.sum(i, (pair) => kernel.value(pair).mul(volume.of(pair.j))));
  }
}
