import { Complaint } from '../case/problem.ts';
import { clip } from './clip.ts';
import { meshFrom } from './mesh.ts';
import { enclosing, grown, overlap, type Point, shared, sizeOf } from './point.ts';
import type { Figure, Shape } from './shape.ts';

export type Operation = 'union' | 'difference' | 'intersection';

/** Each operation is an intersection of parts or their complements (−1), complemented as a whole for a union. */
const signOf = (operation: Operation, part: number): number =>
  operation === 'union' || (operation === 'difference' && part > 0) ? -1 : 1;

export function combinedDistance(operation: Operation, parts: readonly Shape[]): Shape['distance'] {
  const signs = parts.map((_, part) => signOf(operation, part));
  return (point) => {
    let furthest = -Infinity;
    for (let k = 0; k < parts.length; k++) furthest = Math.max(furthest, signs[k] * parts[k].distance(point));
    return signs[0] * furthest;
  };
}

export function combine(operation: Operation, parts: readonly Figure[]): Figure {
  const boxes = parts.map(({ bounds }) => bounds);
  const bounds = { union: enclosing(boxes), difference: boxes[0], intersection: boxes.reduce(shared) }[operation];
  if (sizeOf(bounds).some((size) => size <= 0))
    throw new Complaint('The shapes have nothing in common.', 'Move them so that they overlap.');
  const kept = operation === 'difference' ? parts.slice(0, 1) : parts;
  const thin = kept.filter(({ thickness }) => thickness !== undefined);
  const isSheet = operation === 'union' ? thin.length === parts.length : thin.length > 0;
  const tiny = 1e-7 * Math.max(...sizeOf(bounds));

  /** The cells of one part that lie on the result's surface. Of two faces that coincide, one is kept or neither. */
  const surfaceOf = (part: Figure, own: number, size: number): Point[][] => {
    const others = parts
      .map((other, k) => ({ other, sign: signOf(operation, k), k }))
      .filter(({ other, sign, k }) => k !== own && (sign > 0 || overlap(grown(other.bounds, tiny), part.bounds)))
      .filter(({ other }) => !(isSheet && operation === 'union' && other.thickness));
    const beyond = (point: Point): number =>
      others.reduce((furthest, { other, sign, k }) => {
        const yields = k < own || sign !== signOf(operation, own);
        return Math.max(furthest, sign * other.distance(point) + (yields ? tiny : -tiny));
      }, -Infinity);
    const cells = clip(part.mesh(size), beyond, size);
    return operation === 'difference' && own > 0 ? cells.map((corners) => corners.toReversed()) : cells;
  };

  return {
    bounds,
    thickness: isSheet ? thin[0].thickness : undefined,
    aligned: parts.every(({ aligned }) => aligned),
    planes: bounds.min.map((low, axis) =>
      parts.flatMap(({ planes }) => planes[axis]).filter((plane) => plane >= low && plane <= bounds.max[axis]),
    ),
    distance: combinedDistance(operation, parts),
    mesh: (size) =>
      meshFrom(
        bounds.min.length,
        parts.flatMap((part, k) => (isSheet && !thin.includes(part) ? [] : surfaceOf(part, k, size))),
      ),
  };
}
