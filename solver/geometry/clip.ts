import { cellsOf, type Mesh } from './mesh.ts';
import { along, minus, norm, type Point, plus, times } from './point.ts';

/** The cells of a mesh where `distance` is negative. Cells that cross its zero are halved down to `size`, then cut. */
export function clip(mesh: Mesh, distance: (point: Point) => number, size: number): Point[][] {
  const kept: Point[][] = [];
  const cut = (corners: readonly Point[]): void => {
    const values = corners.map(distance);
    const outline = corners.flatMap((corner, k) => {
      const next = (k + 1) % corners.length;
      const crosses = values[k] < 0 !== values[next] < 0 && (corners.length === 3 || k === 0);
      const [from, to] = values[k] < 0 ? [k, next] : [next, k];
      const crossing = along(
        corners[from],
        minus(corners[to], corners[from]),
        values[from] / (values[from] - values[to]),
      );
      return [...(values[k] < 0 ? [corner] : []), ...(crosses ? [crossing] : [])];
    });
    if (outline.length >= corners.length) kept.push(outline.slice(0, corners.length));
    if (outline.length === 4) kept.push([outline[0], outline[2], outline[3]]);
  };
  const divide = (corners: readonly Point[]): void => {
    const middle = times(corners.reduce(plus), 1 / corners.length);
    const reach = Math.max(...corners.map((corner) => norm(minus(corner, middle))));
    const value = distance(middle);
    if (value < -reach) kept.push([...corners]);
    if (!(Math.abs(value) <= reach)) return;
    const lengths = corners.map((corner, k) => norm(minus(corner, corners[(k + 1) % corners.length])));
    const longest = lengths.indexOf(Math.max(...lengths));
    const next = (longest + 1) % corners.length;
    const half = times(plus(corners[longest], corners[next]), 0.5);
    if (lengths[longest] <= size) cut(corners);
    else for (const replaced of [next, longest]) divide(corners.with(replaced, half));
  };
  cellsOf(mesh).forEach(divide);
  return kept;
}
