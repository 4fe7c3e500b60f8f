import {
  type Bounds,
  enclosing,
  middleOf,
  minus,
  norm,
  overlap,
  type Point,
  plus,
  shared,
  sizeOf,
} from '../../geometry/point.ts';
import { isVessel, type Scene } from '../../geometry/scene.ts';
import { pointsAcross } from '../fluid-settings.ts';
import { short } from '../format.ts';
import { type Problem, warning } from '../problem.ts';
import type { Body } from '../schema/case.ts';

/** How many times larger than all the rest a body is before its units are doubted. A file is doubted sooner. */
const OVERSIZE = { file: 25, drawn: 300 };
/** And it must be this many spacings long as well. */
const MANY_SPACINGS = 1000;
/** A body is far away if the gap to the rest is this many times the size of both. */
const FAR = 10;

const extentOf = (bounds: Bounds): number => Math.max(...sizeOf(bounds));
const rounded = (point: Point): number[] => point.map((x) => Number(x.toPrecision(6)));

function oversized({ spec, shapes }: Scene, index: number, rest: Bounds): Problem | undefined {
  const { name, shape } = spec.bodies[index];
  const size = extentOf(shapes[index].bounds);
  const ratio = size / extentOf(rest);
  if (ratio < OVERSIZE[shape.type === 'file' ? 'file' : 'drawn'] || size < MANY_SPACINGS * spec.spacing)
    return undefined;
  const path = ['bodies', index, 'shape'];
  const message = `"${name}" is ${short(size, 3)} m across, ${short(ratio, 2)} times the size of everything else.`;
  const edits =
    shape.type === 'file' && (shape.units ?? 'm') === 'm'
      ? [{ path: [...path, 'units'], value: 'mm' }]
      : [
          { path: [...path, 'scale'], value: (shape.scale ?? 1) / 1000 },
          { path: [...path, 'pivot'], value: rest.min.map(() => 0) },
        ];
  const fix = { label: 'Read it as millimetres', edits };
  return {
    ...warning(path, message, 'Check its units: it may be in millimetres.'),
    at: middleOf(shapes[index].bounds),
    fix,
  };
}

function astray({ spec, shapes }: Scene, index: number, rest: Bounds): Problem | undefined {
  const body = spec.bodies[index];
  const { bounds } = shapes[index];
  const gap = norm(sizeOf(shared(bounds, rest)).map((size) => Math.min(0, size)));
  const vessels = spec.bodies.filter(isVessel);
  const shutOut =
    body.type === 'wall' && !isVessel(body) && vessels.some((vessel) => vessel.type === 'wall' && !vessel.openTop);
  if (gap <= (shutOut ? spec.spacing : FAR * Math.max(extentOf(bounds), extentOf(rest))) || body.shape.type === 'fill')
    return undefined;
  const move = rounded(plus(body.shape.move ?? rest.min.map(() => 0), minus(middleOf(rest), middleOf(bounds))));
  const path = ['bodies', index, 'shape'];
  return {
    ...warning(
      path,
      `"${body.name}" lies ${short(gap, 3)} m away from everything else.`,
      'Check its position and units.',
    ),
    at: middleOf(bounds),
    fix: { label: 'Move it to the middle of the rest', edits: [{ path: [...path, 'move'], value: move }] },
  };
}

/** A body that is far too large or far away. These come first, because they are the cause of many other problems. */
export function scaleProblems(scene: Scene): Problem[] {
  const { bodies } = scene.spec;
  if (bodies.length < 2) return [];
  // A fill takes its size from the walls, and so is no evidence of the size they should have.
  const others = (index: number): Bounds[] =>
    scene.shapes.filter((_, k) => k !== index && bodies[k].shape.type !== 'fill').map(({ bounds }) => bounds);
  const each = (find: typeof astray): Problem[] =>
    bodies.flatMap((_, index) => (others(index).length > 0 && find(scene, index, enclosing(others(index)))) || []);
  const large = each(oversized);
  // Of just two bodies each is far from the other: the later one is named.
  return large.length > 0 ? large : each(astray).slice(bodies.length === 2 ? -1 : 0);
}

/** A point well within both of two bodies. */
function commonPoint(scene: Scene, first: number, second: number): Point | undefined {
  const [a, b] = [first, second].map((index) => {
    const surface = scene.spec.bodies[index].type === 'wall' ? scene.wallSurface(index) : scene.surfaces[index];
    return {
      bounds: isVessel(scene.spec.bodies[index]) ? scene.region(index).bounds : scene.surfaces[index].bounds,
      distance: surface.distance,
    };
  });
  if (!overlap(a.bounds, b.bounds)) return undefined;
  const bounds = shared(a.bounds, b.bounds);
  return deepestPoint(bounds, (point) => Math.max(a.distance(point), b.distance(point)), scene.spec.spacing);
}

/** The lowest point of a distance on a coarse survey, if that is over a quarter of a spacing inside. */
function deepestPoint(bounds: Bounds, distance: (point: Point) => number, spacing: number): Point | undefined {
  let [deepest, least]: [Point | undefined, number] = [undefined, -0.25 * spacing];
  for (const point of pointsAcross(bounds, bounds.min.length === 2 ? 41 : 13))
    if (distance(point) < least) [deepest, least] = [point, distance(point)];
  return deepest;
}

const isHeld = (body: Body): boolean => 'supports' in body && body.supports.length > 0;

/** Fluid that is cut by a wall, a drop wholly within another fluid, and a held solid rooted in a wall are all meant. */
export function* overlapProblems(scene: Scene): Generator<Problem> {
  const { bodies, spacing } = scene.spec;
  for (const [index, body] of bodies.entries()) {
    for (const [k, other] of bodies.slice(0, index).entries()) {
      const kinds = [body.type, other.type].sort().join();
      const clashes =
        kinds === 'fluid,fluid' ||
        kinds === 'solid,solid' ||
        (kinds === 'solid,wall' && !isHeld(body) && !isHeld(other));
      const at = clashes ? commonPoint(scene, index, k) : undefined;
      if (!at) continue;
      const [later, earlier] = [scene.surfaces[index], scene.surfaces[k]];
      const outside = (point: Point): number => Math.max(later.distance(point), -earlier.distance(point));
      const fluids = kinds === 'fluid,fluid';
      const poured = [body, other].some(({ shape }) => shape.type === 'fill');
      if (fluids && (poured || !deepestPoint(later.bounds, outside, spacing))) continue;
      const outcome = fluids
        ? `"${body.name}" takes the space they share`
        : 'they will be forced apart or pass through each other';
      const message = `"${body.name}" overlaps "${other.name}", so ${outcome}.`;
      yield {
        ...warning(['bodies', index], message, 'Move them apart, or cut one out of the other with a difference.'),
        at,
      };
    }
  }
}
