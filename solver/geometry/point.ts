/** Two or three coordinates, as the case has dimensions. */
export type Point = readonly number[];

export interface Bounds {
  readonly min: Point;
  readonly max: Point;
}

export const plus = (a: Point, b: Point): number[] => a.map((x, axis) => x + b[axis]);
export const minus = (a: Point, b: Point): number[] => a.map((x, axis) => x - b[axis]);
export const times = (a: Point, factor: number): number[] => a.map((x) => x * factor);
export const along = (from: Point, direction: Point, distance: number): number[] =>
  from.map((x, axis) => x + direction[axis] * distance);

export function dot(a: Point, b: Point): number {
  let sum = 0;
  for (let axis = 0; axis < a.length; axis++) sum += a[axis] * b[axis];
  return sum;
}

export const norm = (a: Point): number => Math.sqrt(dot(a, a));
export const unit = (a: Point): number[] => times(a, 1 / (norm(a) || 1));

export const sizeOf = ({ min, max }: Bounds): number[] => minus(max, min);
export const middleOf = ({ min, max }: Bounds): number[] => times(plus(min, max), 0.5);

export const grown = ({ min, max }: Bounds, margin: number): Bounds => ({
  min: min.map((x) => x - margin),
  max: max.map((x) => x + margin),
});

export const enclosing = (all: readonly Bounds[]): Bounds =>
  all.reduce((a, b) => ({
    min: a.min.map((x, axis) => Math.min(x, b.min[axis])),
    max: a.max.map((x, axis) => Math.max(x, b.max[axis])),
  }));

export const overlap = (a: Bounds, b: Bounds): boolean =>
  a.min.every((x, axis) => x < b.max[axis] && b.min[axis] < a.max[axis]);

/** The lowest and highest that a box reaches along a direction. */
export function spanAlong(bounds: Bounds, direction: Point): [number, number] {
  const middle = dot(middleOf(bounds), direction);
  const half = dot(sizeOf(bounds), direction.map(Math.abs)) / 2;
  return [middle - half, middle + half];
}

export const cross = (a: Point, b: Point): number[] => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** What two boxes have in common; it is inside out if they do not overlap. */
export const shared = (a: Bounds, b: Bounds): Bounds => ({
  min: a.min.map((x, axis) => Math.max(x, b.min[axis])),
  max: a.max.map((x, axis) => Math.min(x, b.max[axis])),
});
