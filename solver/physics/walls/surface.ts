import type { Scalar, Vector } from '../../compute/index.ts';
import type { Property } from '../../particles/field.ts';
import type { Located } from '../../particles/neighbour-list.ts';
import type { ParticleSet } from '../../particles/particle-set.ts';
import type { Cloud } from '../../particles/sampling.ts';

/** Particles that lie behind a wetted surface, as the fluid needs to know them. */
export interface WettedSurface {
  readonly set: ParticleSet;
  /** For each of the set's bodies, its index in the case. */
  readonly bodies: readonly number[];
  readonly located: Located;
  readonly cloud: Cloud;
  readonly volume: Property<Scalar>;
  /** Of the nearest part of the surface, pointing into the fluid. */
  readonly normal: Property<Vector>;
  /** How far behind the surface the particle is. */
  readonly depth: Property<Scalar>;
  readonly velocity: Property<Vector>;
  readonly acceleration: Property<Vector>;
  /** 1 where the fluid sticks, 0 where it slips. */
  readonly grip: Property<Scalar>;
}
