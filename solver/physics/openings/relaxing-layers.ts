import type { FluidExtension } from '../fluid/extension.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import type { Buffer } from './buffer.ts';
import { inflowSpeed } from './inflow.ts';

/** The share of its difference from the inflow that a particle loses each step. */
const RELAXATION = 0.3;

/** Draws the first layers inside an inlet towards its velocity: Zhang et al. (2023), eq. 12; Zhan and Chen, eq. 31. */
export function relaxingLayers(fluid: FluidParticles, { opening, frame, ramp }: Buffer): FluidExtension | undefined {
  const { spacing } = fluid.kernel;
  const depth = opening.spec.type === 'outlet' || !opening.setsSpeed ? 0 : opening.spec.relaxation * spacing;
  if (depth === 0) return undefined;
  return {
    acceleration(i, acceleration) {
      const position = fluid.set.position.of(i);
      const inflow = frame.normal.mul(inflowSpeed(fluid, opening, frame.foot(position)).mul(ramp.share));
      const inside = frame
        .height(position)
        .abs()
        .lt(depth)
        .and(frame.fromRim(position).lt(0.5 * spacing));
      return acceleration.add(
        inflow.sub(fluid.velocity.of(i)).mul(inside.choose(RELAXATION / fluid.world.plan.step, 0)),
      );
    },
  };
}
