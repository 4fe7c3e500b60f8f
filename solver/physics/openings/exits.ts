import { reachOf } from '../../case/opening-scales.ts';
import { type Condition, type Particle, scalar } from '../../compute/index.ts';
import { openingsOf } from '../../geometry/opening.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import { SectionFrame } from './frame.ts';

/** Whether a particle is near a place where fluid is removed, which lays bare a new surface time and again. */
export function isNearExit({ world: { scene }, set, kernel }: FluidParticles, i: Particle): Condition {
  return openingsOf(scene).reduce((near, opening) => {
    const height = new SectionFrame(opening.section, scene.origin).height(set.position.of(i));
    if (opening.spec.type === 'freeStream') return near.or(height.gt(reachOf(scene, opening) - kernel.radius));
    return opening.isFree ? near.or(height.abs().lt(2 * kernel.radius)) : near;
  }, scalar(0).gt(0));
}
