import { along, dot, norm, type Point, sizeOf, times, unit } from '../geometry/point.ts';
import type { Reader } from '../particles/sampling.ts';
import { boundsOf, type Selection } from './frame-cloud.ts';
import { type Grid, gridValue, nodePoint } from './grid.ts';
import { MeshBuilder, type ValuedMesh } from './grid-mesh.ts';

const MOST_STEPS = 3000;

const cellKey = (point: ArrayLike<number>, corner: Point, size: number): number =>
  corner.reduce((key, x, axis) => key * 4096 + Math.floor((point[axis] - x) / size), 0);

/**
 * Lines along the velocity, about `gap` apart: each ends where it meets a cell that another has claimed. The grid's
 * arrays are the value to colour by, then the three parts of the velocity. On a plane they follow the part within it.
 */
export function streamlines(grid: Grid, gap: number): ValuedMesh {
  const [colour, ...velocity] = grid.values;
  const step = Math.min(gap / 3, Math.max(...grid.steps));
  const owners = new Map<number, number>();
  const mesh = new MeshBuilder();
  const cellOf = (point: Point): number => cellKey(point, grid.origin, gap);
  const direction = (point: Point): Point =>
    unit(velocity.map((part, axis) => (grid.counts[axis] > 1 ? gridValue(grid, part, point) : 0)));

  function trace(seed: Point, sense: number, line: number): Point[] {
    const points: Point[] = [];
    const passed = new Set([cellOf(seed)]);
    for (let point = seed; points.length < MOST_STEPS; ) {
      const heading = direction(point);
      const ahead = direction(along(point, heading, (sense * step) / 2));
      const next = along(point, ahead, sense * step);
      if (!(dot(heading, ahead) > 0.5 && gridValue(grid, grid.fill, next) >= 0.5)) break;
      const cell = cellOf(next);
      points.push(next);
      if (cell !== cellOf(point) && (passed.has(cell) || (owners.get(cell) ?? line) !== line)) break;
      passed.add(cell);
      point = next;
    }
    return points;
  }

  const tried = new Set<number>();
  grid.fill.forEach((fill, node) => {
    if (fill < 0.8) return;
    const seed = nodePoint(grid, node).map((x, axis) =>
      grid.counts[axis] > 1 ? grid.origin[axis] + gap * (Math.floor((x - grid.origin[axis]) / gap) + 0.5) : x,
    );
    const cell = cellOf(seed);
    if (tried.has(cell) || owners.has(cell)) return;
    tried.add(cell);
    if (!(gridValue(grid, grid.fill, seed) >= 0.5)) return;
    const points = [...trace(seed, -1, node).reverse(), seed, ...trace(seed, 1, node)];
    if (points.length * step < 3 * gap) return;
    points.forEach((point, k) => {
      owners.set(cellOf(point), node);
      const vertex = mesh.vertex(point, gridValue(grid, colour, point));
      if (k > 0) mesh.cells.push(vertex - 1, vertex);
    });
  });
  return mesh.finish();
}

export interface Arrows {
  readonly mesh: ValuedMesh;
  /** The magnitude that the longest arrow stands for. */
  readonly longest: number;
}

/** An arrow for the particle nearest the middle of each cell `gap` wide. `facing` is the axis that heads lie across. */
export function arrows(
  selection: Selection,
  vector: readonly Reader[],
  colour: Reader,
  gap: number,
  facing: number,
): Arrows {
  const { position } = selection.frame;
  const bounds = boundsOf(selection);
  const isThick = sizeOf(bounds).map((size) => size > gap);
  const chosen = new Map<number, { index: number; miss: number }>();
  for (const index of selection.indices) {
    const point = position.subarray(3 * index, 3 * index + 3);
    const miss = bounds.min.reduce(
      (sum, x, axis) => sum + (isThick[axis] ? ((((point[axis] - x) / gap) % 1) - 0.5) ** 2 : 0),
      0,
    );
    const cell = cellKey(point, bounds.min, gap);
    if (miss < (chosen.get(cell)?.miss ?? Infinity)) chosen.set(cell, { index, miss });
  }
  const found = Array.from(chosen.values(), ({ index }) => ({ index, value: vector.map((part) => part(index)) }));
  const longest = found.reduce((most, { value }) => Math.max(most, norm(value) || 0), 0);
  const mesh = new MeshBuilder();
  const [u, v] = [(facing + 1) % 3, (facing + 2) % 3];
  for (const { index, value } of found) {
    if (!(norm(value) > 0.02 * longest)) continue;
    const shaft = times(value, (1.3 * gap) / longest);
    const tail = along([...position.subarray(3 * index, 3 * index + 3)], shaft, -0.5);
    const side = [0, 0, 0].with(u, -shaft[v]).with(v, shaft[u]);
    const tip = mesh.vertex(along(tail, shaft, 1), colour(index));
    for (const end of [tail, ...[-0.14, 0.14].map((by) => along(along(tail, shaft, 0.68), side, by))])
      mesh.cells.push(tip, mesh.vertex(end, colour(index)));
  }
  return { mesh: mesh.finish(), longest };
}
