import type { Bounds } from '../geometry/point.ts';
import type { Cloud } from '../particles/sampling.ts';
import type { Frame } from './frame.ts';

/** For each axis of the case, the interval that repeats, if any. */
export type Periods = readonly (readonly [number, number] | undefined)[];

/** Some of a frame's particles. */
export interface Selection {
  readonly frame: Frame;
  readonly indices: Uint32Array;
}

export function select(frame: Frame, keep: (index: number) => boolean, among?: Uint32Array): Selection {
  const total = among?.length ?? frame.count;
  const indices = new Uint32Array(total);
  let count = 0;
  for (let k = 0; k < total; k++) {
    const index = among ? among[k] : k;
    if (keep(index)) indices[count++] = index;
  }
  return { frame, indices: indices.subarray(0, count) };
}

/** The box around the particles' middles, in three dimensions; a point at the origin if there are none. */
export function boundsOf({ frame: { position }, indices }: Selection): Bounds {
  const [min, max] = [1, -1].map((sign) => Array(3).fill(indices.length ? sign * Infinity : 0));
  for (const index of indices) {
    for (let axis = 0; axis < 3; axis++) {
      const x = position[3 * index + axis];
      if (x < min[axis]) min[axis] = x;
      if (x > max[axis]) max[axis] = x;
    }
  }
  return { min, max };
}

/** The shifts, in three dimensions, that carry a point to its periodic images and to itself. */
export const imageShifts = (periods: Periods): number[][] =>
  periods.reduce<number[][]>(
    (shifts, period, axis) =>
      period ? shifts.flatMap((shift) => [0, 1, -1].map((n) => shift.with(axis, n * (period[1] - period[0])))) : shifts,
    [[0, 0, 0]],
  );

/** Makes saved particles searchable, by sorting them into cells about `cellSize` wide. */
export function frameCloud(selection: Selection, cellSize: number, periods: Periods): Cloud {
  const { frame, indices } = selection;
  const { position } = frame;
  const { min, max } = boundsOf(selection);
  const countsAt = (size: number): number[] => min.map((x, axis) => Math.floor((max[axis] - x) / size) + 1);
  let size = cellSize;
  // Scattered spray must not cost more memory than the particles do.
  while (countsAt(size).reduce((a, b) => a * b) > 4 * indices.length + 1000) size *= 1.3;
  const counts = countsAt(size);
  const cellAlong = (x: number, axis: number): number => Math.floor((x - min[axis]) / size);
  const cellOf = (k: number): number =>
    cellAlong(position[3 * k], 0) +
    counts[0] * (cellAlong(position[3 * k + 1], 1) + counts[1] * cellAlong(position[3 * k + 2], 2));

  const starts = new Uint32Array(counts[0] * counts[1] * counts[2] + 2);
  for (const index of indices) starts[cellOf(index) + 2]++;
  for (let cell = 2; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
  const sorted = new Uint32Array(indices.length);
  for (const index of indices) sorted[starts[cellOf(index) + 1]++] = index;

  const shifts = imageShifts(periods);
  return {
    volume: (index) => frame.volume[index],
    near(point, radius, visit) {
      const offset = point.map(() => 0);
      for (const shift of shifts) {
        const centre = shift.map((by, axis) => (point[axis] ?? 0) + by);
        const low = centre.map((x, axis) => Math.max(0, cellAlong(x - radius, axis)));
        const high = centre.map((x, axis) => Math.min(counts[axis] - 1, cellAlong(x + radius, axis)));
        if (low[0] > high[0]) continue;
        for (let z = low[2]; z <= high[2]; z++) {
          for (let y = low[1]; y <= high[1]; y++) {
            const row = counts[0] * (y + counts[1] * z);
            for (let k = starts[row + low[0]]; k < starts[row + high[0] + 1]; k++) {
              const index = sorted[k];
              for (let axis = 0; axis < offset.length; axis++) offset[axis] = position[3 * index + axis] - centre[axis];
              visit(index, offset);
            }
          }
        }
      }
    },
  };
}
