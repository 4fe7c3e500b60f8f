import type { Engine } from '../compute/engine.ts';
import { type RealArray, realView, Workspace } from '../compute/memory.ts';
import type { VectorField } from './field.ts';
import type { ParticleSet } from './particle-set.ts';
import { boundClusters, boxOffset } from './spatial-tasks.ts';

/** A box this far inside out is near nothing. Its square still fits single precision. */
const EMPTY = 1e18;

interface Level {
  readonly boxes: RealArray;
  readonly count: number;
}

/**
 * Bounding boxes over a set in its present order. The lowest level bounds each cluster, and each level above bounds
 * as many boxes as there are lanes, so one vector test covers all the children of a box. Empty space costs nothing.
 */
export class BoxTree {
  /** From the root down to the clusters. */
  private levels: Level[] = [];
  private readonly storage: Workspace;
  private readonly index: Workspace;

  constructor(
    readonly set: ParticleSet,
    readonly position: VectorField,
  ) {
    this.storage = new Workspace(this.engine.arena);
    this.index = new Workspace(this.engine.arena);
  }

  private get engine(): Engine {
    return this.set.engine;
  }

  get depth(): number {
    return this.levels.length;
  }

  /** The address of the levels' addresses, root first. */
  get levelTable(): number {
    return this.index.address;
  }

  get clusterBoxes(): number {
    return this.levels[this.depth - 1].boxes.byteOffset;
  }

  rebuild(): void {
    const { lanes, bytes } = this.engine;
    const { count, dimension } = this.set;
    this.layOut();
    // Repeating the last particle lets list building treat a ragged last cluster as a full one.
    for (const values of this.position.arrays) values.fill(values[count - 1], count, Math.ceil(count / lanes) * lanes);
    const axes = this.position.arrays.map(({ byteOffset }) => byteOffset);
    const args = [count, bytes, dimension, lanes, this.clusterBoxes, ...axes];
    this.engine.runTask('neighbour lists', boundClusters, args, Math.ceil(count / lanes), 4096 / lanes);
    for (let level = this.depth - 2; level >= 0; level--)
      this.boundChildren(this.levels[level], this.levels[level + 1]);
  }

  /** Visits every particle whose cluster's box, when it was built, met the box from `low` to `high`. */
  visit(low: readonly number[], high: readonly number[], visitor: (index: number) => void): void {
    const { lanes } = this.engine;
    const { count, dimension } = this.set;
    const descend = (level: number, parent: number): void => {
      const limit = Math.min((parent + 1) * lanes, level === this.depth ? count : this.levels[level].count);
      for (let child = parent * lanes; child < limit; child++) {
        if (level === this.depth) {
          visitor(child);
          continue;
        }
        const { boxes } = this.levels[level];
        let meets = true;
        for (let axis = 0; meets && axis < dimension; axis++) {
          const at = boxOffset(child, axis, lanes, dimension);
          meets = boxes[at] <= high[axis] && boxes[at + lanes] >= low[axis];
        }
        if (meets) descend(level + 1, child);
      }
    };
    descend(0, 0);
  }

  private layOut(): void {
    const { lanes, bytes, arena } = this.engine;
    const { dimension } = this.set;
    const counts = [Math.ceil(this.set.count / lanes)];
    while (counts[0] > lanes) counts.unshift(Math.ceil(counts[0] / lanes));
    const slots = counts.map((count) => Math.max(1, Math.ceil(count / lanes)) * lanes);
    let address = this.storage.reserve(slots.reduce((a, b) => a + b) * 2 * dimension * bytes);
    this.levels = counts.map((count, level) => {
      const boxes = realView(arena.memory.buffer, bytes, address, slots[level] * 2 * dimension);
      address += boxes.byteLength;
      for (let box = count; box < slots[level]; box++) {
        for (let axis = 0; axis < dimension; axis++) {
          const at = boxOffset(box, axis, lanes, dimension);
          boxes[at] = EMPTY;
          boxes[at + lanes] = -EMPTY;
        }
      }
      return { boxes, count };
    });
    this.index.integers(this.depth).set(this.levels.map(({ boxes }) => boxes.byteOffset));
  }

  private boundChildren(parents: Level, children: Level): void {
    const { lanes } = this.engine;
    const { dimension } = this.set;
    for (let parent = 0; parent < parents.count; parent++) {
      for (let axis = 0; axis < dimension; axis++) {
        const row = boxOffset(parent * lanes, axis, lanes, dimension);
        let low = EMPTY;
        let high = -EMPTY;
        for (let child = row; child < row + lanes; child++) {
          if (children.boxes[child] < low) low = children.boxes[child];
          if (children.boxes[child + lanes] > high) high = children.boxes[child + lanes];
        }
        const at = boxOffset(parent, axis, lanes, dimension);
        parents.boxes[at] = low;
        parents.boxes[at + lanes] = high;
      }
    }
  }
}
