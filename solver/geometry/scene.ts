import { wallThickness } from '../case/fluid-settings.ts';
import { Complaint, error, InputError } from '../case/problem.ts';
import { periodsOf, upOf } from '../case/query.ts';
import type { CaseFiles } from '../case/read.ts';
import type { Body, Case } from '../case/schema/case.ts';
import type { WallBody } from '../case/schema/fluid.ts';
import type { ShapeSpec } from '../case/schema/shapes.ts';
import { Lattice, type Sample } from './lattice.ts';
import { type Bounds, dot, enclosing, grown, middleOf, overlap, type Point, sizeOf, spanAlong } from './point.ts';
import { box, buildShape, type Shape } from './shape.ts';

const isVessel = (body: Body): boolean => body.type === 'wall' && body.wetted === 'inside';

/** The bodies of a case in space: which region each one's particles fill, once the others are cut out of it. */
export class Scene {
  /** Each body's shape as it was given. */
  readonly shapes: readonly Shape[];
  readonly bounds: Bounds;
  /** Particles are stored relative to this point, so a scene far from (0, 0) loses no precision. */
  readonly origin: Point;
  private readonly surfaces: readonly Shape[];
  private readonly samples = new Map<number, Sample>();

  /** Throws an InputError that names the body, if a shape cannot be made. */
  constructor(
    readonly spec: Case,
    readonly files: CaseFiles = new Map(),
  ) {
    this.shapes = spec.bodies.map(({ shape }, index) => this.shape(shape, ['bodies', index, 'shape']));
    this.surfaces = spec.bodies.map(({ shape }, index) =>
      shape.type === 'box' ? this.seamless(shape) : this.shapes[index],
    );
    const zero = Array(spec.dimension).fill(0);
    this.bounds = this.shapes.length ? enclosing(this.shapes.map(({ bounds }) => bounds)) : { min: zero, max: zero };
    this.origin = middleOf(this.bounds);
  }

  /** Builds any shape of the case; `path` is where to point if it is faulty. */
  shape(spec: ShapeSpec, path: readonly (string | number)[]): Shape {
    try {
      return buildShape(spec, { dimension: this.spec.dimension, files: this.files });
    } catch (thrown) {
      if (!(thrown instanceof Complaint)) throw thrown;
      throw new InputError(thrown.message, [error(path, thrown.reason, thrown.remedy)]);
    }
  }

  /** Distance from a wall's wetted surface: positive on the fluid's side. */
  wallSurface(index: number): Pick<Shape, 'distance'> {
    const surface = this.surfaces[index];
    return isVessel(this.spec.bodies[index]) ? { distance: (point) => -surface.distance(point) } : surface;
  }

  /** Where a body's particles go. */
  region(index: number, spacing = this.spec.spacing): Shape {
    const { bodies } = this.spec;
    const body = bodies[index];
    const own = body.type === 'wall' ? this.wallLayer(index, spacing) : this.surfaces[index];
    const bounds = body.type === 'wall' ? own.bounds : this.shapes[index].bounds;
    const cuts = bodies
      .map((_, other) => this.cutBy(index, other, spacing))
      .filter((cut): cut is Shape => cut !== undefined && overlap(cut.bounds, bounds));
    const vessels = bodies.flatMap((vessel, k) =>
      body.type === 'fluid' &&
      isVessel(vessel) &&
      !(vessel as WallBody).openTop &&
      overlap(this.shapes[k].bounds, bounds)
        ? [this.surfaces[k]]
        : [],
    );
    // A cell whose middle lies exactly on a wall belongs to the wall.
    const tie = (body.type === 'wall' ? -1e-9 : 1e-9) * spacing;
    return {
      bounds,
      distance(point) {
        let distance = own.distance(point) + tie;
        for (const cut of cuts) distance = Math.max(distance, 1e-9 * spacing - cut.distance(point));
        if (vessels.length === 0) return distance;
        let nearestVessel = Infinity;
        for (const vessel of vessels) nearestVessel = Math.min(nearestVessel, vessel.distance(point));
        return Math.max(distance, nearestVessel + tie);
      },
    };
  }

