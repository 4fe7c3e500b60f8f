import { type Scalar, type Vector, vector } from '../../compute/index.ts';
import { minus, type Point } from '../../geometry/point.ts';
import type { Section } from '../../geometry/section.ts';

/** A section's coordinates inside a pass, for positions stored relative to `origin`. */
export class SectionFrame {
  readonly normal: Vector;
  private readonly center: Vector;

  constructor(
    private readonly section: Section,
    origin: Point,
  ) {
    this.normal = vector(section.normal);
    this.center = vector(minus(section.center, origin));
  }

  /** How far in front of the section a position is. */
  height(position: Vector): Scalar {
    return position.sub(this.center).dot(this.normal);
  }

  /** The parts of an offset that lie in the plane. */
  lateral(offset: Vector): Vector {
    return vector(this.section.tangents.map((tangent) => offset.dot(vector(tangent))));
  }

  /** The nearest point of the plane. */
  foot(position: Vector): Vector {
    return position.sub(this.normal.mul(this.height(position)));
  }

  /** Negative within the rim. */
  fromRim(position: Vector): Scalar {
    const { round, halfSizes } = this.section;
    const lateral = this.lateral(position.sub(this.center));
    if (round) return lateral.norm().sub(halfSizes[0]);
    return lateral.parts.map((part, k) => part.abs().sub(halfSizes[k])).reduce((a, b) => a.max(b));
  }
}
