import { along, dot, norm, type Point } from '../geometry/point.ts';
import { deformed, PARTICLE_RADIUS, planeOf, shownParticles } from './drawing.ts';
import type { Frame } from './frame.ts';
import { findQuantity, quantityReader } from './quantity.ts';
import type { RunContext } from './run-context.ts';
import type { View } from './view.ts';

/** A line of sight. `reach` is how far beside it a particle still counts as pointed at. */
export interface Ray {
  readonly origin: Point;
  readonly direction: Point;
  readonly reach: number;
}

/** The particle that a ray meets first among those a view shows, or failing that the nearest within `reach` of it. */
export function pickParticle(context: RunContext, saved: Frame, view: View, ray: Ray): number | undefined {
  const { dimension, spacing } = context.spec;
  const frame = deformed(saved, view.deformation);
  const read = quantityReader(frame, findQuantity(frame, dimension, view.quantity));
  const plane = view.style === 'contour' && dimension === 3 ? planeOf(context, view) : undefined;
  let best: { index?: number; miss: number; depth: number } = { miss: Math.max(ray.reach, spacing), depth: Infinity };
  for (const index of shownParticles(context.matter(frame), view, read).indices) {
    if (plane && Math.abs(frame.position[3 * index + plane.axis] - plane.at) > spacing) continue;
    const offset = ray.origin.map((x, axis) => frame.position[3 * index + axis] - x);
    const distance = dot(offset, ray.direction);
    const aside = norm(along(offset, ray.direction, -distance));
    const [miss, depth] =
      aside < PARTICLE_RADIUS * spacing
        ? [0, distance - Math.sqrt((PARTICLE_RADIUS * spacing) ** 2 - aside ** 2)]
        : [aside, distance];
    if (miss < best.miss || (miss === best.miss && depth < best.depth)) best = { index, miss, depth };
  }
  return best.index;
}
