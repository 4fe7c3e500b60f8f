import type { SurfaceMesh } from './mesh.ts';
import { forEachPiece } from './pieces.ts';
import { along, dot, minus, norm, type Point, plus, times, unit } from './point.ts';
import { PointGrid } from './point-grid.ts';
import { stationsAlong } from './stations.ts';

/** A particle of a shell. */
export interface Site {
  readonly point: Point;
  readonly normal: Point;
  readonly area: number;
}

/** In spacings: the pieces that stand in for the surface, and the gap that leaves about one seed per spacing squared. */
const [PIECE, GAP] = [0.5, 0.82];
const MERGED = 0.15;
const ROUNDS = 20;

const distanceSquared = (a: Point, b: Point): number => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;

function nearestOf(candidates: readonly number[], points: readonly Point[], to: Point): number {
  let [nearest, least] = [-1, Infinity];
  for (const candidate of candidates) {
    const squared = distanceSquared(points[candidate], to);
    if (squared < least) [nearest, least] = [candidate, squared];
  }
  return nearest;
}

/** The mean of some points by weight. */
function centroidOf(members: readonly number[], points: readonly Point[], weights: readonly number[]): Point {
  const sum = [0, 0, 0];
  let whole = 0;
  for (const k of members) {
    whole += weights[k];
    for (let axis = 0; axis < 3; axis++) sum[axis] += weights[k] * points[k][axis];
  }
  return times(sum, 1 / whole);
}

/** Small pieces of the surface. Those of a very fine mesh are merged, so that the work follows the spacing. */
function piecesOf(mesh: SurfaceMesh, spacing: number): { middles: Point[]; areas: Point[] } {
  const [middles, areas]: Point[][] = [[], []];
  const grid = new PointGrid(3, MERGED * spacing);
  forEachPiece(mesh, PIECE * spacing, (middle, area) => {
    const near = grid.nearestTo(middle);
    if (near >= 0 && dot(area, areas[near]) > 0) {
      const share = norm(area) / (norm(area) + norm(areas[near]));
      middles[near] = along(middles[near], minus(middle, middles[near]), share);
      areas[near] = plus(areas[near], area);
    } else if (norm(area) > 0) {
      grid.add(middle);
      middles.push(middle);
      areas.push(area);
    }
  });
  return { middles, areas };
}

/**
 * Spreads particles evenly over any surface in 3D: a row along each open edge, and inside them seeds that move to the
 * centroids of their shares of the surface (Lloyd 1982).
 */
export function scatter(mesh: SurfaceMesh, spacing: number): Site[] {
  const { middles, areas } = piecesOf(mesh, spacing);
  const [sizes, normals] = [areas.map(norm), areas.map(unit)];
  const seeds = stationsAlong(mesh, mesh.openEdges, spacing).map(({ point }) => point);
  const onEdges = seeds.length;
  const gridOf = (reach: number): PointGrid => {
    const grid = new PointGrid(3, reach);
    for (const seed of seeds) grid.add(seed);
    return grid;
  };

  // Taken in a shuffled order, so that the seeds do not copy the pattern of the triangles.
  const shuffled = middles.map((_, k) => k).sort((a, b) => ((a * Math.SQRT2) % 1) - ((b * Math.SQRT2) % 1));
  const placed = gridOf(GAP * spacing);
  const owners = new Int32Array(middles.length);
  for (const piece of shuffled) {
    owners[piece] = placed.nearestTo(middles[piece]);
    if (owners[piece] >= 0) continue;
    owners[piece] = placed.add(middles[piece]);
    seeds.push(middles[piece]);
  }

  for (let round = 0; ; round++) {
    const grid = gridOf(1.7 * spacing);
    const rivals = seeds.map((): number[] => []);
    for (const [k, seed] of seeds.entries()) grid.near(seed, (rival) => rivals[k].push(rival));
    const shares = seeds.map((): number[] => []);
    middles.forEach((middle, piece) => {
      owners[piece] = nearestOf(rivals[owners[piece]], seeds, middle);
      shares[owners[piece]].push(piece);
    });
    const sites = shares.map((share, k): Site => {
      const area = share.reduce((sum, piece) => sum + sizes[piece], 0);
      if (area === 0) return { point: seeds[k], normal: [0, 0, 1], area };
      const normal = unit(centroidOf(share, normals, sizes));
      if (k < onEdges) return { point: seeds[k], normal, area };
      const centroid = centroidOf(share, middles, sizes);
      const under = nearestOf(share, middles, centroid);
      const up = normals[under];
      return { point: along(centroid, up, dot(minus(middles[under], centroid), up)), normal, area };
    });
    if (round === ROUNDS) return sites.filter(({ area, normal }) => area > 0 && norm(normal) > 0);
    for (const [k, { point }] of sites.entries()) seeds[k] = point;
  }
}
