import { sweptBounds } from '../../case/motion.ts';
import { periodsOf } from '../../case/query.ts';
import { openingsOf } from '../../geometry/opening.ts';
import { type Bounds, enclosing, grown, overlap, sizeOf } from '../../geometry/point.ts';
import type { Scene } from '../../geometry/scene.ts';
import type { ParticleSet } from '../../particles/particle-set.ts';

/** Beyond these bounds a fluid particle is lost. Without walls the fluid is in free flight, and is never lost. */
export function domainOf(scene: Scene): Bounds | undefined {
  const { spec } = scene;
  if (spec.domain) return scene.shape(spec.domain, ['domain']).bounds;
  if (!spec.bodies.some(({ type }) => type === 'wall')) return undefined;
  const holdsAll = (vessel: number): boolean =>
    spec.bodies.every(
      ({ type }, index) => type !== 'fluid' || overlap(scene.shapes[index].bounds, scene.shapes[vessel].bounds),
    );
  const tank = spec.bodies.findIndex(
    (body, index) =>
      body.type === 'wall' && body.wetted === 'inside' && !body.openTop && !body.motion && holdsAll(index),
  );
  const walled =
    tank >= 0
      ? scene.region(tank).bounds
      : grown(
          enclosing(spec.bodies.map((_, index) => sweptBounds(scene, index))),
          2 * Math.max(...sizeOf(scene.bounds)),
        );
  return enclosing([walled, ...openingsOf(scene).map(({ buffer }) => grown(buffer.bounds, spec.spacing))]);
}

/** The particles outside the bounds, in rising order. */
export function particlesOutside(scene: Scene, set: ParticleSet, { min, max }: Bounds): number[] {
  const outside = new Set<number>();
  set.position.arrays.forEach((values, axis) => {
    if (periodsOf(scene.spec)[axis]) return;
    const [low, high] = [min[axis] - scene.origin[axis], max[axis] - scene.origin[axis]];
    for (let k = 0; k < set.count; k++) if (values[k] < low || values[k] > high) outside.add(k);
  });
  return [...outside].sort((a, b) => a - b);
}
