import {
  type Condition,
  type Particle,
  type Pass,
  type Scalar,
  scalar,
  type Vector,
  vector,
} from '../../compute/index.ts';
import type { Unknown } from '../../compute/linear/index.ts';
import { openingsOf } from '../../geometry/opening.ts';
import type { Property } from '../../particles/field.ts';
import type { Pair } from '../../particles/neighbour-list.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import { SectionFrame } from '../openings/frame.ts';

/** A fit takes over as the fluid's share of a particle's kernel rises to this. */
const TRUSTED_SHARE = 0.004;

/** Whether a particle is in the buffer of an opening that sets the speed, or of one that sets the pressure. */
export function isHeldBy({ held, world }: FluidParticles, particle: Particle, sets: 'speed' | 'pressure'): Condition {
  return openingsOf(world.scene).reduce(
    (any, { setsSpeed }, k) => (held && setsSpeed === (sets === 'speed') ? any.or(held.of(particle).eq(k + 1)) : any),
    scalar(0).gt(0),
  );
}

/** The fluid proper, as a particle in a buffer sees it. */
class View {
  readonly share: Scalar;

  constructor(
    private readonly fluid: FluidParticles,
    private readonly i: Particle,
  ) {
    this.share = fluid.neighbours.sum(i, (pair) => this.weight(pair));
  }

  mean<T extends Unknown<T>>(value: (pair: Pair) => T): T {
    const sum = this.fluid.neighbours.sum(this.i, (pair) => value(pair).mul(this.weight(pair)));
    return sum.mul(this.share.max(1e-12).inverse());
  }

  private weight(pair: Pair): Scalar {
    const { fluid } = this;
    return fluid.isHeld(pair.j).choose(0, fluid.kernel.value(pair).mul(fluid.volume.of(pair.j)));
  }
}

/** The fluid's pressure carried on into the buffers: what probes see there, and what a particle has when it enters. */
export function carriedPressure(
  fluid: FluidParticles,
  fluidGradient: Property<Vector>,
): { pressure: Property<Scalar>; gradient: Property<Vector>; pass: Pass } {
  const pressure = fluid.set.scalar('carriedPressure', { scratch: true });
  const gradient = fluid.set.vector('carriedGradient', { scratch: true });
  const pass = fluid.set.pass('openings', (i) => {
    const view = new View(fluid, i);
    const carried = view.mean(({ j, r }) =>
      fluid.pressure.of(j).add(fluidGradient.of(j).dot(r).mul(fluid.restDensity.of(j))),
    );
    pressure.set(i, view.share.gt(1e-6).choose(carried, fluid.pressure.of(i)));
    gradient.set(
      i,
      view.mean(({ j }) => fluidGradient.of(j)),
    );
  });
  return { pressure, gradient, pass };
}

/** The fluid's velocity on a particle's line, from a parabola fitted across the opening. */
function fittedVelocity(fluid: FluidParticles, frame: SectionFrame, i: Particle): Vector {
  const { kernel, velocity } = fluid;
  const view = new View(fluid, i);
  const basis = ({ r }: Pair): Vector => {
    const aside = frame.lateral(r).div(kernel.h);
    return vector([...aside.parts, aside.normSquared()]);
  };
  const centroid = view.mean(basis);
  const spread = view.mean((pair) => basis(pair).outer(basis(pair))).sub(centroid.outer(centroid));
  const lever = spread.addDiagonal(0.001).inverse().apply(centroid);
  const trust = view.share.div(TRUSTED_SHARE).min(1);
  return velocity.of(i).map((own, axis) => {
    const excess = ({ j }: Pair): Scalar => velocity.of(j).parts[axis].sub(own);
    const covariance = view.mean((pair) => basis(pair).mul(excess(pair))).sub(centroid.mul(view.mean(excess)));
    return own.add(view.mean(excess).sub(covariance.dot(lever)).mul(trust));
  });
}

/**
 * A buffer's mean flattens the profile a little, and an incompressible fluid answers that with a step in the pressure.
 * This gives the function that restores the profile's curvature to the particles that have just left.
 */
export function outflowProfile(fluid: FluidParticles): (() => void) | undefined {
  const { set, held, velocity, world } = fluid;
  const outlets = openingsOf(world.scene).flatMap(({ spec, section, isFree }, k) =>
    spec.type === 'outlet' && spec.zone === 'extrapolated' && !isFree
      ? [{ number: k + 1, frame: new SectionFrame(section, world.scene.origin) }]
      : [],
  );
  if (!held || outlets.length === 0) return undefined;
  const fitted = set.vector('outflowVelocity', { scratch: true });
  const fit = set.pass('openings', (i) => {
    const chosen = outlets.reduce((rest, { number, frame }) => {
      const leaving = held.of(i).eq(number).and(velocity.of(i).dot(frame.normal).lt(0));
      return leaving.choose(fittedVelocity(fluid, frame, i), rest);
    }, velocity.of(i));
    fitted.set(i, chosen);
  });
  const adopt = set.pass('openings', (i) => velocity.set(i, fitted.of(i)));
  return () => {
    fit.run();
    adopt.run();
  };
}
