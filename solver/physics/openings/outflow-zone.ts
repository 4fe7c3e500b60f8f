import type { Particle, Vector } from '../../compute/index.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import type { SectionFrame } from './frame.ts';

/**
 * The outgoing wave equation of Alvarado-Rodríguez et al. (2017), eq. 29, for a particle that has left. Without the
 * diffusion across the outlet it is Orlanski's condition, eq. 28. That term's sign is turned, so that it diffuses.
 */
export function outgoingWave(fluid: FluidParticles, frame: SectionFrame, o: Particle, diffuses: boolean): Vector {
  const { neighbours, kernel, volume, velocity } = fluid;
  const outward = frame.normal.neg();
  // Eq. 30, normalised because the support ends with the zone.
  const share = neighbours.sum(o, (pair) => kernel.value(pair).mul(volume.of(pair.j)));
  const carried = neighbours.sum(o, (pair) =>
    velocity
      .of(pair.j)
      .dot(outward)
      .mul(kernel.value(pair).mul(volume.of(pair.j))),
  );
  const convection = carried.div(share).max(0);

  const streamwise = neighbours.sum(o, (pair) =>
    velocity
      .of(pair.j)
      .sub(velocity.of(o))
      .mul(pair.r.dot(outward).mul(kernel.slope(pair)).mul(volume.of(pair.j))),
  );
  const transverse = neighbours.sum(o, (pair) => {
    const across = frame
      .lateral(pair.r)
      .normSquared()
      .div(pair.distanceSquared.add(0.01 * kernel.h ** 2));
    return velocity
      .of(o)
      .sub(velocity.of(pair.j))
      .mul(across.mul(kernel.slope(pair)).mul(volume.of(pair.j)));
  });
  const viscosity = fluid.viscosity.of(o).div(fluid.restDensity.of(o));
  return transverse.mul(viscosity.mul(diffuses ? 2 : 0)).sub(streamwise.mul(convection));
}
