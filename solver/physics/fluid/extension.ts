import type { Particle, Scalar, Subject, Vector } from '../../compute/index.ts';
import type { StepLimit } from '../system.ts';
import type { Surroundings } from './surroundings.ts';

/**
 * Something that acts on the fluid beside its pair terms and boundaries: shifting, an opening, a turbulence model.
 * The symbolic methods are handed the value so far, in the order of the extensions, and give the new one.
 */
export interface FluidExtension {
  /** Adds to the survey pass, which runs once per advection step. */
  recordSurvey?(i: Subject, around: Surroundings): void;
  /** Runs just before and just after that pass. `speed` is the highest in the flow. */
  beforeSurvey?(speed: number): void;
  afterSurvey?(): void;
  /** Runs before each evaluation of the rates, ahead of the boundaries. */
  prepare?(): void;
  acceleration?(i: Particle, acceleration: Vector): Vector;
  densityRate?(i: Particle, rate: Scalar): Scalar;
  /** The velocity with which a particle moves. */
  motion?(i: Particle, velocity: Vector): Vector;
  afterStep?(step: number): void;
  stepLimit?(): StepLimit;
}
