import { along, cross, dot, minus, norm, type Point, plus, times } from './point.ts';

/** Where a rigid body is, in three dimensions: the point that started at p is at `shift` + Σ pₖ `axes`ₖ. */
export interface Pose {
  readonly axes: readonly Point[];
  readonly shift: Point;
}

export const AT_START: Pose = {
  axes: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  shift: [0, 0, 0],
};

export const inSpace = ([x = 0, y = 0, z = 0]: Point = []): number[] => [x, y, z];

/** Σ weightsₖ vectorsₖ: a matrix, given by its columns, times a vector. */
export const combined = (vectors: readonly Point[], weights: Point): number[] =>
  weights.reduce<number[]>((sum, weight, k) => along(sum, vectors[k], weight), [0, 0, 0]);

/** The weights with which three vectors make up a fourth, by Cramer's rule. */
export function weightsOf([a, b, c]: readonly Point[], sum: Point): number[] {
  const normals = [cross(b, c), cross(c, a), cross(a, b)];
  return normals.map((normal) => dot(normal, sum) / dot(normals[0], a));
}

/** A vector turned about the direction of `turn`, by its length in radians. */
export function turned(vector: Point, turn: Point): number[] {
  const angle = norm(turn);
  if (angle === 0) return [...vector];
  const axis = times(turn, 1 / angle);
  const aside = cross(axis, vector);
  return along(along(vector, aside, Math.sin(angle)), cross(axis, aside), 2 * Math.sin(angle / 2) ** 2);
}

/** The pose with these axes that carries `from` to `to`. */
export const poseThrough = (axes: readonly Point[], from: Point, to: Point): Pose => ({
  axes,
  shift: minus(inSpace(to), combined(axes, from)),
});

export const posed = ({ axes, shift }: Pose, point: Point): number[] =>
  plus(shift, combined(axes, point)).slice(0, point.length);

/** Where a point of the body started. */
export const unposed = ({ axes, shift }: Pose, point: Point): number[] =>
  point.map((_, k) => dot(axes[k], minus(inSpace(point), shift)));

/** As a 4 × 4 matrix by columns, which is how vtk.js takes it. */
export const poseMatrix = ({ axes, shift }: Pose): number[] => [...axes.flatMap((axis) => [...axis, 0]), ...shift, 1];
