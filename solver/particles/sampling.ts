import { middleOf, norm, plus, sizeOf } from '../geometry/point.ts';
import type { Shape } from '../geometry/shape.ts';
import type { Kernel } from './kernel.ts';

/** One part of a field, read by particle index. */
export type Reader = (index: number) => number;

/** Particles that can be searched, in a running simulation or a saved frame. Points are in the case's coordinates. */
export interface Cloud {
  readonly volume: Reader;
  /** Visits at least every particle within `radius`, with its offset from the point. The offset array is reused. */
  near(point: readonly number[], radius: number, visit: (index: number, offset: readonly number[]) => void): void;
}

/** A point counts as wet above this share of a full kernel: a wall corner in 3D has an eighth. */
const WET_SHARE = 0.1;

function visitWeights(
  cloud: Cloud,
  kernel: Kernel,
  point: readonly number[],
  visit: (index: number, weight: number, offset: readonly number[]) => void,
): void {
  cloud.near(point, kernel.radius, (index, offset) => {
    let squared = 0;
    for (const part of offset) squared += part * part;
    const weight = squared < kernel.radius ** 2 ? kernel.valueAt(Math.sqrt(squared)) * cloud.volume(index) : 0;
    if (weight > 0) visit(index, weight, offset);
  });
}

/** The share of the kernel around a point that the particles fill: 1 inside, ½ on a flat surface. */
export function filledShare(cloud: Cloud, kernel: Kernel, point: readonly number[]): number {
  let share = 0;
  visitWeights(cloud, kernel, point, (_, weight) => {
    share += weight;
  });
  return share;
}

/** Solves a small symmetric positive system by elimination, in place. */
function solve(matrix: number[][], right: number[]): number[] {
  matrix.forEach((pivotRow, pivot) => {
    matrix.forEach((row, k) => {
      if (k === pivot) return;
      const factor = row[pivot] / pivotRow[pivot];
      for (let column = 0; column < row.length; column++) row[column] -= factor * pivotRow[column];
      right[k] -= factor * right[pivot];
    });
  });
  return right.map((value, k) => value / matrix[k][k]);
}

/**
 * The weights that give a field's value at a point, by a linear least-squares fit, so that a point on a wall or a
 * surface reads the value there rather than that of the nearest particles. Undefined where the point is dry.
 */
export function interpolationWeights(
  cloud: Cloud,
  kernel: Kernel,
  point: readonly number[],
): { index: number; weight: number }[] | undefined {
  const found: { index: number; weight: number; offset: number[] }[] = [];
  visitWeights(cloud, kernel, point, (index, weight, offset) =>
    found.push({ index, weight, offset: offset.map((x) => x / kernel.h) }),
  );
  const share = found.reduce((sum, { weight }) => sum + weight, 0);
  if (share < WET_SHARE) return undefined;

  const average = (term: (offset: number[]) => number): number =>
    found.reduce((sum, { weight, offset }) => sum + weight * term(offset), 0) / share;
  const mean = point.map((_, axis) => average((offset) => offset[axis]));
  // The small diagonal keeps the slope bounded where the particles lie on a line or a sheet.
  const spread = mean.map((a, row) =>
    mean.map(
      (b, column) => average((offset) => (offset[row] - a) * (offset[column] - b)) + (row === column ? 2e-4 : 0),
    ),
  );
  const lever = solve(spread, [...mean]);
  return found.map(({ index, weight, offset }) => ({
    index,
    weight: (weight / share) * offset.reduce((factor, x, axis) => factor - lever[axis] * (x - mean[axis]), 1),
  }));
}

/** The parts of a field at a point, or undefined where the point is dry. */
export function interpolate(
  cloud: Cloud,
  kernel: Kernel,
  point: readonly number[],
  parts: readonly Reader[],
): number[] | undefined {
  const weights = interpolationWeights(cloud, kernel, point);
  return weights && parts.map((part) => weights.reduce((sum, { index, weight }) => sum + weight * part(index), 0));
}

export interface Gauge {
  readonly foot: readonly number[];
  readonly up: readonly number[];
  /** How far above the foot to look. */
  readonly reach: number;
}

/**
 * The height above the foot of the top of the lowest body of fluid, so spray overhead is not counted; undefined if
 * the gauge is dry. The surface is where the fluid fills half of the room that `walls` leave.
 */
export function surfaceLevel(
  fluid: Cloud,
  walls: Cloud | undefined,
  kernel: Kernel,
  { foot, up, reach }: Gauge,
): number | undefined {
  const step = kernel.spacing / 2;
  let below = 0;
  for (let height = 0; height <= reach + kernel.radius; height += step) {
    const point = foot.map((x, axis) => x + height * up[axis]);
    const share = filledShare(fluid, kernel, point);
    const room = share > 0 && walls ? 1 - filledShare(walls, kernel, point) : 1;
    const fill = share / Math.max(room, 2 * WET_SHARE);
    if (below >= 0.5 && fill < 0.5) return height - (step * (0.5 - fill)) / (below - fill);
    below = fill;
  }
  return undefined;
}

/** The mean by volume, the least and the greatest of a field inside a shape; of a vector, its length. Undefined if dry. */
export function regionStatistics(cloud: Cloud, shape: Shape, parts: readonly Reader[]): number[] | undefined {
  const middle = middleOf(shape.bounds);
  let [volume, sum, least, greatest] = [0, 0, Infinity, -Infinity];
  cloud.near(middle, norm(sizeOf(shape.bounds)) / 2, (index, offset) => {
    if (cloud.volume(index) === 0 || shape.distance(plus(middle, offset)) > 0) return;
    const value = parts.length === 1 ? parts[0](index) : norm(parts.map((part) => part(index)));
    volume += cloud.volume(index);
    sum += cloud.volume(index) * value;
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  });
  return volume > 0 ? [sum / volume, least, greatest] : undefined;
}
