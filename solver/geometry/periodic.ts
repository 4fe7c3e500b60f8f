import { AXES } from '../case/fields.ts';
import type { ShapeSpec } from '../case/schema/shapes.ts';
import { isPlaced } from './placement.ts';
import type { Point } from './point.ts';
import type { Shape } from './shape.ts';

export type Periods = readonly (readonly [number, number] | undefined)[];

/** The same place within the periods. */
export const wrapped = (point: Point, periods: Periods): number[] =>
  point.map((x, axis) => {
    const [start, end] = periods[axis] ?? [];
    return start === undefined || end === undefined ? x : x - (end - start) * Math.floor((x - start) / (end - start));
  });

/** A shape that spans a period has no faces across it: this carries it on by `extra` beyond both ends. */
export function seamless(spec: ShapeSpec, periods: Periods, extra: number): ShapeSpec {
  if (isPlaced(spec)) return spec;
  const tiny = 1e-9 * extra;
  const spans = (axis: number, a: number, b: number): boolean => {
    const period = periods[axis];
    return period !== undefined && Math.min(a, b) <= period[0] + tiny && Math.max(a, b) >= period[1] - tiny;
  };
  const beyond = (end: Point, other: Point): number[] =>
    end.map((x, axis) => (spans(axis, x, other[axis]) ? x + extra * Math.sign(x - other[axis]) : x));
  if (spec.type === 'box' || spec.type === 'plate')
    return { ...spec, min: beyond(spec.min, spec.max), max: beyond(spec.max, spec.min) };
  if (spec.type === 'cylinder' && spec.from.filter((x, axis) => x !== spec.to[axis]).length === 1)
    return { ...spec, from: beyond(spec.from, spec.to), to: beyond(spec.to, spec.from) };
  if (spec.type === 'extrusion') {
    const axis = AXES.indexOf(spec.along ?? 'z');
    const more = spans(axis, spec.start, spec.end) ? extra : 0;
    const profile = seamless(spec.profile, periods.toSpliced(axis, 1), extra);
    return { ...spec, profile, start: spec.start - more, end: spec.end + more };
  }
  if (spec.type === 'polygon') {
    const { points } = spec;
    /** Where a corner goes if its edge to another lies on an end of a period that the polygon spans. */
    const pushed = (corner: number[], other: number[]): number[][] =>
      periods.flatMap((period, axis) => {
        const side = period?.findIndex((end) => [corner, other].every((p) => Math.abs(p[axis] - end) <= tiny)) ?? -1;
        const across = side >= 0 && points.some((point) => spans(axis, point[axis], corner[axis]));
        return across ? [corner.with(axis, corner[axis] + (side ? extra : -extra))] : [];
      });
    const around = (corner: number[], k: number): number[][] => [
      ...pushed(corner, points.at(k - 1) as number[]),
      corner,
      ...pushed(corner, points[(k + 1) % points.length]),
    ];
    return { ...spec, points: points.flatMap(around) };
  }
  return 'shapes' in spec ? { ...spec, shapes: spec.shapes.map((part) => seamless(part, periods, extra)) } : spec;
}

/** A shape that sticks out of one end of a period comes back in at the other. */
export function repeated(shape: Shape, periods: Periods): Shape {
  return periods.reduce((inner: Shape, period, axis) => {
    if (!period) return inner;
    const { min, max } = inner.bounds;
    const length = period[1] - period[0];
    const [below, above] = [period[0] - min[axis], max[axis] - period[1]];
    const crossesOne = below * above < 0 && Math.max(below, above) > 1e-9 * length;
    if (!crossesOne || !(min[axis] < period[1] && max[axis] > period[0])) return inner;
    const shift = below > 0 ? -length : length;
    return {
      bounds: { min: min.with(axis, period[0]), max: max.with(axis, period[1]) },
      distance: (point) => Math.min(inner.distance(point), inner.distance(point.with(axis, point[axis] + shift))),
    };
  }, shape);
}
