import { methodOf } from '../../case/structure-settings.ts';
import { maxOf, minOf, type Pass, type Reduction, type Subject, sumOf } from '../../compute/index.ts';
import { mover } from '../../particles/advance.ts';
import { type StepLimit, tightest } from '../system.ts';
import type { Forces, Stepper, StepperContext } from './formulation.ts';
import type { StructureParticles } from './particles.ts';

/** How much a viscosity of `damping` × ρch/2 shortens the stable step of central differences. */
const dampedShare = (damping: number): number => Math.hypot(1, damping / 2) - damping / 2;

/** Velocity Verlet in three passes: move, strain, force. */
export class Verlet implements Stepper {
  private readonly prepare: Pass;
  private readonly move: Pass;
  private readonly strain: Pass<'waveSquared' | 'lowestJ' | 'highestJ'>;
  private readonly force: Pass<string>;

  constructor(
    private readonly particles: StructureParticles,
    private readonly formulation: Forces,
    private readonly context: StepperContext,
  ) {
    const { set, velocity, meanVelocity, acceleration, displacement, step } = particles;
    const { supports } = context;
    this.prepare = set.pass('preparation', (i) => {
      formulation.prepare(i);
      meanVelocity.set(i, supports.free(i, velocity.of(i)));
    });
    const movers = [set.position, displacement].map((field) => mover(set, field));
    this.move = set.pass('integration', (i) => {
      const coasting = particles.kicked(velocity.of(i), acceleration.of(i));
      const guided = supports
        .target(i)
        .sub(supports.held(i, displacement.of(i)))
        .mul(particles.perStep);
      const mean = supports.free(i, coasting).add(guided);
      meanVelocity.set(i, mean);
      for (const move of movers) move(i, mean.mul(step));
      formulation.drift?.(i);
    });
    this.strain = set.pass('stress', (i) => {
      const { waveSquared, volumeRatio } = formulation.strain(i);
      return { waveSquared: maxOf(waveSquared), lowestJ: minOf(volumeRatio), highestJ: maxOf(volumeRatio) };
    });
    this.force = set.pass('forces', (i) => this.accelerate(i));
  }

  start(): void {
    this.prepare.run();
    this.advance();
  }

  stepLimit(): StepLimit {
    const { kernel, world, body } = this.particles;
    const { wave, acceleration } = this.context.state;
    const { cfl } = methodOf(world.spec, body);
    const viscous = Math.min(1, dampedShare(this.formulation.damping) / dampedShare(1));
    return tightest([
      { step: (cfl * viscous * kernel.h) / wave, cause: 'elastic waves' },
      { step: cfl * Math.sqrt(kernel.h / acceleration), cause: 'acceleration' },
    ]);
  }

  drift(): void {
    this.move.run();
  }

  advance(): void {
    const { state, relaxation } = this.context;
    const { waveSquared, lowestJ, highestJ } = this.strain.run();
    const sums = this.force.run();
    state.wave = Math.sqrt(waveSquared);
    state.lowestJ = lowestJ;
    state.highestJ = highestJ;
    state.speed = Number.isFinite(sums.checksum) ? Math.sqrt(sums.speedSquared) : Number.NaN;
    state.acceleration = Math.sqrt(sums.accelerationSquared);
    relaxation?.note(sums);
  }

  private accelerate(i: Subject): Record<string, Reduction> {
    const { particles, formulation, context } = this;
    const { supports } = context;
    const internal = formulation.force(i).add(context.touching(i));
    const acceleration = internal.add(context.loading(i));
    const free = supports.free(i, acceleration);
    const mean = particles.meanVelocity.of(i);
    const velocity = particles.kicked(supports.free(i, mean), free).add(supports.held(i, mean));
    particles.acceleration.set(i, acceleration);
    particles.velocity.set(i, velocity);
    return {
      speedSquared: maxOf(velocity.normSquared()),
      accelerationSquared: maxOf(free.normSquared()),
      // A maximum may pass over a value that is not a number; a sum does not.
      checksum: sumOf(velocity.normSquared()),
      ...context.relaxation?.measure(i, internal, free),
    };
  }
}
