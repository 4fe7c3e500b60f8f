import { Complaint } from '../case/problem.ts';
import { CellTree } from './cell-tree.ts';
import { clip } from './clip.ts';
import { cellsOf, type Mesh, mapMesh, meshFrom } from './mesh.ts';
import { type Point, sizeOf } from './point.ts';
import { lathe, prismDistance, quad } from './primitives.ts';
import type { Figure } from './shape.ts';

/** Triangles that cover a closed outline, as trapezoids between the heights of its corners; it need not be joined up. */
function cover(outline: Mesh): Point[][] {
  const segments = cellsOf(outline);
  const heights = [...new Set(segments.flat().map(([, y]) => y))].sort((a, b) => a - b);
  const xAt = ([a, b]: readonly Point[], y: number): number => a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1]);
  return heights.slice(1).flatMap((top, k) => {
    const [bottom, middle] = [heights[k], (heights[k] + top) / 2];
    const sides = segments
      .filter(([a, b]) => a[1] > middle !== b[1] > middle)
      .sort((a, b) => xAt(a, middle) - xAt(b, middle));
    let winding = 0;
    return sides.slice(0, -1).flatMap((left, n) => {
      winding += Math.sign(left[1][1] - left[0][1]);
      const corner = (side: readonly Point[], y: number): Point => [xAt(side, y), y];
      const right = sides[n + 1];
      return winding ? quad(corner(left, bottom), corner(right, bottom), corner(right, top), corner(left, top)) : [];
    });
  });
}

/** The two axes other than one, in their order. */
const othersOf = (axis: number): number[] => [0, 1, 2].filter((other) => other !== axis);

export function extrusion(profile: Figure, axis: number, start: number, end: number): Figure {
  if (end <= start) throw new Complaint('The extrusion has no length.', 'Make "end" larger than "start".');
  const [u, v] = othersOf(axis);
  const lift = (point: Point, height: number): Point => point.toSpliced(axis, 0, height);
  return {
    thickness: profile.thickness,
    aligned: profile.aligned,
    bounds: { min: lift(profile.bounds.min, start), max: lift(profile.bounds.max, end) },
    planes: profile.planes.toSpliced(axis, 0, [start, end]),
    distance: (point) =>
      prismDistance(profile.distance([point[u], point[v]]), Math.max(start - point[axis], point[axis] - end)),
    mesh(size) {
      const outline = profile.mesh(size);
      const lid = profile.thickness === undefined ? cover(outline) : [];
      const cells = [
        ...cellsOf(outline).flatMap(([a, b]) => quad(lift(a, start), lift(b, start), lift(b, end), lift(a, end))),
        ...lid.map((corners) => corners.map((corner) => lift(corner, end))),
        ...lid.map((corners) => corners.map((corner) => lift(corner, start)).reverse()),
      ];
      // With y as the sweep, the axes x, z, y are left-handed.
      return meshFrom(3, axis === 1 ? cells.map((corners) => corners.toReversed()) : cells);
    },
  };
}

export function revolution(profile: Figure, axis: number): Figure {
  const { min, max } = profile.bounds;
  const extent = Math.max(...sizeOf(profile.bounds));
  const tiny = 1e-9 * extent;
  // An edge on the axis sweeps no surface.
  const swept = (size: number): Point[][] =>
    clip(profile.mesh(size), ([radius]) => tiny - radius, Infinity).map((ends) =>
      ends.map(([radius, height]) => [radius < 2 * tiny ? 0 : radius, height]),
    );
  const outline = meshFrom(2, swept(extent / 300));
  if (outline.cells.length === 0)
    throw new Complaint('The profile lies behind the axis.', 'Its first coordinate is the radius: make that positive.');
  const tree = profile.thickness === undefined && min[0] <= tiny ? new CellTree(outline) : undefined;
  const [u, v] = othersOf(axis);
  return {
    thickness: profile.thickness,
    aligned: false,
    bounds: { min: [-max[0], -max[0]].toSpliced(axis, 0, min[1]), max: [max[0], max[0]].toSpliced(axis, 0, max[1]) },
    planes: [0, 1, 2].map((k) => (k === axis ? profile.planes[1] : [])),
    mesh: (size) => mapMesh(lathe(swept(size), size), ([x, y, z]) => [x, y].toSpliced(axis, 0, z), axis === 1),
    distance(point) {
      const inPlane = [Math.max(Math.sqrt(point[u] ** 2 + point[v] ** 2), 10 * tiny), point[axis]];
      const distance = profile.distance(inPlane);
      return tree && distance < 0 ? -tree.distance(inPlane) : distance;
    },
  };
}
