import { peakInflow } from '../../case/opening-scales.ts';

import { type Particle, type Pass, type Subject, type Vector, vector } from '../../compute/index.ts';
import { minus } from '../../geometry/point.ts';
import type { ScalarField } from '../../particles/field.ts';
import type { FluidExtension } from '../fluid/extension.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import type { Surroundings } from '../fluid/surroundings.ts';
import type { Buffer } from './buffer.ts';
import { inflowSpeed } from './inflow.ts';

/** What the free-stream boundary of Zhang et al. (2023) adds to an inlet: the far field, and a ramp for all the fluid. */
export class FreeStream implements FluidExtension {
  private readonly filled: ScalarField;
  private readonly farField: Pass;

  constructor(
    private readonly fluid: FluidParticles,
    private readonly buffer: Buffer,
  ) {
    const { set, velocity, excessDensity, restDensity, world } = fluid;
    const { opening, frame } = buffer;
    this.filled = set.scalar(`filled ${buffer.number}`, { scratch: true });
    const nodes = opening.surveyNodes();
    const { speed } = peakInflow(world.scene, opening);
    const swiftness = (node: (typeof nodes)[number]): number =>
      Math.abs(opening.speedAt(node.point, world.spec.time.end, nodes) / speed);
    const swiftest = nodes.reduce((a, b) => (swiftness(b) > swiftness(a) ? b : a));

    this.farField = set.pass('openings', (i) => {
      const exposed = fluid.exposure(i).gt(0).and(fluid.isHeld(i).not());
      // Eq. 10 where the summed density is the lower, as it is at an edge: the excess shrinks by the share that is filled.
      const excess = exposed.choose(excessDensity.of(i).mul(this.filled.of(i).min(1)), excessDensity.of(i));
      excessDensity.set(i, excess);
      fluid.pressure.set(i, exposed.choose(fluid.pressureAt(i, excess), fluid.pressure.of(i)));
      // Eq. 11.
      const far = inflowSpeed(fluid, opening, vector(minus(swiftest.point, world.scene.origin))).mul(buffer.ramp.share);
      const lag = far.sub(velocity.of(i).dot(frame.normal)).mul(excess.div(restDensity.of(i)).neg().max(0));
      velocity.set(i, velocity.of(i).add(frame.normal.mul(exposed.choose(lag, 0))));
    });
  }

  recordSurvey(i: Subject, around: Surroundings): void {
    this.filled.set(i, around.filledShare());
  }

  afterSurvey(): void {
    this.farField.run();
  }

  acceleration(i: Particle, acceleration: Vector): Vector {
    const { fluid, buffer } = this;
    const { frame, ramp } = buffer;
    const position = fluid.set.position.of(i);
    const stream = frame.normal.mul(inflowSpeed(fluid, buffer.opening, frame.foot(position)));
    // Eq. 15: all the fluid gathers speed together, since there are no walls to keep its shape.
    return acceleration.add(stream.mul(ramp.rate));
  }
}
