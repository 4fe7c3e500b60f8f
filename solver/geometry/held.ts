import type { Sample } from './lattice.ts';
import type { Point } from './point.ts';
import type { Shape } from './shape.ts';

/** A region takes in points that lie on it to within this many spacings. */
export const ON_REGION = 1e-4;
/** A surface layer lies half a spacing deep, or a little more on a stretched lattice. */
const TOUCHING = 0.75;

/** Tells which particles a region of a support or load takes: those inside it or, if none are, the layer that touches it. */
export function takenBy(region: Shape, sample: Sample, spacing: number): (point: Point) => boolean {
  let nearest = Infinity;
  sample.forEach((point) => {
    nearest = Math.min(nearest, region.distance(point));
  });
  const limit = spacing * (nearest <= ON_REGION * spacing ? ON_REGION : TOUCHING);
  return (point) => region.distance(point) <= limit;
}
