import { clip } from './clip.ts';
import { ON_REGION } from './held.ts';
import { areaVector, cellsOf, type Mesh } from './mesh.ts';
import { minus, norm, type Point, plus, times } from './point.ts';
import type { Shape } from './shape.ts';

/** Visits a surface, or the part of it in a region, in pieces no longer than `size`. `area` points along the normal. */
export function forEachPiece(
  mesh: Mesh,
  size: number,
  visit: (middle: Point, area: Point) => void,
  region?: Shape,
): void {
  const { dimension } = mesh;
  const cells = Uint32Array.of(0, 1, 2).subarray(0, dimension);
  const divide = (corners: readonly Point[], area: Point): void => {
    const lengths = corners.map((corner, k) => norm(minus(corner, corners[(k + 1) % dimension])));
    const longest = lengths.indexOf(Math.max(...lengths));
    const next = (longest + 1) % dimension;
    const half = times(plus(corners[longest], corners[next]), 0.5);
    if (lengths[longest] <= size) visit(times(corners.reduce(plus), 1 / dimension), area);
    else for (const replaced of [next, longest]) divide(corners.with(replaced, half), times(area, 0.5));
  };
  const kept = region ? clip(mesh, (point) => region.distance(point) - ON_REGION * size, size) : cellsOf(mesh);
  for (const corners of kept)
    divide(corners, areaVector({ dimension, cells, positions: Float64Array.from(corners.flat()) }, 0));
}
