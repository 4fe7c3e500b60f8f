import { type RealArray, realView } from '../compute/memory.ts';
import type { Task } from '../compute/threads/worker.ts';

/** Every task's arguments start with the particle count, the bytes in a number and the dimension. */
const [COUNT, BYTES, DIMENSION] = [0, 1, 2];

function coordinates(buffer: ArrayBufferLike, args: Uint32Array, from: number): RealArray[] {
  return Array.from({ length: args[DIMENSION] }, (_, k) => realView(buffer, args[BYTES], args[from + k], args[COUNT]));
}

/** Hoare's quickselect: afterwards no key before `middle` exceeds one from `middle` on. */
function partition(order: Uint32Array, keys: Float32Array, start: number, middle: number, end: number): void {
  let low = start;
  let high = end - 1;
  while (low < high) {
    const pivot = keys[middle];
    let left = low;
    let right = high;
    while (left <= right) {
      while (keys[left] < pivot) left++;
      while (keys[right] > pivot) right--;
      if (left > right) break;
      const key = keys[left];
      keys[left] = keys[right];
      keys[right] = key;
      const index = order[left];
      order[left++] = order[right];
      order[right--] = index;
    }
    if (right < middle) low = left;
    if (left > middle) high = right;
  }
}

/** The axis along which a run of particles spreads most, judged from a sample of them. */
function widestAxis(axes: readonly RealArray[], order: Uint32Array, start: number, end: number): number {
  const stride = ((end - start) >> 6) | 1;
  let widest = 0;
  let widestSpread = -1;
  for (let axis = 0; axis < axes.length; axis++) {
    const values = axes[axis];
    const base = values[order[start]];
    let sum = 0;
    let squares = 0;
    let samples = 0;
    for (let k = start; k < end; k += stride, samples++) {
      const offset = values[order[k]] - base;
      sum += offset;
      squares += offset * offset;
    }
    const spread = squares - (sum * sum) / samples;
    if (spread > widestSpread) {
      widest = axis;
      widestSpread = spread;
    }
  }
  return widest;
}

/**
 * One level of a k-d sort: halves each block of `order` across its widest axis.
 * Arguments after the common three: block length, order, keys, then the coordinates.
 */
export const splitBlocks: Task = (buffer, args, first, last) => {
  const count = args[COUNT];
  const length = args[3];
  const order = new Uint32Array(buffer, args[4], count);
  const keys = new Float32Array(buffer, args[5], count);
  const axes = coordinates(buffer, args, 6);
  for (let start = first * length; start < last * length; start += length) {
    const middle = start + length / 2;
    const end = Math.min(start + length, count);
    if (middle >= end) continue;
    const axis = widestAxis(axes, order, start, end);
    const along = axes[axis];
    const across = axes[(axis + 1) % axes.length];
    // The slight tilt cuts a lattice plane along a line, where ties would scatter it over both halves.
    for (let k = start; k < end; k++) keys[k] = along[order[k]] + 1e-3 * across[order[k]];
    partition(order, keys, start, middle, end);
  }
};

/** Puts columns in a new order. Arguments: order, a table of the columns' addresses, a spare column per thread. */
export const reorderColumns: Task = (buffer, args, first, last, thread) => {
  const count = args[COUNT];
  const order = new Uint32Array(buffer, args[3], count);
  const spare = realView(buffer, args[BYTES], args[5] + thread * count * args[BYTES], count);
  for (const address of new Uint32Array(buffer, args[4], last).subarray(first)) {
    const values = realView(buffer, args[BYTES], address, count);
    for (let k = 0; k < count; k++) spare[k] = values[order[k]];
    values.set(spare);
  }
};

/** Bounds each cluster, in the layout of `BoxTree`. Arguments: lanes, the level's address, then the coordinates. */
export const boundClusters: Task = (buffer, args, first, last) => {
  const [count, bytes, dimension, lanes] = args;
  const boxes = realView(buffer, bytes, args[4], Math.ceil(last / lanes) * 2 * dimension * lanes);
  coordinates(buffer, args, 5).forEach((values, axis) => {
    for (let cluster = first; cluster < last; cluster++) {
      let low = Infinity;
      let high = -Infinity;
      for (let k = cluster * lanes, end = Math.min(k + lanes, count); k < end; k++) {
        const value = values[k];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      const at = boxOffset(cluster, axis, lanes, dimension);
      boxes[at] = low;
      boxes[at + lanes] = high;
    }
  });
};

/** Where a box's lower bound on an axis is kept; its upper bound is one row of lanes further. */
export const boxOffset = (box: number, axis: number, lanes: number, dimension: number): number =>
  (box - (box % lanes)) * 2 * dimension + 2 * axis * lanes + (box % lanes);

export const SPATIAL_TASKS: readonly Task[] = [splitBlocks, reorderColumns, boundClusters];
