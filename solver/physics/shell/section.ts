import type { Moduli } from '../../case/structure-settings.ts';
import { Matrix, type Scalar, total, Vector, vector } from '../../compute/index.ts';
import { packed, unpacked, vonMises } from '../materials/model.ts';
import type { Stresses } from '../structure/formulation.ts';

/** Reissner's factor for the shear stress that varies through the thickness. */
const SHEAR_FACTOR = 5 / 6;

/** A shell's strains, or the forces that go with them, in the axes of its undeformed surface. */
export interface Resultants {
  readonly membrane: Matrix;
  readonly bending: Matrix;
  readonly shear: Vector;
}

/** The root mean square of the stretches along the surface. */
export const meanStretch = (tangents: readonly Vector[]): Scalar =>
  total(tangents.map((tangent) => tangent.normSquared()))
    .div(tangents.length)
    .sqrt();

/**
 * Simo and Fox (1989): the measures whose changes are the strains. No rigid motion alters them. Bending is divided by
 * the stretch, or a tight fold would ease itself by shrinking to nothing.
 */
export const measuresOf = (tangents: readonly Vector[], director: Vector, turns: readonly Vector[]): Resultants => ({
  membrane: Matrix.build(tangents.length, (a, b) => tangents[a].dot(tangents[b]).mul(0.5)),
  bending: Matrix.build(tangents.length, (a, b) => tangents[a].dot(turns[b]))
    .symmetricPart()
    .div(meanStretch(tangents)),
  shear: vector(tangents.map((tangent) => tangent.dot(director))),
});

/** A shell of one elastic material, in plane stress through its thickness. It has one or two directions along it. */
export class Section {
  readonly shearStiffness: number;
  readonly bendingStiffness: number;
  private readonly lame: number;
  private readonly entries: number;

  constructor(
    private readonly moduli: Moduli,
    private readonly thickness: number,
    private readonly directions: number,
  ) {
    const { lame, shear } = moduli;
    this.lame = (2 * lame * shear) / (lame + 2 * shear);
    this.shearStiffness = SHEAR_FACTOR * shear * thickness;
    this.bendingStiffness = ((this.lame + 2 * shear) * thickness ** 3) / 12;
    this.entries = 2 * directions - 1;
  }

  /** The shape of a field that holds resultants. */
  get shape(): Vector {
    return Vector.zero(2 * this.entries + this.directions);
  }

  pack({ membrane, bending, shear }: Resultants): Vector {
    return vector([packed(membrane, this.entries), packed(bending, this.entries), shear].flatMap(({ parts }) => parts));
  }

  unpack({ parts }: Vector): Resultants {
    const { entries, directions } = this;
    return {
      membrane: unpacked(parts.slice(0, entries), directions),
      bending: unpacked(parts.slice(entries, 2 * entries), directions),
      shear: vector(parts.slice(2 * entries)),
    };
  }

  /** N, M and Q per unit length, with the share of the shear stiffness that is given. */
  forces({ membrane, bending, shear }: Resultants, shearStiffness: number): Resultants {
    return {
      membrane: this.stress(membrane).mul(this.thickness),
      bending: this.stress(bending).mul(this.thickness ** 3 / 12),
      shear: shear.mul(shearStiffness),
    };
  }

  /** The pressure in the middle surface, and the greater von Mises stress of the two faces. */
  stresses({ membrane, bending }: Resultants): Stresses {
    const at = (height: number): Matrix => {
      const strain = membrane.add(bending.mul(height));
      const inSurface = (matrix: Matrix, size: number): Matrix =>
        Matrix.build(size, (a, b) => (Math.max(a, b) < matrix.size ? matrix.at(a, b) : 0));
      return inSurface(this.stress(inSurface(strain, 2)), 3);
    };
    const [lower, upper]: Scalar[] = [-0.5, 0.5].map((side) => vonMises(at(side * this.thickness)));
    return { pressure: at(0).trace().div(-3), vonMises: lower.max(upper) };
  }

  private stress(strain: Matrix): Matrix {
    return strain.mul(2 * this.moduli.shear).addDiagonal(strain.trace().mul(this.lame));
  }
}
