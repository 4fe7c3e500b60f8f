import type { Periods } from './periodic.ts';

/** Points sorted into hashed cells as they are added, for finding those within a fixed reach, across periodic ends too. */
export class PointGrid {
  /** Three numbers a point, whatever the dimension. */
  readonly positions: number[] = [];
  private readonly heads = new Map<number, number>();
  private readonly next: number[] = [];
  private readonly widths: number[];
  /** The length of each period, or 0. */
  readonly lengths: number[];
  private readonly wraps: number[];

  constructor(
    private readonly dimension: number,
    readonly reach: number,
    periods: Periods = [],
  ) {
    this.lengths = [0, 1, 2].map((axis) => (periods[axis]?.[1] ?? 0) - (periods[axis]?.[0] ?? 0));
    this.wraps = this.lengths.map((length) => (length ? Math.max(1, Math.floor(length / reach)) : 0));
    this.widths = this.lengths.map((length, axis) => (length ? length / this.wraps[axis] : reach));
  }

  get count(): number {
    return this.next.length;
  }

  pointOf(index: number): number[] {
    return this.positions.slice(3 * index, 3 * index + this.dimension);
  }

  add(point: ArrayLike<number>): number {
    const z = this.dimension === 3 ? point[2] : 0;
    const key = this.part(0, point[0], 0) | this.part(1, point[1], 0) | this.part(2, z, 0);
    this.positions.push(point[0], point[1], z);
    this.next.push(this.heads.get(key) ?? -1);
    this.heads.set(key, this.count - 1);
    return this.count - 1;
  }

  /** Visits each point within reach, with its squared distance, until `visit` returns true. */
  near(point: ArrayLike<number>, visit: (index: number, squared: number) => unknown): boolean {
    const { positions, next, lengths, wraps } = this;
    const [x, y, z] = [point[0], point[1], this.dimension === 3 ? point[2] : 0];
    const limit = this.reach * this.reach;
    const [spanX, spanY] = [Math.min(3, wraps[0] || 3), Math.min(3, wraps[1] || 3)];
    const spanZ = this.dimension === 3 ? Math.min(3, wraps[2] || 3) : 1;
    for (let k = 0; k < spanZ; k++) {
      const partZ = this.part(2, z, MOVES[k]);
      for (let j = 0; j < spanY; j++) {
        const partY = partZ | this.part(1, y, MOVES[j]);
        for (let i = 0; i < spanX; i++) {
          for (let n = this.heads.get(partY | this.part(0, x, MOVES[i])) ?? -1; n >= 0; n = next[n]) {
            const dx = nearest(positions[3 * n] - x, lengths[0]);
            const dy = nearest(positions[3 * n + 1] - y, lengths[1]);
            const dz = nearest(positions[3 * n + 2] - z, lengths[2]);
            const squared = dx * dx + dy * dy + dz * dz;
            if (squared < limit && visit(n, squared) === true) return true;
          }
        }
      }
    }
    return false;
  }

  /** Whether any point is within reach. */
  hasNear(point: ArrayLike<number>): boolean {
    return this.near(point, () => true);
  }

  /** The offset along an axis from a coordinate to the nearest image of a point. */
  offset(index: number, axis: number, from: number): number {
    return nearest(this.positions[3 * index + axis] - from, this.lengths[axis]);
  }

  /** The nearest point within reach, or −1. */
  nearestTo(point: ArrayLike<number>): number {
    let [best, least] = [-1, Infinity];
    this.near(point, (index, squared) => {
      if (squared >= least) return;
      best = index;
      least = squared;
    });
    return best;
  }

  /** One axis's share of a cell's key. Keys repeat every 1,024 cells, which costs a little time and no more. */
  private part(axis: number, coordinate: number, move: number): number {
    const cell = Math.floor(coordinate / this.widths[axis]) + move;
    const wrap = this.wraps[axis];
    return ((wrap ? cell - wrap * Math.floor(cell / wrap) : cell) & 1023) << (10 * axis);
  }
}

const MOVES = [0, 1, -1];

/** An offset to the nearest image, where `length` is a period or 0. */
export const nearest = (offset: number, length: number): number =>
  length ? offset - length * Math.round(offset / length) : offset;
