import type { Vector } from '../compute/graph/tensor.ts';

export interface Period {
  readonly start: number;
  readonly length: number;
}

/** For each axis, the interval that repeats, if any. */
export type Periodicity = readonly (Period | undefined)[];

export const periodLengths = (periodicity: Periodicity): (number | undefined)[] =>
  periodicity.map((period) => period?.length);

export const nearestImage = (offset: Vector, periodicity: Periodicity): Vector =>
  offset.map((part, axis) => {
    const length = periodicity[axis]?.length;
    return length ? part.sub(part.div(length).round().mul(length)) : part;
  });

/** The same point, moved by whole periods into the repeating intervals. */
export const wrapped = (position: Vector, periodicity: Periodicity): Vector =>
  position.map((part, axis) => {
    const period = periodicity[axis];
    return period ? part.sub(part.sub(period.start).div(period.length).floor().mul(period.length)) : part;
  });
