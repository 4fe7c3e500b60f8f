import { Complaint } from '../case/problem.ts';
import { chain, type Mesh, mapMesh, meshFrom } from './mesh.ts';
import { along, type Bounds, cross, dot, enclosing, grown, minus, norm, type Point, plus, unit } from './point.ts';
import type { Figure } from './shape.ts';

/** Straight pieces for an arc: a multiple of four, so that a full circle reaches its bounding box. */
export const piecesFor = (radius: number, sweep: number, size: number): number =>
  4 *
  Math.ceil(Math.min(256, Math.max((16 * Math.abs(sweep)) / (2 * Math.PI), (radius * Math.abs(sweep)) / size / 4, 1)));

export const arcPoints = (center: Point, radius: number, start: number, sweep: number, pieces: number): number[][] =>
  Array.from({ length: pieces + 1 }, (_, k) => {
    const angle = start + (sweep * k) / pieces;
    return along(center, [Math.cos(angle), Math.sin(angle)], radius);
  });

export const quad = (a: Point, b: Point, c: Point, d: Point): Point[][] => [
  [a, b, c],
  [a, c, d],
];

/** Segments given as [radius, z], turned once around the z axis. */
export function lathe(segments: readonly (readonly Point[])[], size: number): Mesh {
  const widest = segments.flat().reduce((most, [radius]) => Math.max(most, radius), 0);
  const ring = arcPoints([0, 0], 1, 0, 2 * Math.PI, piecesFor(widest, 2 * Math.PI, size)).slice(0, -1);
  const at = ([radius, z]: Point, [x, y]: Point): Point => [radius * x, radius * y, z];
  return meshFrom(
    3,
    segments.flatMap(([a, b]) => chain(ring, true).flatMap(([u, v]) => quad(at(a, u), at(a, v), at(b, v), at(b, u)))),
  );
}

/** The face of a 3D box across an axis, facing along it. */
export function faceAcross({ min, max }: Bounds, axis: number, at: number): Point[][] {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const low = min.with(axis, at);
  return quad(low, low.with(u, max[u]), max.with(axis, at), low.with(v, max[v]));
}

function boxMesh({ min, max }: Bounds): Mesh {
  if (min.length === 2) return meshFrom(2, chain([min, [max[0], min[1]], max, [min[0], max[1]]], true));
  return meshFrom(
    3,
    min.flatMap((low, axis) => [
      ...faceAcross({ min, max }, axis, low).map((corners) => corners.toReversed()),
      ...faceAcross({ min, max }, axis, max[axis]),
    ]),
  );
}

export function box({ min, max }: Bounds): Figure {
  return {
    bounds: { min, max },
    aligned: true,
    planes: min.map((low, axis) => [low, max[axis]]),
    mesh: () => boxMesh({ min, max }),
    distance(point) {
      let outside = 0;
      let nearest = -Infinity;
      for (let axis = 0; axis < min.length; axis++) {
        const beyond = Math.max(min[axis] - point[axis], point[axis] - max[axis]);
        if (beyond > 0) outside += beyond * beyond;
        nearest = Math.max(nearest, beyond);
      }
      return nearest > 0 ? Math.sqrt(outside) : nearest;
    },
  };
}

export const ball = (center: Point, radius: number): Figure => ({
  bounds: grown({ min: center, max: center }, radius),
  aligned: false,
  planes: center.map(() => []),
  distance(point) {
    let squared = 0;
    for (let axis = 0; axis < center.length; axis++) squared += (point[axis] - center[axis]) ** 2;
    return Math.sqrt(squared) - radius;
  },
  mesh(size) {
    if (center.length === 2) {
      const pieces = piecesFor(radius, 2 * Math.PI, size);
      return meshFrom(2, chain(arcPoints(center, radius, 0, 2 * Math.PI, pieces).slice(0, -1), true));
    }
    const step = Math.max(size, radius / 40);
    const meridian = arcPoints([0, 0], radius, -Math.PI / 2, Math.PI, piecesFor(radius, Math.PI, step));
    const poles = meridian.with(0, [0, -radius]).with(-1, [0, radius]);
    return mapMesh(lathe(chain(poles, false), step), (point) => plus(point, center));
  },
});

/** The distance to a prism, from those to its cross-section and to the slab between its ends. */
export const prismDistance = (across: number, lengthwise: number): number =>
  across > 0 && lengthwise > 0 ? Math.sqrt(across * across + lengthwise * lengthwise) : Math.max(across, lengthwise);

/** A unit vector at right angles to another, in 3D. */
export function perpendicular(direction: Point): number[] {
  const sizes = direction.map(Math.abs);
  return unit(cross(direction, [0, 0, 0].with(sizes.indexOf(Math.min(...sizes)), 1)));
}

export function cylinder(from: Point, to: Point, radius: number): Figure {
  const length = norm(minus(to, from));
  if (length === 0) throw new Complaint('The cylinder has no length.', 'Move its ends apart.');
  const axis = unit(minus(to, from));
  const rim = axis.map((part) => radius * Math.sqrt(Math.max(0, 1 - part * part)));
  const u = perpendicular(axis);
  const v = cross(axis, u);
  const outline = [0, 1, 2, 3].map((k) => [k === 1 || k === 2 ? radius : 0, k < 2 ? 0 : length]);
  return {
    bounds: enclosing([from, to].map((end) => ({ min: minus(end, rim), max: plus(end, rim) }))),
    aligned: false,
    planes: rim.map((reach, k) => (reach === 0 ? [from[k], to[k]] : [])),
    mesh: (size) =>
      mapMesh(lathe(chain(outline, false), size), ([x, y, z]) => along(along(along(from, u, x), v, y), axis, z)),
    distance(point) {
      const offset = [point[0] - from[0], point[1] - from[1], point[2] - from[2]];
      const height = dot(offset, axis);
      const across = Math.sqrt(dot(offset, u) ** 2 + dot(offset, v) ** 2) - radius;
      return prismDistance(across, Math.max(-height, height - length));
    },
  };
}

const NACA_STATIONS = 120;

/** Jacobs, Ward and Pinkerton (1933), with the last coefficient changed from −0.1015 to close the trailing edge. */
export function nacaPoints(digits: string, chord: number, nose: Point): Point[] {
  const [, camber, place, thickness] = (/^(?:naca)?\s*(\d)(\d)(\d\d)$/i.exec(digits.trim()) ?? []).map(Number);
  if (!(thickness > 0) || (camber > 0 && place === 0))
    throw new Complaint(`"${digits}" is not a four-digit section.`, 'Write it like "0012" or "2412".');
  const [m, p, t] = [camber / 100, place / 10, thickness / 100];
  return Array.from({ length: 2 * NACA_STATIONS }, (_, k) => {
    const x = (1 + Math.cos((Math.PI * k) / NACA_STATIONS)) / 2;
    const half = 5 * t * (0.2969 * Math.sqrt(x) + x * (-0.126 + x * (-0.3516 + x * (0.2843 - 0.1036 * x))));
    const bend = m / (x < p ? p : 1 - p) ** 2;
    const normal = unit([-2 * bend * (p - x), 1]);
    return along(nose, along([x, m - bend * (x - p) ** 2], normal, k < NACA_STATIONS ? half : -half), chord);
  });
}
