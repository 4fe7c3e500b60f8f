import type { Particle, Scalar, Vector } from '../../compute/index.ts';
import type { Property } from '../../particles/field.ts';
import type { NeighbourList } from '../../particles/neighbour-list.ts';

/** What acts on a fluid particle. Forces are per unit volume. */
export interface Influence {
  readonly pressureForce: Vector;
  readonly viscousForce: Vector;
  /** ∇·v. */
  readonly divergence: Scalar;
}

/** Particles that the fluid cannot enter. */
export interface FluidBoundary {
  /** The boundary's particles near each fluid particle. */
  readonly neighbours: NeighbourList;
  readonly volume: Property<Scalar>;
  readonly velocity: Property<Vector>;
  /** Brings the boundary's pressure and velocity up to date with the fluid. */
  prepare(): void;
  influence(i: Particle): Influence;
}
