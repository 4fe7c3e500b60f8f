import type { Subject, Vector } from '../../compute/index.ts';
import type { VectorField } from '../../particles/field.ts';
import type { StructureParticles } from '../structure/particles.ts';
import type { Supports } from '../structure/supports.ts';

/**
 * The unit vector through a shell's thickness. It is stepped as a vector rather than as two angles, so it has no pole
 * and turns through any angle.
 */
export class Director {
  readonly normal: VectorField;
  /** ṅ, and n̈ without its part along n. */
  private readonly rate: VectorField;
  private readonly acceleration: VectorField;
  /** The square of the radius of gyration. */
  private readonly gyration: number;

  constructor(
    private readonly particles: StructureParticles,
    private readonly supports: Supports,
  ) {
    const { set, thickness, spacing } = particles;
    this.normal = set.vector('normal');
    this.rate = set.vector('tiltRate');
    this.acceleration = set.vector('tiltAcceleration');
    // A thin shell's fibres would ring far faster than any wave the particles resolve. With the inertia of a cell they
    // no longer set the time step, and bending waves change only at second order in the spacing.
    this.gyration = Math.max(thickness ** 2 / 12, spacing ** 2 / 6);
  }

  /** Starts the director turning as the surface under it does. */
  launch(i: Subject, rate: Vector): void {
    this.rate.set(i, this.allowed(i, rate));
  }

  drift(i: Subject): void {
    const { particles } = this;
    const before = this.normal.of(i);
    const rate = particles.kicked(this.rate.of(i), this.acceleration.of(i));
    const after = before.add(rate.mul(particles.step)).normalised();
    this.normal.set(i, after);
    // The same angular velocity n × ṅ, on the new director.
    this.rate.set(i, rate.mul(before.dot(after)).sub(before.mul(rate.dot(after))));
  }

  /** `force` is the one that does work on a change of the director. */
  kick(i: Subject, force: Vector): void {
    const acceleration = this.allowed(i, force.div(this.particles.mass.of(i).mul(this.gyration)));
    this.acceleration.set(i, acceleration);
    this.rate.set(i, this.particles.kicked(this.rate.of(i), acceleration));
  }

  private allowed(i: Subject, change: Vector): Vector {
    const normal = this.normal.of(i);
    return this.supports.freeTilt(i, change.sub(normal.mul(change.dot(normal))));
  }
}
