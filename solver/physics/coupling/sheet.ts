import { Matrix, type Particle, type Scalar, type Subject, Vector, vector } from '../../compute/index.ts';
import type { Property, VectorField } from '../../particles/field.ts';
import type { Kernel, Separation } from '../../particles/kernel.ts';
import type { NeighbourList, Pair } from '../../particles/neighbour-list.ts';
import type { ParticleSet } from '../../particles/particle-set.ts';

/** One particle of the stack behind a shell's face. */
export interface Layer extends Separation {
  /** From the layer's particle to whoever sees it. */
  readonly r: Vector;
  readonly volume: Scalar;
  /** How far behind the face it is. */
  readonly depth: number;
}

/** How a stack is built: for which kernel, and from how far off the middle surface. */
export interface Stacking {
  readonly kernel: Kernel;
  readonly face: number;
  /** Without imaginary layers there is only the first. */
  readonly imaginary: boolean;
}

export const layerDepths = ({ kernel: { radius, spacing }, imaginary }: Stacking): number[] =>
  Array.from({ length: imaginary ? Math.ceil(radius / spacing - 0.5) : 1 }, (_, k) => (k + 0.5) * spacing);

/** How far the first layer stands off the middle surface. */
export const standOff = ({ kernel, face }: Stacking): number => face - kernel.spacing / 2;

/**
 * A shell as others see it: each particle stands for a stack of imaginary ones that fills the kernel on the far side,
 * and widens or narrows with the curvature. Wu, Zhang, Kong and Hu, eqs. 41–57.
 */
export class Sheet {
  /** The principal values of ∇n. */
  private readonly curvature: VectorField;

  constructor(
    set: ParticleSet,
    readonly normal: Property<Vector>,
    readonly area: Property<Scalar>,
    readonly thickness: number,
  ) {
    this.curvature = set.field('principalCurvature', Vector.zero(set.dimension - 1));
  }

  /** Eqs. 47–50, with ∇n fitted over a particle's neighbours in the shell. `bondOf` gives rᵢ − rⱼ as it is now. */
  recordCurvature(i: Subject, list: NeighbourList, kernel: Kernel, bondOf: (pair: Pair) => Vector): void {
    const normal = this.normal.of(i);
    const weighted = (pair: Pair): Vector => bondOf(pair).mul(kernel.value(pair).mul(this.area.of(pair.j)));
    const spread = list.sum(i, (pair) => bondOf(pair).outer(weighted(pair)));
    const change = list.sum(i, (pair) => normal.sub(this.normal.of(pair.j)).outer(weighted(pair)));
    const tangential = Matrix.identity(normal.size).sub(normal.outer(normal));
    const regular = tangential.times(spread).times(tangential).add(normal.outer(normal).mul(spread.trace()));
    const gradient = tangential
      .times(change)
      .times(tangential)
      .times(regular.addDiagonal(1e-6 * kernel.spacing ** 2).inverse());
    const mean = gradient.trace().mul(0.5);
    const apart = gradient.dot(gradient.transpose()).mul(0.5).sub(mean.square()).max(0).sqrt();
    const principal = normal.size === 2 ? [gradient.trace()] : [mean.add(apart), mean.sub(apart)];
    // A fold is sharper than the particles can show.
    this.curvature.set(i, vector(principal.map((value) => value.clamp(-1 / kernel.spacing, 1 / kernel.spacing))));
  }

  /** The normal on the side to which `r` points. */
  facing(a: Particle, r: Vector): Vector {
    return this.normal.of(a).mul(this.side(a, r));
  }

  /** The stack of particle `a`, as seen from the end of `r`, or from `shift` beyond it. */
  stack(a: Particle, r: Vector, stacking: Stacking, shift?: Vector): Layer[] {
    const [side, facing] = [this.side(a, r), this.facing(a, r)];
    return layerDepths(stacking).map((depth) => {
      const offset = stacking.face - depth;
      const toViewer = (shift ? r.add(shift) : r).sub(facing.mul(offset));
      const area = this.curvature
        .of(a)
        .parts.reduce((product, part) => product.mul(part.mul(side).mul(offset).add(1).max(0)), this.area.of(a));
      const distanceSquared = toViewer.normSquared();
      const volume = area.mul(stacking.kernel.spacing);
      return { r: toViewer, distanceSquared, distance: distanceSquared.sqrt(), volume, depth };
    });
  }

  private side(a: Particle, r: Vector): Scalar {
    return r.dot(this.normal.of(a)).lt(0).choose(-1, 1);
  }
}
