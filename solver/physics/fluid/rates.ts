import { type Particle, type Scalar, type Tensor, total, type Vector } from '../../compute/index.ts';
import type { FluidBoundary, Influence } from './boundary.ts';
import type { FluidParticles } from './particles.ts';
import { type FluidPair, selectedTerms, sharesOf } from './terms.ts';

export interface Rates {
  /** From pressure and gravity. */
  readonly acceleration: Vector;
  readonly viscousAcceleration: Vector;
  readonly densityRate: Scalar;
}

/** The equations of motion of one particle. A pass pays only for the rates it uses. */
export function ratesOf(fluid: FluidParticles, boundaries: readonly FluidBoundary[], i: Particle): Rates {
  const { kernel, velocity, correction } = fluid;
  const terms = selectedTerms(fluid);

  /** `direction` × `weight` is Vⱼ∇W, corrected where that is asked for. */
  const sum = <T extends Tensor<T>>(term: (pair: FluidPair, direction: Vector, weight: Scalar) => T): T =>
    fluid.neighbours.sum(i, (pair) => {
      const { j, r } = pair;
      const relative = velocity.of(i).sub(velocity.of(j));
      const direction = correction ? correction.of(i).add(correction.of(j)).assumeSymmetric().mul(0.5).apply(r) : r;
      const weight = kernel.slope(pair).mul(fluid.volume.of(j));
      return term({ ...pair, i, velocity: relative, parting: relative.dot(r) }, direction, weight);
    });
  const stretch = ({ r, distanceSquared }: FluidPair, direction: Vector): Scalar | number =>
    correction ? direction.dot(r).div(distanceSquared.max(1e-12 * kernel.h ** 2)) : 1;

  const influences: Influence[] = [
    {
      pressureForce: sum((pair, direction, weight) =>
        direction.mul(sharesOf(terms, pair, 'pressure').mul(weight)),
      ).neg(),
      viscousForce: sum((pair, direction, weight) =>
        pair.velocity.mul(sharesOf(terms, pair, 'friction').mul(weight).mul(stretch(pair, direction))),
      ),
      divergence: sum((pair, direction, weight) => pair.velocity.dot(direction).mul(weight)).neg(),
    },
    ...boundaries.map((boundary) => boundary.influence(i)),
  ];
  const density = fluid.density(i);
  const accelerationBy = (force: 'pressureForce' | 'viscousForce'): Vector =>
    influences
      .map((influence) => influence[force])
      .reduce((a, b) => a.add(b))
      .div(density);
  const diffusion = sum((pair, _, weight) => sharesOf(terms, pair, 'diffusion').mul(weight));
  return {
    acceleration: accelerationBy('pressureForce').add(fluid.gravity),
    viscousAcceleration: accelerationBy('viscousForce'),
    densityRate: diffusion.sub(density.mul(total(influences.map(({ divergence }) => divergence)))),
  };
}
