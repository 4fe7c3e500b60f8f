import { type Particle, type Scalar, type ScalarLike, scalar } from '../../compute/index.ts';
import type { Pair } from '../../particles/neighbour-list.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import { artificialPressure, riemannPressure } from '../fluid/terms.ts';

/** The most by which a wall particle's velocity may exceed the fluid's, which keeps the viscous step stable. */
const STEEPEST_EXTRAPOLATION = 3;

/** Under a free surface a wall must not hold the fluid by suction. */
export const boundedPressure = ({ settings }: FluidParticles, pressure: Scalar): Scalar =>
  settings.cavitates && settings.formulation === 'conservative' ? pressure.max(0) : pressure;

/** A fluid particle's own suction also draws it in, which a thin body has too few particles to stop. */
export const unstuckPressure = (fluid: FluidParticles, f: Particle, pressure: Scalar): Scalar =>
  boundedPressure(fluid, pressure.add(fluid.pressure.of(f))).sub(fluid.pressure.of(f));

/** Velocity is extended in a straight line through the surface, as in Morris et al. (1997). */
export const extrapolationLever = ({ kernel }: FluidParticles, depth: ScalarLike, clearance: Scalar): Scalar =>
  scalar(depth)
    .div(clearance.max(0.25 * kernel.spacing))
    .min(STEEPEST_EXTRAPOLATION);

/** The numerical pressure, per unit density, between a fluid particle and its mirror image in a wall. */
export function wallDissipation(fluid: FluidParticles, parting: Scalar, leaving: Scalar, pair: Pair): Scalar {
  const riemann = fluid.settings.flux === 'riemann' ? riemannPressure(fluid, leaving.mul(-2)) : 0;
  return artificialPressure(fluid, parting.mul(2), pair).add(riemann);
}
