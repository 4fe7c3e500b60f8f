import type { Particle, Vector } from '../../compute/index.ts';
import { openingsOf } from '../../geometry/opening.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import { SectionFrame } from './frame.ts';

/** Fades out the part of a shift along the flow as an outlet nears, and keeps the part across it: Zhan and Chen, eq. 37. */
export function limitedAtOutlets({ world, set }: FluidParticles, i: Particle, shift: Vector): Vector {
  return openingsOf(world.scene).reduce((limited, { spec, section }) => {
    if (spec.type !== 'outlet' || spec.shiftLimiter === 0) return limited;
    const frame = new SectionFrame(section, world.scene.origin);
    const position = set.position.of(i);
    const kept = frame
      .height(position)
      .div(spec.shiftLimiter * world.spec.spacing)
      .square()
      .min(1);
    const removed = frame.fromRim(position).lt(world.spec.spacing).choose(kept.complement(), 0);
    return limited.sub(frame.normal.mul(limited.dot(frame.normal).mul(removed)));
  }, shift);
}
