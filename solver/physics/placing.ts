import type { Point } from '../geometry/point.ts';
import type { Field } from '../particles/field.ts';
import type { ParticleSet } from '../particles/particle-set.ts';
import type { Reader } from '../particles/sampling.ts';
import type { World } from './system.ts';

/** Fills a set with the particles of some of the case's bodies. `initialiser` gives what sets each one's own fields. */
export function placeBodies(
  { scene }: World,
  set: ParticleSet,
  bodies: readonly number[],
  initialiser: (index: number) => (particle: number, point: Point, volume: number) => void,
): void {
  let particle = set.add(bodies.reduce((count, index) => count + scene.sample(index).count, 0));
  const axes = set.position.arrays;
  bodies.forEach((index, body) => {
    const initialise = initialiser(index);
    scene.sample(index).forEach((point, volume) => {
      for (let axis = 0; axis < axes.length; axis++) axes[axis][particle] = point[axis] - scene.origin[axis];
      set.body.values[particle] = body;
      initialise(particle++, point, volume);
    });
  });
}

export const readers = ({ columns }: Pick<Field<never>, 'columns'>): Reader[] =>
  columns.map((column) => (index) => column.values[index]);

export const placeOf = ({ scene }: World, set: ParticleSet, particle: number): number[] =>
  set.position.read(particle).map((x, axis) => x + scene.origin[axis]);
