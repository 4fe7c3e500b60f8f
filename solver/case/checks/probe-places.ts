import { along, dot, grown, minus, overlap, type Point, sizeOf, spanAlong } from '../../geometry/point.ts';
import { isMoving, isVessel, type Scene } from '../../geometry/scene.ts';
import { box, normalAt } from '../../geometry/shape.ts';
import { type Problem, warning } from '../problem.ts';
import { upOf } from '../query.ts';
import type { Probe } from '../schema/probes.ts';

/** A probe may lie on a wall, and up to this many spacings behind it. */
const LEEWAY = 0.6;
const LINE_POINTS = 41;

/** Why no fluid can reach a point, and the nearest place that it can. */
function obstruction(scene: Scene, point: Point): { reason: string; nearest?: Point } | undefined {
  const { bodies, spacing } = scene.spec;
  const up = upOf(scene.spec);
  const onto = (index: number): Point => {
    const surface = scene.wallSurface(index);
    // Beyond a corner, or at the very middle of a body, one step is not enough.
    return [0, 1, 2].reduce((at: Point) => {
      const depth = Math.max(0, -surface.distance(at));
      const normal = normalAt(surface, at, 0.01 * spacing);
      return along(at, normal.some(Boolean) ? normal : up, depth);
    }, point);
  };
  const behind = (index: number): boolean => scene.wallSurface(index).distance(point) < -LEEWAY * spacing;
  const obstacle = bodies.findIndex(
    (body, k) => body.type === 'wall' && !isVessel(body) && !isMoving(body) && behind(k),
  );
  if (obstacle >= 0) return { reason: `inside the wall "${bodies[obstacle].name}"`, nearest: onto(obstacle) };

  const vessels = bodies.flatMap((body, k) => (isVessel(body) ? [k] : []));
  const reachable = (k: number): boolean => {
    const body = bodies[k];
    const above = dot(point, up) > spanAlong(scene.shapes[k].bounds, up)[1];
    return !behind(k) || isMoving(body) || (body.type === 'wall' && body.openTop && above);
  };
  const contained = bodies.every(
    (body, index) =>
      body.type !== 'fluid' || vessels.some((k) => overlap(scene.shapes[k].bounds, scene.shapes[index].bounds)),
  );
  if (vessels.length > 0 && contained && !vessels.some(reachable))
    return { reason: `outside "${bodies[vessels[0]].name}"`, nearest: onto(vessels[0]) };
  // Without walls the fluid is in free flight, and may get anywhere.
  const range = grown(scene.bounds, 2 * Math.max(...sizeOf(scene.bounds)));
  const far = box(bodies.some(({ type }) => type === 'wall') ? range : grown(range, 10 * Math.max(...sizeOf(range))));
  return far.distance(point) > 0 ? { reason: 'far outside all the bodies' } : undefined;
}

function placesOf(scene: Scene, probe: Probe): Point[] {
  const line = (from: Point, to: Point): Point[] =>
    Array.from({ length: LINE_POINTS }, (_, k) => along(from, minus(to, from), k / (LINE_POINTS - 1)));
  if (probe.type === 'line') return line(probe.from, probe.to);
  if (probe.type !== 'gauge') return probe.type === 'point' ? [probe.at] : [];
  const up = upOf(scene.spec);
  return line(probe.at, along(probe.at, up, Math.max(0, spanAlong(scene.bounds, up)[1] - dot(probe.at, up))));
}

/** Probes of the fluid that it can never reach. */
export function* probePlaceProblems(scene: Scene): Generator<Problem> {
  const { bodies, probes } = scene.spec;
  if (!bodies.some(({ type }) => type === 'fluid')) return;
  for (const [index, probe] of probes.entries()) {
    const body = bodies.find(({ name }) => 'body' in probe && name === probe.body);
    const places = body && body.type !== 'fluid' ? [] : placesOf(scene, probe);
    const found = places.length > 0 ? obstruction(scene, places[0]) : undefined;
    if (!found || !places.every((place) => obstruction(scene, place))) continue;
    const path = ['probes', index, probe.type === 'line' ? 'from' : 'at'];
    const value = probe.type === 'line' ? undefined : found.nearest?.map((x) => Number(x.toFixed(9)));
    yield {
      ...warning(
        path,
        `"${probe.name}" lies ${found.reason}, so it will stay dry.`,
        'Move it to where the fluid goes.',
      ),
      at: places[0],
      fix: value && { label: 'Move it onto the wall', edits: [{ path, value }] },
    };
  }
}
