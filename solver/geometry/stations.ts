import { type Mesh, vertexOf } from './mesh.ts';
import { along, dot, minus, norm, type Point, plus, unit } from './point.ts';

/** A line that turns by more than 25° at a vertex has a corner there, which gets a station of its own. */
const CORNER = Math.cos((25 * Math.PI) / 180);

/** One of a row of evenly spaced points along a line. */
export interface Station {
  readonly point: Point;
  readonly tangent: Point;
  /** The length of line that it stands for, and the middle of that length. */
  readonly length: number;
  readonly middle: Point;
}

/** Joins directed edges, given as pairs of vertices, into lines. A loop ends with the vertex it starts at. */
function linesOf(edges: Uint32Array): number[][] {
  const leaving = new Map<number, number[]>();
  const entered = new Set<number>();
  for (let k = 0; k < edges.length; k += 2) {
    leaving.set(edges[k], [...(leaving.get(edges[k]) ?? []), edges[k + 1]]);
    entered.add(edges[k + 1]);
  }
  const starts = [...leaving.keys()].sort((a, b) => Number(entered.has(a)) - Number(entered.has(b)));
  const lines: number[][] = [];
  for (const start of starts) {
    while (leaving.get(start)?.length) {
      const line = [start];
      for (let next = leaving.get(start)?.pop(); next !== undefined; next = leaving.get(next)?.pop()) line.push(next);
      lines.push(line);
    }
  }
  return lines;
}

/** Cuts a smooth run of points into equal pieces, and gives their ends after the first. */
function evenly(run: readonly Point[], spacing: number, fewest: number): { point: Point; step: number }[] {
  const lengths = run.slice(1).map((point, k) => norm(minus(point, run[k])));
  const whole = lengths.reduce((a, b) => a + b);
  const count = Math.max(fewest, Math.round(whole / spacing));
  let [segment, passed] = [0, 0];
  return Array.from({ length: count }, (_, k) => {
    const distance = (whole * (k + 1)) / count;
    while (segment < lengths.length - 1 && passed + lengths[segment] < distance) passed += lengths[segment++];
    const share = (distance - passed) / lengths[segment];
    return { point: along(run[segment], minus(run[segment + 1], run[segment]), share), step: whole / count };
  });
}

function stationsOn(given: readonly Point[], closed: boolean, spacing: number): Station[] {
  const direction = (line: readonly Point[], k: number): Point => unit(minus(line[k + 1], line[k]));
  const turnsAt = (line: readonly Point[], k: number): boolean =>
    dot(direction(line, k > 0 ? k - 1 : line.length - 2), direction(line, k)) < CORNER;
  const first = closed ? given.slice(0, -1).findIndex((_, k) => turnsAt(given, k)) : 0;
  const line = first > 0 ? [...given.slice(first), ...given.slice(1, first + 1)] : given;
  const points = [line[0]];
  const steps: number[] = [];
  for (let start = 0, end = 1; end < line.length; end++) {
    if (end < line.length - 1 && !turnsAt(line, end)) continue;
    // A run too short for a piece of its own goes in with the next.
    if (end < line.length - 1 && end - start < 3 && norm(minus(line[end], line[start])) < spacing / 2) continue;
    for (const { point, step } of evenly(line.slice(start, end + 1), spacing, first < 0 ? 4 : 1)) {
      points.push(point);
      steps.push(step);
    }
    start = end;
  }
  return points.slice(0, closed ? -1 : undefined).map((point, k) => {
    const pieces = [closed && k === 0 ? steps.length - 1 : k - 1, k].filter((piece) => steps[piece] !== undefined);
    const length = pieces.reduce((sum, piece) => sum + steps[piece] / 2, 0);
    const shifts = pieces.map((piece) => (piece === k ? 1 : -1) * (steps[piece] ** 2 / 8 / length));
    const middle = pieces.reduce((sum, piece, n) => along(sum, direction(points, piece), shifts[n]), point);
    const ends = pieces.length === 1 && direction(line, k === 0 ? 0 : line.length - 2);
    return {
      point,
      length,
      middle,
      tangent: ends || unit(pieces.map((piece) => direction(points, piece)).reduce(plus)),
    };
  });
}

/** Stations about `spacing` apart along some edges of a mesh, with one at every end and corner. */
export const stationsAlong = (mesh: Mesh, edges: Uint32Array, spacing: number): Station[] =>
  linesOf(edges).flatMap((line) =>
    stationsOn(
      line.map((vertex) => vertexOf(mesh, vertex)),
      line[0] === line.at(-1),
      spacing,
    ),
  );
