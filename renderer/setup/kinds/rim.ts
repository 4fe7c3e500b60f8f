import { along, type Point } from '../../../solver/geometry/point.ts';
import type { Section } from '../../../solver/geometry/section.ts';

const RIM_POINTS = 48;

/** The ends of a line, or a closed loop around a rectangle or disc. */
export function rimOf({ center, tangents, halfSizes, round }: Section): Point[] {
  const at = (factors: readonly number[]): Point =>
    tangents.reduce<Point>((point, tangent, k) => along(point, tangent, factors[k] * halfSizes[k]), center);
  if (tangents.length === 1) return [at([-1]), at([1])];
  if (!round)
    return [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
      [-1, -1],
    ].map(at);
  const angles = Array.from({ length: RIM_POINTS + 1 }, (_, k) => (2 * Math.PI * k) / RIM_POINTS);
  return angles.map((angle) => at([Math.cos(angle), Math.sin(angle)]));
}
