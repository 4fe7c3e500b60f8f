import type { Matrix, Particle, Scalar, Subject, Vector } from '../../compute/index.ts';
import type { Point } from '../../geometry/point.ts';
import type { Shape } from '../../geometry/shape.ts';
import type { Property, VectorField } from '../../particles/field.ts';

export interface Stresses {
  readonly pressure: Scalar;
  readonly vonMises: Scalar;
  readonly plasticStrain?: Scalar;
}

/** How a structure's particles resist deformation. Time stepping, supports, loads, contact and probes are shared. */
export interface Formulation {
  /** F, as of the last `strain`. */
  readonly deformation: Property<Matrix>;
  /** Per particle. */
  readonly storedEnergy: Property<Scalar>;
  /** A shell's director. */
  readonly normal?: VectorField;
  /** The numerical viscosity, as a multiple of ρch/2, which shortens the stable step. */
  readonly damping: number;

  /** Once, when the neighbours are known. */
  prepare(i: Subject): void;
  /** Moves whatever else a particle has besides its place. */
  drift?(i: Subject): void;
  /** Stores what `force` needs from neighbours. Gives the square of the fastest wave speed in undeformed lengths. */
  strain(i: Subject): { readonly waveSquared: Scalar; readonly volumeRatio: Scalar };
  /** The acceleration from the body's own stresses. */
  force(i: Subject): Vector;
  stresses(i: Particle): Stresses;
  /** Visits the pieces of the undeformed surface in a region, once for each particle that takes a share of one. */
  forEachExposed(region: Shape | undefined, visit: (particle: number, share: number, area: Point) => void): void;
  /** How far the body's surface lies beyond a particle, along a direction. */
  reach(i: Particle, direction: Vector): Scalar;
}
