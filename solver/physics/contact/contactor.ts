import type { Scalar, Vector } from '../../compute/index.ts';
import type { Property, VectorField } from '../../particles/field.ts';
import type { Located } from '../../particles/neighbour-list.ts';
import type { ParticleSet } from '../../particles/particle-set.ts';
import type { Sheet } from '../coupling/sheet.ts';

/** Particles that others cannot pass through. */
export interface Contactor {
  readonly set: ParticleSet;
  readonly located: Located;
  readonly spacing: number;
  /** A shell's sheet; anything else is made of volumes. */
  readonly matter: Sheet | Property<Scalar>;
  readonly velocity: Property<Vector>;
  /** Receives the contact force on each particle, if that is wanted. */
  readonly force?: VectorField;
  /** ρc² of a layer this thick that has the mass behind the body's surface; infinite if nothing can push it. */
  stiffness(layer: number): number;
  /** Where the particles started, if the body deforms. */
  readonly reference?: Property<Vector>;
}
