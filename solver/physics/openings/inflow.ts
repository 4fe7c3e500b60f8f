import { variablesOf } from '../../case/expression.ts';
import { reachOf } from '../../case/opening-scales.ts';
import type { FluidBody } from '../../case/schema/fluid.ts';
import { type Scalar, scalar, total, type Vector, vector } from '../../compute/index.ts';
import type { Opening } from '../../geometry/opening.ts';
import { minus } from '../../geometry/point.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import { formulaAt } from '../formula.ts';

/** A ramp of this many sound crossings leaves next to no ringing. */
const CROSSINGS = 6;

/** The smooth start of Zhang et al. (2023), eqs. 14 and 15: from 0 to 1 along half a cosine. */
export class Ramp {
  readonly duration: number;

  constructor(
    private readonly fluid: FluidParticles,
    opening: Opening,
  ) {
    const { spec } = opening;
    const { world, settings } = fluid;
    const nodes = opening.surveyNodes();
    const startsMoving = (world.spec.bodies[opening.body] as FluidBody).velocity !== undefined;
    const sudden = opening.setsSpeed
      ? nodes.some(({ point }) => opening.speedAt(point, 0, nodes) !== 0)
      : spec.type === 'inlet' && spec.pressure !== undefined && !variablesOf(spec.pressure).includes('t');
    const pushes = nodes.some(({ point }) => opening.isWet(point));
    const automatic =
      sudden && pushes && !startsMoving ? (CROSSINGS * reachOf(world.scene, opening)) / settings.soundSpeed : 0;
    this.duration = spec.type === 'outlet' ? 0 : (spec.ramp ?? automatic);
  }

  private get phase(): Scalar {
    return this.fluid.world.time.div(this.duration).min(1).mul(Math.PI);
  }

  get share(): Scalar {
    return this.duration > 0 ? this.phase.cos().complement().mul(0.5) : scalar(1);
  }

  get rate(): Scalar {
    return this.duration > 0 ? this.phase.sin().mul(Math.PI / (2 * this.duration)) : scalar(0);
  }
}

/** The speed that an inlet sets at a point of its plane, before the ramp: `Opening.speedAt` inside a pass. */
export function inflowSpeed({ world }: FluidParticles, opening: Opening, foot: Vector): Scalar {
  const { spec } = opening;
  if (spec.type === 'outlet') return scalar(0);
  const profile = opening.parabolas().reduce((product, { directions, middle, half, peak }) => {
    const offset = foot.sub(vector(minus(middle, world.scene.origin)));
    const squared = total(directions.map((direction) => offset.dot(vector(direction)).square()));
    return product
      .mul(
        squared
          .div(half ** 2)
          .complement()
          .max(0),
      )
      .mul(peak);
  }, scalar(1));
  if (spec.type === 'freeStream' || spec.flowRate === undefined)
    return formulaAt(world, spec.speed ?? 0, foot).mul(profile);
  const fed = opening.openNodes().filter(({ point }) => opening.isSubmerged(point));
  return formulaAt(world, spec.flowRate, foot).mul(profile).div(opening.effectiveArea(fed));
}
