import { along, dot, minus, norm, type Point, unit } from '../geometry/point.ts';
import type { Kernel } from './kernel.ts';
import { type Cloud, filledShare, interpolate, type Reader } from './sampling.ts';

/**
 * A flat cut through the flow. In 2D it runs `from` one point `to` another, and flow to its right counts as positive.
 * In 3D it is a disc or a rectangle, and flow along `normal` counts as positive. A rectangle's `size` is along the two
 * axes that the normal is furthest from, in the order x, y, z.
 */
export interface Section {
  readonly from?: Point;
  readonly to?: Point;
  readonly center?: Point;
  readonly normal?: Point;
  readonly radius?: number;
  readonly size?: readonly number[];
}

/** A section as points for the midpoint rule, each with the area (in 2D the length) that it stands for. */
export interface Quadrature {
  readonly normal: Point;
  readonly nodes: readonly { readonly point: Point; readonly area: number }[];
}

const MOST_CELLS = { line: 2000, side: 100 };

/** The middles of equal cells that span −length/2 to length/2. */
function cells(length: number, step: number, most: number): { middles: number[]; width: number } {
  const count = Math.min(most, Math.max(1, Math.round(length / step)));
  const width = length / count;
  return { middles: Array.from({ length: count }, (_, k) => (k + 0.5) * width - length / 2), width };
}

/** Two perpendicular directions in the plane across a unit normal. */
export function planeAxes(normal: Point): [Point, Point] {
  const sizes = normal.map(Math.abs);
  const [first, second] = [0, 1, 2]
    .filter((axis) => axis !== sizes.indexOf(Math.max(...sizes)))
    .map((axis) => [0, 0, 0].with(axis, 1));
  const across = (a: Point, b: Point): Point => along(a, b, -dot(a, b));
  const u = unit(across(first, normal));
  return [u, unit(across(across(second, normal), u))];
}

export function sectionQuadrature(section: Section, spacing: number): Quadrature {
  const { from, to, center = [], radius, size = [0, 0] } = section;
  if (from && to) {
    const [length, tangent] = [norm(minus(to, from)), unit(minus(to, from))];
    const { middles, width } = cells(length, spacing / 2, MOST_CELLS.line);
    return {
      normal: [tangent[1], -tangent[0]],
      nodes: middles.map((s) => ({ point: along(from, tangent, s + length / 2), area: width })),
    };
  }
  const normal = unit(section.normal ?? []);
  const [u, v] = planeAxes(normal);
  const at = (a: number, b: number): Point => along(along(center, u, a), v, b);
  if (radius === undefined) {
    const [columns, rows] = size.map((length) => cells(length, spacing, MOST_CELLS.side));
    const area = columns.width * rows.width;
    return { normal, nodes: columns.middles.flatMap((a) => rows.middles.map((b) => ({ point: at(a, b), area }))) };
  }
  const rings = cells(radius, spacing, MOST_CELLS.side / 2);
  const nodes = rings.middles.flatMap((middle) => {
    const r = middle + radius / 2;
    const arcs = cells(2 * Math.PI * r, rings.width, Infinity);
    return arcs.middles.map((s) => ({
      point: at(r * Math.cos(s / r), r * Math.sin(s / r)),
      area: arcs.width * rings.width,
    }));
  });
  return { normal, nodes };
}

/** Rises from 0 to 1 as a kernel's filled share passes ½, where a boundary lies. */
const ramp = (share: number, width: number): number => Math.min(1, Math.max(0, 0.5 + (share - 0.5) / width));

/**
 * The volume that crosses a section in a second (in 2D, per metre of depth). Only its wet part counts, so it may reach
 * into the air and into walls. Undefined if all of it is dry.
 */
export function flowRate(
  fluid: Cloud,
  walls: Cloud | undefined,
  kernel: Kernel,
  { normal, nodes }: Quadrature,
  velocity: readonly Reader[],
): number | undefined {
  const crossing: Reader = (index) => normal.reduce((sum, part, axis) => sum + part * velocity[axis](index), 0);
  let rate: number | undefined;
  for (const { point, area } of nodes) {
    const share = filledShare(fluid, kernel, point);
    if (share === 0) continue;
    const room = walls && share < 0.95 ? 1 - filledShare(walls, kernel, point) : 1;
    // The ramp at a wall is narrow, so that a section which ends on the wall loses nothing.
    const wet = room > 0 ? ramp(share / room, 0.6) * ramp(room, 0.25) : 0;
    const [speed] = (wet > 0 && interpolate(fluid, kernel, point, [crossing])) || [];
    if (speed !== undefined) rate = (rate ?? 0) + wet * area * speed;
  }
  return rate;
}
