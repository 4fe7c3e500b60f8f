import { along, type Bounds, minus, norm, type Point, sizeOf } from './point.ts';

/** A grid is made coarser than asked rather than have more nodes than this, by dimension. */
const MOST_NODES = [0, 0, 100_000, 150_000];

/** How far a ray runs from a point before `clearance` falls to zero, up to `limit`. */
export function freeRun(clearance: (point: Point) => number, from: Point, direction: Point, limit: number): number {
  for (let run = 0, steps = 0; run < limit; steps++) {
    const room = clearance(along(from, direction, run));
    if (room <= 1e-4 * limit || steps > 60) return run;
    run += room;
  }
  return limit;
}

export interface FloodRules {
  /** Nodes that the flood may enter, beside being in the open. */
  allowed?(point: Point): boolean;
  /** Called for each node reached, nearest first, with the node it was reached from. True ends the flood. */
  reached?(node: number, from: number): boolean;
}

/** Nodes in the middles of equal cells over a box: a bounded survey of space, whatever the particle count. */
export class Grid {
  readonly counts: readonly number[];
  /** The longest side of a cell. */
  readonly step: number;
  private readonly steps: readonly number[];
  private readonly strides: readonly number[];

  constructor(
    readonly bounds: Bounds,
    finest: number,
  ) {
    const sizes = sizeOf(bounds);
    const countsAt = (step: number): number[] => sizes.map((size) => Math.max(1, Math.ceil(size / step - 1e-6)));
    let step = finest;
    while (countsAt(step).reduce((a, b) => a * b) > MOST_NODES[sizes.length]) step *= 1.1;
    this.counts = countsAt(step);
    this.steps = sizes.map((size, axis) => size / this.counts[axis]);
    this.step = Math.max(...this.steps);
    this.strides = sizes.map((_, axis) => this.counts.slice(0, axis).reduce((a, b) => a * b, 1));
  }

  get size(): number {
    return this.counts.reduce((a, b) => a * b);
  }

  indexOf(node: number, axis: number): number {
    return Math.floor(node / this.strides[axis]) % this.counts[axis];
  }

  pointOf(node: number): number[] {
    return this.steps.map((step, axis) => this.bounds.min[axis] + (this.indexOf(node, axis) + 0.5) * step);
  }

  nodeAt(point: Point): number {
    let node = 0;
    for (let axis = 0; axis < point.length; axis++) {
      const index = Math.floor((point[axis] - this.bounds.min[axis]) / this.steps[axis]);
      node += this.strides[axis] * Math.max(0, Math.min(this.counts[axis] - 1, index));
    }
    return node;
  }

  /** The node at a point and those next to it, nearest first. */
  around(point: Point): number[] {
    let nodes = [this.nodeAt(point)];
    this.strides.forEach((stride, axis) => {
      const index = this.indexOf(nodes[0], axis);
      const moves = [0, -1, 1].filter((by) => index + by >= 0 && index + by < this.counts[axis]);
      nodes = nodes.flatMap((node) => moves.map((by) => node + by * stride));
    });
    return nodes
      .map((node) => ({ node, gap: norm(minus(this.pointOf(node), point)) }))
      .sort((a, b) => a.gap - b.gap)
      .map(({ node }) => node);
  }

  /** The box around the marked nodes. */
  boundsOf(marks: Uint8Array): Bounds {
    const [min, max] = [[...this.bounds.max], [...this.bounds.min]];
    marks.forEach((mark, node) => {
      if (!mark) return;
      this.pointOf(node).forEach((x, axis) => {
        min[axis] = Math.min(min[axis], x);
        max[axis] = Math.max(max[axis], x);
      });
    });
    return { min, max };
  }

  /**
   * Marks the nodes that can be reached from some others. A step is taken only where clear balls cover
   * it, so no wall is too thin to stop the flood.
   */
  flood(seeds: readonly number[], clearance: (point: Point) => number, { allowed, reached }: FloodRules): Uint8Array {
    const marks = new Uint8Array(this.size);
    const room = new Float64Array(this.size).fill(Number.NaN);
    const queue = [...seeds];
    for (const seed of seeds) [marks[seed], room[seed]] = [1, clearance(this.pointOf(seed))];
    for (const node of queue) {
      for (let move = 0; move < 2 * this.strides.length; move++) {
        const axis = move >> 1;
        const by = move % 2 ? 1 : -1;
        const [index, next, step] = [this.indexOf(node, axis) + by, node + by * this.strides[axis], this.steps[axis]];
        if (index < 0 || index >= this.counts[axis] || marks[next]) continue;
        if (Number.isNaN(room[next])) {
          const point = this.pointOf(next);
          // Far from every wall, the neighbour's clearance says enough.
          if (allowed?.(point) === false) room[next] = -Infinity;
          else room[next] = room[node] > 2 * step ? room[node] - step : clearance(point);
        }
        if (room[next] <= 0) continue;
        if (
          room[next] + room[node] <= step &&
          freeRun(
            clearance,
            this.pointOf(node),
            this.bounds.min.map((_, k) => (k === axis ? by : 0)),
            step,
          ) < step
        )
          continue;
        marks[next] = 1;
        queue.push(next);
        if (reached?.(next, node)) return marks;
      }
    }
    return marks;
  }
}
