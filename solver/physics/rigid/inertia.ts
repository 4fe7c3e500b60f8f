import type { FreeMotion } from '../../case/schema/motion.ts';
import type { Sample } from '../../geometry/lattice.ts';
import { along, dot, minus, type Point, plus, times } from '../../geometry/point.ts';
import { AT_START, inSpace } from '../../geometry/pose.ts';

export interface Inertia {
  readonly mass: number;
  readonly centre: Point;
  /** The columns of the tensor about the centre, as the body starts. */
  readonly tensor: readonly Point[];
}

/** A tensor with a point mass added at the end of an arm. */
export const withPointMass = (tensor: readonly Point[], mass: number, arm: Point): Point[] =>
  tensor.map((column, k) => plus(column, times(along(times(AT_START.axes[k], dot(arm, arm)), arm, -arm[k]), mass)));

/** Of a uniform body made of these pieces, unless its motion says otherwise. */
export function inertiaOf(pieces: Sample, motion: FreeMotion, materialDensity = 0): Inertia {
  let [volume, moment] = [0, inSpace()];
  pieces.forEach((point, share) => {
    volume += share;
    moment = along(moment, inSpace(point), share);
  });
  const centroid = times(moment, 1 / volume);
  const mass = motion.mass ?? volume * (motion.density ?? materialDensity);
  let tensor: Point[] = AT_START.axes.map(() => inSpace());
  pieces.forEach((point, share) => {
    tensor = withPointMass(tensor, (motion.inertiaFactor * mass * share) / volume, minus(inSpace(point), centroid));
  });
  return { mass, centre: inSpace(motion.centreOfMass ?? centroid), tensor };
}
