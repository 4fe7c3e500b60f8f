import type { Particle, Scalar } from '../../compute/index.ts';
import type { FluidParticles } from './particles.ts';

export const VON_KARMAN = 0.4187;
const [SMOOTH_WALL, SUBLAYER_EDGE] = [5.45, 11.225];
/** How far from a wall, in spacings, the particles lie that feel most of its friction. */
export const WALL_DISTANCE = 0.6;

/**
 * The wall's shear stress over the speed beside it, from the linear and logarithmic laws of the wall as in Zhan and
 * Chen, eq. 40. As a ratio it stays finite at rest.
 */
export function wallDrag(fluid: FluidParticles, i: Particle, speed: Scalar): Scalar {
  const density = fluid.restDensity.of(i);
  const laminar = fluid.molecularViscosity
    .of(i)
    .max(1e-12)
    .div(WALL_DISTANCE * fluid.kernel.spacing);
  // u⁺y⁺, from which u⁺ follows by iteration.
  const reynolds = speed
    .mul(density)
    .div(laminar)
    .max(SUBLAYER_EDGE ** 2);
  const improved = (plus: Scalar | number): Scalar => reynolds.div(plus).log().div(VON_KARMAN).add(SMOOTH_WALL);
  return speed
    .mul(density)
    .div(improved(improved(improved(SUBLAYER_EDGE))).square())
    .max(laminar);
}
