import { Complaint } from '../case/problem.ts';
import type { CaseFiles } from '../case/read.ts';
import type { ShapeSpec } from '../case/schema/shapes.ts';
import { type Bounds, dot, enclosing, grown, minus, norm, type Point, unit } from './point.ts';

/** A region of space, known by its signed distance. */
export interface Shape {
  readonly bounds: Bounds;
  /** Negative inside. It may understate the distance to the surface, but never overstates it. */
  distance(point: Point): number;
}

export interface ShapeContext {
  readonly dimension: number;
  readonly files: CaseFiles;
}

export function box({ min, max }: Bounds): Shape {
  return {
    bounds: { min, max },
    distance(point) {
      let outside = 0;
      let nearest = -Infinity;
      for (let axis = 0; axis < min.length; axis++) {
        const beyond = Math.max(min[axis] - point[axis], point[axis] - max[axis]);
        if (beyond > 0) outside += beyond * beyond;
        nearest = Math.max(nearest, beyond);
      }
      return nearest > 0 ? Math.sqrt(outside) : nearest;
    },
  };
}

const ball = (center: Point, radius: number): Shape => ({
  bounds: grown({ min: center, max: center }, radius),
  distance: (point) => norm(minus(point, center)) - radius,
});

function cylinder(from: Point, to: Point, radius: number): Shape {
  const length = norm(minus(to, from));
  if (length === 0) throw new Complaint('The cylinder has no length.', 'Move its ends apart.');
  const axis = unit(minus(to, from));
  const rim = axis.map((part) => radius * Math.sqrt(Math.max(0, 1 - part * part)));
  const profile = box({ min: [0, -radius], max: [length, radius] });
  return {
    bounds: enclosing([from, to].map((end) => ({ min: minus(end, rim), max: end.map((x, k) => x + rim[k]) }))),
    distance(point) {
      const offset = minus(point, from);
      const height = dot(offset, axis);
      return profile.distance([height, Math.sqrt(Math.max(0, dot(offset, offset) - height * height))]);
    },
  };
}

/** Throws a Complaint if the shape cannot be made. */
export function buildShape(spec: ShapeSpec, { dimension }: ShapeContext): Shape {
  const needs = (wanted: number, instead: string): void => {
    if (dimension !== wanted) throw new Complaint(`A ${spec.type} needs a ${wanted}D case.`, `Use ${instead}.`);
  };
  switch (spec.type) {
    case 'box':
      if (spec.min.some((x, axis) => x >= spec.max[axis]))
        throw new Complaint('The box is empty.', 'Make each coordinate of "max" larger than that of "min".');
      return box(spec);
    case 'circle':
      needs(2, 'a sphere or a cylinder');
      return ball(spec.center, spec.radius);
    case 'sphere':
      needs(3, 'a circle');
      return ball(spec.center, spec.radius);
    case 'cylinder':
      needs(3, 'a circle or a box');
      return cylinder(spec.from, spec.to, spec.radius);
  }
}

/** The outward direction at a point, from differences of the distance over `step`. */
export function normalAt(shape: Pick<Shape, 'distance'>, point: Point, step: number): number[] {
  const moved = (axis: number, by: number): number => shape.distance(point.with(axis, point[axis] + by));
  return unit(point.map((_, axis) => moved(axis, step) - moved(axis, -step)));
}
