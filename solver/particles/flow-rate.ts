import type { Point } from '../geometry/point.ts';
import type { Section, SectionNode } from '../geometry/section.ts';
import type { Kernel } from './kernel.ts';
import { type Cloud, filledShare, interpolate, type Reader } from './sampling.ts';

/** A section as points for the midpoint rule. */
export interface Quadrature {
  readonly normal: Point;
  readonly nodes: readonly SectionNode[];
}

const MOST_NODES = 10_000;

export function sectionQuadrature(section: Section, spacing: number): Quadrature {
  const sides = section.tangents.length;
  const step = Math.max(sides === 1 ? spacing / 2 : spacing, (section.area / MOST_NODES) ** (1 / sides));
  return { normal: section.normal, nodes: section.nodes(step) };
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
