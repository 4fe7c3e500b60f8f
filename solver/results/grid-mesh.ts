import { type Grid, gridValue, nodeCount, nodePoint, stridesOf } from './grid.ts';

/** Triangles or line segments with a value at each vertex. Points have three coordinates, also in 2D. */
export interface ValuedMesh {
  readonly positions: Float64Array;
  /** Three vertices for each triangle, or two for each segment. */
  readonly cells: Uint32Array;
  readonly values: Float32Array;
}

export class MeshBuilder {
  readonly cells: number[] = [];
  private readonly positions: number[] = [];
  private readonly values: number[] = [];

  vertex(point: ArrayLike<number>, value: number): number {
    this.positions.push(point[0], point[1], point[2]);
    return this.values.push(value) - 1;
  }

  /** Adds the point a `share` of the way from one vertex of a mesh to another. */
  between({ positions, values }: ValuedMesh, a: number, b: number, share: number): number {
    for (let axis = 0; axis < 3; axis++)
      this.positions.push(positions[3 * a + axis] + share * (positions[3 * b + axis] - positions[3 * a + axis]));
    const [from, to] = [values[a], values[b]];
    return this.values.push(Number.isNaN(to) ? from : from + share * (to - from)) - 1;
  }

  finish(): ValuedMesh {
    return {
      positions: Float64Array.from(this.positions),
      cells: Uint32Array.from(this.cells),
      values: Float32Array.from(this.values),
    };
  }
}

/** The part of a mesh where `level` is not negative. `corners` is 3 for triangles and 2 for segments. */
export function clipMesh(mesh: ValuedMesh, level: (vertex: number) => number, corners = 3): ValuedMesh {
  const clipped = new MeshBuilder();
  const count = mesh.values.length;
  const kept = new Int32Array(count).fill(-1);
  const cuts = new Map<number, number>();
  const keep = (vertex: number): number => {
    if (kept[vertex] < 0) kept[vertex] = clipped.between(mesh, vertex, vertex, 0);
    return kept[vertex];
  };
  const cut = (inside: number, outside: number): number => {
    const key = inside * count + outside;
    const vertex =
      cuts.get(key) ?? clipped.between(mesh, inside, outside, level(inside) / (level(inside) - level(outside)) || 0);
    cuts.set(key, vertex);
    return vertex;
  };
  for (let first = 0; first < mesh.cells.length; first += corners) {
    const polygon: number[] = [];
    for (let k = 0; k < corners; k++) {
      const [a, b] = [mesh.cells[first + k], mesh.cells[first + ((k + 1) % corners)]];
      const [hasA, hasB] = [level(a) >= 0, level(b) >= 0];
      if (hasA) polygon.push(keep(a));
      if (hasA !== hasB) polygon.push(hasA ? cut(a, b) : cut(b, a));
    }
    if (corners === 2) clipped.cells.push(...polygon.slice(0, 2));
    else for (let k = 2; k < polygon.length; k++) clipped.cells.push(polygon[0], polygon[k - 1], polygon[k]);
  }
  return clipped.finish();
}

/** The filled part of a plane grid as triangles, carrying its first array. */
export function planeMesh(grid: Grid): ValuedMesh {
  const { counts, fill } = grid;
  const [u, v] = [0, 1, 2].filter((axis) => counts[axis] > 1);
  const [right, up] = [u, v].map((axis) => stridesOf(grid)[axis]);
  const positions = new Float64Array(3 * nodeCount(grid));
  const cells: number[] = [];
  for (let j = 0; j < counts[v]; j++) {
    for (let i = 0; i < counts[u]; i++) {
      const node = i * right + j * up;
      for (let axis = 0; axis < 3; axis++)
        positions[3 * node + axis] = grid.origin[axis] + grid.steps[axis] * (axis === u ? i : axis === v ? j : 0);
      if (i === 0 || j === 0) continue;
      const [a, b, c] = [node - up, node - right, node - right - up];
      if (Math.max(fill[node], fill[a], fill[b], fill[c]) >= 0.5) cells.push(c, a, node, c, node, b);
    }
  }
  return clipMesh({ positions, cells: Uint32Array.from(cells), values: grid.values[0] }, (node) => fill[node] - 0.5);
}

/** The lines along which a triangle mesh's value equals each level. */
export function isoLines(mesh: ValuedMesh, levels: readonly number[]): ValuedMesh {
  const { cells, values } = mesh;
  const lines = new MeshBuilder();
  for (const level of levels) {
    for (let first = 0; first < cells.length; first += 3) {
      for (let k = 0; k < 3; k++) {
        const a = cells[first + k];
        const b = cells[first + ((k + 1) % 3)];
        if (values[a] >= level !== values[b] >= level)
          lines.cells.push(lines.between(mesh, a, b, (level - values[a]) / (values[b] - values[a])));
      }
    }
  }
  return lines.finish();
}

/** The closed surface of the filled part of a volume grid, facing outwards: the surface nets of Gibson (1998). */
export function boundaryMesh(grid: Grid): ValuedMesh {
  const { fill, steps } = grid;
  const strides = stridesOf(grid);
  const mesh = new MeshBuilder();
  const vertices = new Map<number, number>();
  const crosses = (node: number, axis: number): boolean => fill[node] >= 0.5 !== fill[node + strides[axis]] >= 0.5;

  /** A cell's vertex is the mean of the points where the surface crosses its edges. */
  function place(cell: number): number {
    const sum = [0, 0, 0];
    let count = 0;
    for (let edge = 0; edge < 12; edge++) {
      const axis = edge % 3;
      const [u, v, i, j] = [(axis + 1) % 3, (axis + 2) % 3, Math.floor(edge / 3) % 2, Math.floor(edge / 6)];
      const node = cell + i * strides[u] + j * strides[v];
      if (!crosses(node, axis)) continue;
      sum[axis] += (0.5 - fill[node]) / (fill[node + strides[axis]] - fill[node]);
      sum[u] += i;
      sum[v] += j;
      count++;
    }
    const point = nodePoint(grid, cell).map((x, axis) => x + (steps[axis] * sum[axis]) / count);
    const vertex = mesh.vertex(point, grid.values.length ? nearbyValue(grid, cell, point) : Number.NaN);
    vertices.set(cell, vertex);
    return vertex;
  }

  for (let axis = 0; axis < 3; axis++) {
    const [u, v] = [strides[(axis + 1) % 3], strides[(axis + 2) % 3]];
    for (let node = 0; node + strides[axis] < fill.length; node++) {
      if (!crosses(node, axis)) continue;
      const [a, b, c, d] = [node - u - v, node - v, node, node - u].map((cell) => vertices.get(cell) ?? place(cell));
      if (fill[node] >= 0.5) mesh.cells.push(a, b, c, a, c, d);
      else mesh.cells.push(a, c, b, a, d, c);
    }
  }
  return mesh.finish();
}

/** The first array within a cell, some of whose corners may be out of the particles' reach. */
function nearbyValue(grid: Grid, cell: number, point: readonly number[]): number {
  const value = gridValue(grid, grid.values[0], point);
  if (!Number.isNaN(value)) return value;
  const corners = stridesOf(grid).reduce((all, stride) => all.flatMap((node) => [node, node + stride]), [cell]);
  return grid.values[0][corners.reduce((a, b) => (grid.fill[b] > grid.fill[a] ? b : a))];
}