  /** The lattice that fits the faces of the bodies, walls first. */
  lattice(spacing = this.spec.spacing): Lattice {
    const { bodies } = this.spec;
    const rank = (body: Body): number => (isVessel(body) ? 0 : body.type === 'fluid' ? 2 : 1);
    const boxes = bodies
      .map((body, index) => ({ rank: rank(body), bounds: this.shapes[index].bounds }))
      .sort((a, b) => a.rank - b.rank);
    const axes = periodsOf(this.spec).map((period, axis) => ({
      period,
      planes: boxes.flatMap(({ bounds }) => [bounds.min[axis], bounds.max[axis]]),
    }));
    return new Lattice(spacing, axes);
  }

  /** A spacing that puts about `cells` cells along a body, and is never finer than the case's. */
  coarseSpacing(index: number, cells: number): number {
    const sizes = sizeOf(this.shapes[index].bounds);
    const typical = sizes.reduce((product, size) => product * size ** (1 / sizes.length), 1);
    return Math.max(this.spec.spacing, typical / cells, Math.max(...sizes) / (50 * cells));
  }

  /** A body's particles. Check the size of the case first: this allocates in proportion to its surface. */
  sample(index: number): Sample {
    const sample = this.samples.get(index) ?? this.lattice().fill(this.region(index));
    this.samples.set(index, sample);
    return sample;
  }

  /** What another body takes away from this one: walls and solids cut fluids, and a later fluid an earlier one. */
  private cutBy(index: number, other: number, spacing: number): Shape | undefined {
    const [body, cutter] = [this.spec.bodies[index], this.spec.bodies[other]];
    if (body.type === 'wall')
      return cutter.type === 'wall' && other < index ? this.wallLayer(other, spacing) : undefined;
    if (body.type !== 'fluid' || (cutter.type === 'fluid' && other <= index)) return undefined;
    if (!isVessel(cutter)) return this.surfaces[other];
    const spills = (cutter as WallBody).openTop && overlap(this.shapes[other].bounds, this.shapes[index].bounds);
    return spills ? this.outsideOpenVessel(other) : this.wallLayer(other, spacing);
  }

  private belowRim(index: number): (point: Point) => number {
    const up = upOf(this.spec);
    const rim = spanAlong(this.shapes[index].bounds, up)[1];
    return (point) => dot(point, up) - rim;
  }

  private outsideOpenVessel(index: number): Shape {
    const [surface, belowRim] = [this.wallSurface(index), this.belowRim(index)];
    return {
      bounds: this.bounds,
      distance: (point) => Math.max(surface.distance(point), belowRim(point) + 1e-6 * this.spec.spacing),
    };
  }

  /** The band behind a wall's surface that the fluid's kernel can reach. */
  private wallLayer(index: number, spacing: number): Shape {
    const body = this.spec.bodies[index] as WallBody;
    const thickness = (wallThickness(this.spec) * spacing) / this.spec.spacing;
    const surface = this.wallSurface(index);
    const belowRim = body.openTop && isVessel(body) ? this.belowRim(index) : () => -Infinity;
    return {
      bounds: grown(this.shapes[index].bounds, isVessel(body) ? thickness : 0),
      distance(point) {
        const distance = surface.distance(point);
        return Math.max(distance, -distance - thickness, belowRim(point));
      },
    };
  }

  /** A box that spans a period has no faces across it. */
  private seamless(bounds: Bounds): Shape {
    const reach = 1e-6 * this.spec.spacing;
    const extra = periodsOf(this.spec).map((period, axis) =>
      period && bounds.min[axis] <= period[0] + reach && bounds.max[axis] >= period[1] - reach
        ? Math.max(...sizeOf(bounds))
        : 0,
    );
    return box({
      min: bounds.min.map((x, axis) => x - extra[axis]),
      max: bounds.max.map((x, axis) => x + extra[axis]),
    });
  }
}
