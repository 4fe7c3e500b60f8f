import { Complaint } from '../case/problem.ts';
import { along, type Bounds, dot, enclosing, middleOf, minus, norm, type Point, plus, times, unit } from './point.ts';
import { box, type Shape } from './shape.ts';

/**
 * A flat patch. In 2D it runs `from` one point `to` another, and faces to its right. In 3D it is a disc or a rectangle
 * that faces along `normal`; a rectangle's `size` is along the two axes furthest from the normal, in the order x, y, z.
 * `from` and `to` in 3D are opposite corners of a rectangle across an axis.
 */
export interface SectionSpec {
  readonly from?: Point;
  readonly to?: Point;
  readonly center?: Point;
  readonly normal?: Point;
  readonly radius?: number;
  readonly size?: readonly number[];
}

/** A point of a section, with the area (in 2D the length) that it stands for. */
export interface SectionNode {
  readonly point: Point;
  readonly area: number;
}

/** Two perpendicular directions in the plane across a unit normal. */
export function planeAxes(normal: Point): [Point, Point] {
  const sizes = normal.map(Math.abs);
  const [first, second] = [0, 1, 2]
    .filter((axis) => axis !== sizes.indexOf(Math.max(...sizes)))
    .map((axis) => [0, 0, 0].with(axis, 1));
  const across = (a: Point, b: Point): Point => along(a, b, -dot(a, b));
  const u = unit(across(first, normal));
  return [u, unit(across(across(second, normal), u))];
}

/** The middles of equal cells that span −length/2 to length/2. */
function cells(length: number, step: number): { middles: number[]; width: number } {
  const count = Math.max(1, Math.round(length / step));
  const width = length / count;
  return { middles: Array.from({ length: count }, (_, k) => (k + 0.5) * width - length / 2), width };
}

export class Section {
  private constructor(
    readonly center: Point,
    readonly normal: Point,
    /** Unit directions in the plane: one in 2D, two in 3D. */
    readonly tangents: readonly Point[],
    /** Half the size along each tangent. */
    readonly halfSizes: readonly number[],
    readonly round: boolean,
  ) {}

  /** Throws a Complaint if the keys do not make a section. */
  static of({ from, to, center, normal, radius, size }: SectionSpec, dimension: number): Section {
    if (from && to && !center) {
      const span = minus(to, from);
      const middle = middleOf({ min: from, max: to });
      if (dimension === 2) {
        if (norm(span) === 0) throw new Complaint('"from" and "to" are the same point.', 'Move them apart.');
        const tangent = unit(span);
        return new Section(middle, [tangent[1], -tangent[0]], [tangent], [norm(span) / 2], false);
      }
      const flat = span.map((length) => Number(length === 0));
      if (norm(flat) !== 1)
        throw new Complaint(
          'These corners do not make a rectangle across an axis.',
          'Make exactly one coordinate equal, or give "center", "normal" and "size".',
        );
      return Section.of({ center: middle, normal: flat, size: span.filter((length) => length !== 0).map(Math.abs) }, 3);
    }
    if (dimension === 2) throw new Complaint('In 2D this is a line.', 'Give "from" and "to", and no "center".');
    const sizes = radius === undefined ? size : [2 * radius, 2 * radius];
    if (!center || !normal || !sizes || (size && radius !== undefined)) {
      throw new Complaint(
        'In 3D this is a disc or a rectangle.',
        'Give "center" and "normal", with either "radius" or "size".',
      );
    }
    if (norm(normal) === 0) throw new Complaint('The normal has no direction.', 'Give one such as [1, 0, 0].');
    return new Section(center, unit(normal), planeAxes(unit(normal)), times(sizes, 0.5), radius !== undefined);
  }

  get area(): number {
    return this.halfSizes.reduce((area, half) => 2 * area * half, this.round ? Math.PI / 4 : 1);
  }

  /** The narrowest way across. */
  get width(): number {
    return 2 * Math.min(...this.halfSizes);
  }

  flipped(): Section {
    return new Section(this.center, times(this.normal, -1), this.tangents, this.halfSizes, this.round);
  }

  widened(by: number): Section {
    return new Section(
      this.center,
      this.normal,
      this.tangents,
      this.halfSizes.map((half) => half + by),
      this.round,
    );
  }

  /** How far a point is in front of the plane. */
  height(point: Point): number {
    return dot(minus(point, this.center), this.normal);
  }

  /** A point's coordinates in the plane. */
  lateral(point: Point): number[] {
    return this.tangents.map((tangent) => dot(minus(point, this.center), tangent));
  }

  /** The signed distance, within the plane, from the section's rim. */
  fromRim(point: Point): number {
    const { halfSizes } = this;
    const lateral = this.lateral(point);
    return this.round
      ? norm(lateral) - halfSizes[0]
      : box({ min: times(halfSizes, -1), max: halfSizes }).distance(lateral);
  }

  /** The section swept along its normal, between two heights. */
  swept(low: number, high: number): Shape {
    const reach = this.center.map((_, axis) => {
      const parts = this.tangents.map((tangent, k) => Math.abs(tangent[axis]) * this.halfSizes[k]);
      return this.round ? norm(parts) : parts.reduce((a, b) => a + b);
    });
    const ends = [low, high].map((height): Bounds => {
      const middle = along(this.center, this.normal, height);
      return { min: minus(middle, reach), max: plus(middle, reach) };
    });
    return {
      bounds: enclosing(ends),
      distance: (point) => {
        const height = this.height(point);
        const [aside, beyond] = [this.fromRim(point), Math.max(low - height, height - high)];
        return aside > 0 && beyond > 0 ? Math.hypot(aside, beyond) : Math.max(aside, beyond);
      },
    };
  }

  /** Points about `step` apart whose areas add up to the section's; a disc gets rings. */
  nodes(step: number): SectionNode[] {
    const { center, tangents, halfSizes } = this;
    if (!this.round) {
      return tangents.reduce<SectionNode[]>(
        (nodes, tangent, k) => {
          const { middles, width } = cells(2 * halfSizes[k], step);
          return nodes.flatMap(({ point, area }) =>
            middles.map((s) => ({ point: along(point, tangent, s), area: area * width })),
          );
        },
        [{ point: center, area: 1 }],
      );
    }
    const rings = cells(halfSizes[0], step);
    return rings.middles.flatMap((middle) => {
      const radius = middle + halfSizes[0] / 2;
      const arcs = cells(2 * Math.PI * radius, step ** 2 / rings.width);
      return arcs.middles.map((s) => ({
        point: along(
          along(center, tangents[0], radius * Math.cos(s / radius)),
          tangents[1],
          radius * Math.sin(s / radius),
        ),
        area: arcs.width * rings.width,
      }));
    });
  }
}
