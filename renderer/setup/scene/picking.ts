import { Matrix3, Ray, Vector3 } from 'three';
import { areaVector, cellCount, cornersOf, vertexOf } from '../../../solver/geometry/mesh.ts';
import { along, dot, middleOf, minus, norm, type Point, sizeOf, unit } from '../../../solver/geometry/point.ts';
import { planeAxes, Section } from '../../../solver/geometry/section.ts';
import { boxThrough } from '../kinds/kind.ts';
import type { Drawn, Placed } from './drawn.ts';
import { carried, vector3 } from './placement.ts';

/** Past this many cells a flat face is not looked for. */
const MOST_FACE_CELLS = 100_000;

export interface Hit {
  readonly drawn: Drawn;
  readonly cell: number;
  readonly point: Point;
  /** Out of the shape. */
  readonly normal: Point;
  /** Along the ray, or from the point that was asked about. */
  readonly distance: number;
}

export const worldCorners = ({ surface, matrix }: Placed, cell: number): number[][] =>
  cornersOf(surface, cell).map((corner) => carried(matrix, corner));

export const worldNormal = ({ surface, matrix }: Placed, cell: number): number[] =>
  vector3(areaVector(surface, cell))
    .applyNormalMatrix(new Matrix3().getNormalMatrix(matrix))
    .toArray()
    .slice(0, surface.dimension);

export function nearestOnSegment(point: Point, from: Point, to: Point): number[] {
  const span = minus(to, from);
  return along(from, span, Math.min(1, Math.max(0, dot(minus(point, from), span) / dot(span, span) || 0)));
}

/** Every crossing of a whole line with a shape, in order along it. Those behind `from` have negative distances. */
export function crossings(drawn: Drawn, from: Point, direction: Point): Hit[] {
  const { placed } = drawn;
  if (!placed) return [];
  const { positions: p, cells, dimension } = placed.surface;
  const behind = norm(minus(from, middleOf(placed.bounds))) + norm(sizeOf(placed.bounds));
  const ray = new Ray(vector3(along(from, direction, -behind)), vector3(direction));
  ray.applyMatrix4(placed.matrix.clone().invert());
  const [a, b, c, found] = [0, 1, 2, 3].map(() => new Vector3());
  const hits: Hit[] = [];
  for (let cell = 0; cell < cellCount(placed.surface); cell++) {
    if (dimension === 3) {
      a.fromArray(p, 3 * cells[3 * cell]);
      b.fromArray(p, 3 * cells[3 * cell + 1]);
      c.fromArray(p, 3 * cells[3 * cell + 2]);
    } else {
      // A segment stands in for the triangle that it is the middle line of.
      b.set(p[2 * cells[2 * cell + 1]], p[2 * cells[2 * cell + 1] + 1], 0);
      a.set(p[2 * cells[2 * cell]], p[2 * cells[2 * cell] + 1], -1);
      c.copy(a).setZ(1);
    }
    if (!ray.intersectTriangle(a, b, c, false, found)) continue;
    const point = found.applyMatrix4(placed.matrix).toArray().slice(0, dimension);
    hits.push({ drawn, cell, point, normal: worldNormal(placed, cell), distance: dot(minus(point, from), direction) });
  }
  return hits.sort((first, second) => first.distance - second.distance);
}

/** In 2D: the nearest point of a shape's outline. */
export function nearestEdge(drawn: Drawn, point: Point): Hit | undefined {
  const { placed } = drawn;
  if (!placed || placed.surface.cells.length === 0) return undefined;
  const own = carried(placed.matrix.clone().invert(), point);
  let best = { cell: 0, near: own, gap: Infinity };
  for (let cell = 0; cell < cellCount(placed.surface); cell++) {
    const [from, to] = cornersOf(placed.surface, cell);
    const near = nearestOnSegment(own, from, to);
    const gap = norm(minus(near, own));
    if (gap < best.gap) best = { cell, near, gap };
  }
  const near = carried(placed.matrix, best.near);
  return {
    drawn,
    cell: best.cell,
    point: near,
    normal: worldNormal(placed, best.cell),
    distance: norm(minus(near, point)),
  };
}

/** In 2D. The ray is slanted so that it misses the corners of shapes drawn on the grid. */
export const contains = (drawn: Drawn, point: Point): boolean =>
  drawn.placed?.surface.thickness === undefined &&
  crossings(drawn, point, unit([1, 0.0137])).filter(({ distance }) => distance > 0).length % 2 === 1;

/** The straight edge or flat face that a hit lies on, as a line, rectangle or disc that faces out of the shape. */
export function faceAt({ drawn: { placed }, cell, normal, point }: Hit): Section | undefined {
  if (!placed || cellCount(placed.surface) > MOST_FACE_CELLS) return undefined;
  const { surface, matrix } = placed;
  const { cells, dimension } = surface;
  const facing = unit(areaVector(surface, cell));
  const verticesOf = (other: number): number[] => [...cells.subarray(dimension * other, dimension * (other + 1))];
  const flat = new Set<number>();
  for (let other = 0; other < cellCount(surface); other++)
    if (dot(unit(areaVector(surface, other)), facing) > 1 - 1e-8) flat.add(other);
  const joined = new Set(verticesOf(cell));
  for (let before = -1; before !== flat.size; ) {
    before = flat.size;
    for (const other of flat) {
      if (!verticesOf(other).some((vertex) => joined.has(vertex))) continue;
      for (const vertex of verticesOf(other)) joined.add(vertex);
      flat.delete(other);
    }
  }
  const tangents = dimension === 2 ? [[-normal[1], normal[0]]] : planeAxes(normal);
  const lateral = [...joined].map((vertex) => {
    const offset = minus(carried(matrix, vertexOf(surface, vertex)), point);
    return tangents.map((tangent) => dot(offset, tangent));
  });
  const box = boxThrough(lateral);
  const [middle, size] = [middleOf(box), sizeOf(box)];
  const center = tangents.reduce<Point>((sum, tangent, k) => along(sum, tangent, middle[k]), point);
  if (dimension === 2)
    return Section.of(
      { from: along(center, tangents[0], -size[0] / 2), to: along(center, tangents[0], size[0] / 2) },
      2,
    );
  const radius = Math.max(...lateral.map((corner) => norm(minus(corner, middle))));
  return Section.of(radius < 0.52 * Math.min(...size) ? { center, normal, radius } : { center, normal, size }, 3);
}
