import type { FluidExtension } from '../fluid/extension.ts';
import type { FluidParticles } from '../fluid/particles.ts';

/** The density follows the particles' crowding over the time that the flow takes to travel this many h. */
const FOLLOWING_LENGTH = 5;

/**
 * The continuity equation misses some of the flow where an inlet meets a wall, and a consistent sum does not feel the
 * particles that then gather. Letting the density drift towards their summed density makes all that enters move on.
 */
export function volumeKeeping(fluid: FluidParticles): FluidExtension {
  const { set, settings, kernel, restDensity, excessDensity } = fluid;
  const source = set.scalar('crowdingRate');
  return {
    recordSurvey(i, around) {
      const unfelt = around.filledShare().sub(1).mul(restDensity.of(i)).sub(excessDensity.of(i));
      source.set(
        i,
        fluid
          .exposure(i)
          .gt(0)
          .choose(0, unfelt.mul(settings.flowSpeed / (FOLLOWING_LENGTH * kernel.h))),
      );
    },
    densityRate: (i, rate) => rate.add(source.of(i)),
  };
}
