import type { Lattice } from './lattice.ts';
import { grown, type Point } from './point.ts';
import type { Shape } from './shape.ts';

/** The points whose signed distance from a region lies between two values. */
export const bandOf = (region: Shape, from: number, to: number): Shape => ({
  bounds: grown(region.bounds, Math.max(0, to)),
  distance(point) {
    const distance = region.distance(point);
    return Math.max(from - distance, distance - to);
  },
});

/**
 * The share of a cell that lies in a region. The surface is taken to cross the cell along the axis that it is most
 * nearly square to, so the shares add up to the exact volume behind any plane.
 */
export function shareOfCell(region: Pick<Shape, 'distance'>, middle: Point, sides: Point): number {
  const distance = region.distance(middle);
  const sign = distance < 0 ? 1 : -1;
  const probe = [...middle];
  let across = 0;
  if (Math.abs(distance) < Math.max(...sides) / 2) {
    for (let move = 0; move < 2 * middle.length; move++) {
      const axis = move >> 1;
      probe[axis] = middle[axis] + (move % 2 ? 0.5 : -0.5) * sides[axis];
      across = Math.max(across, sign * region.distance(probe));
      probe[axis] = middle[axis];
    }
  }
  // Where two parts of a union touch, the distance is zero though there is no surface.
  if (across === 0) return Number(sign > 0);
  return Math.max(0, Math.min(1, 0.5 - distance / (2 * (across + Math.abs(distance)))));
}

export interface CutCell {
  readonly middle: Point;
  readonly volume: number;
  /** Of the cell, in the region. */
  readonly share: number;
  /** The volume that the lattice misses here, or counts too much if negative. */
  readonly missed: number;
}

/** The cells that a region's surface runs through, among those that `matter`. */
export function cutCells(lattice: Lattice, region: Shape, matter: Shape['distance'] = () => -Infinity): CutCell[] {
  const reach = 0.6 * lattice.spacing;
  const band = bandOf(region, -reach, reach);
  const cells: CutCell[] = [];
  lattice
    .fill({ bounds: band.bounds, distance: (point) => Math.max(band.distance(point), matter(point)) })
    .forEach((point, volume) => {
      const share = shareOfCell(region, point, lattice.sidesAt(point));
      if (share > 1e-6 && share < 1 - 1e-6)
        cells.push({
          middle: [...point],
          volume,
          share,
          missed: volume * (share - Number(region.distance(point) < 0)),
        });
    });
  return cells;
}
