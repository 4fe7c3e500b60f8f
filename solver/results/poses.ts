import { motionOf } from '../case/motion.ts';
import type { Case } from '../case/schema/case.ts';
import { along, minus, type Point, times } from '../geometry/point.ts';
import { AT_START, combined, type Pose, poseThrough, weightsOf } from '../geometry/pose.ts';
import type { Frame } from './frame.ts';

/** This many particles of a wall, spread through it, fix its pose. */
const FITTED_PARTICLES = 500;

const meanOf = (points: readonly Point[]): number[] =>
  combined(
    points,
    points.map(() => 1 / points.length),
  );

/** The least-squares map from where points started to where they are. In a plane, z stays as it is. */
function fittedPose(starts: readonly Point[], places: readonly Point[], dimension: number): Pose {
  const [from, to] = [meanOf(starts), meanOf(places)];
  const moments = (points: readonly Point[], middle: Point): Point[] =>
    AT_START.axes.map((axis, k) =>
      k < dimension
        ? points.reduce((sum, point, n) => along(sum, minus(point, middle), starts[n][k] - from[k]), times(axis, 0))
        : axis,
    );
  const [before, after] = [moments(starts, from), moments(places, to)];
  const axes = AT_START.axes.map((axis) => combined(after, weightsOf(before, axis)));
  return poseThrough(axes, from, to);
}

/** The pose of each moving wall, by its index in the case, from the displacements of its particles in a frame. */
export function wallPoses({ bodies, dimension }: Case, { body, position, fields }: Frame): Map<number, Pose> {
  const poses = new Map<number, Pose>();
  const { displacement } = fields;
  bodies.forEach((wall, index) => {
    if (wall.type !== 'wall' || !motionOf(wall) || !displacement) return;
    // A body's particles follow one another in a frame.
    const [first, last] = [body.indexOf(index), body.lastIndexOf(index)];
    if (first < 0) return;
    const count = Math.min(FITTED_PARTICLES, last - first + 1);
    const chosen = Array.from({ length: count }, (_, k) => first + Math.floor((k * (last - first + 1)) / count));
    const read = (values: Frame['position'], k: number): Point => [...values.subarray(3 * k, 3 * k + 3)];
    const places = chosen.map((k) => read(position, k));
    const starts = chosen.map((k, n) => minus(places[n], read(displacement, k)));
    poses.set(index, fittedPose(starts, places, dimension));
  });
  return poses;
}
