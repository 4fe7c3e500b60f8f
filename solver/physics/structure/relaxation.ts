import { type Formula, valueAt, variablesOf } from '../../case/expression.ts';
import { type Reduction, type Subject, sumOf, type Vector } from '../../compute/index.ts';
import type { VectorField } from '../../particles/field.ts';
import type { StructureParticles } from './particles.ts';

const [TIME_SAMPLES, PLACE_SAMPLES] = [1000, 30];

function drivingFormulas({ body, material }: StructureParticles): Formula[] {
  const loads = body.loads.flatMap((load) => {
    if (load.type === 'pressure') return [load.pressure];
    return load.type === 'traction' ? load.traction : load.type === 'body' ? load.acceleration : load.force;
  });
  const grips = body.supports.flatMap((support) => (support.type === 'grip' ? support.displacement : []));
  const all = [...loads, ...grips, material.type === 'muscle' ? material.activeStress : 0];
  return all.filter((formula) => variablesOf(formula).includes('t'));
}

/** The time from which loads, grips and active stress stay as they are at the end. */
function steadyFrom(particles: StructureParticles): number {
  const { end } = particles.world.spec.time;
  const places = Array.from({ length: PLACE_SAMPLES }, (_, k) =>
    particles.startOf(Math.floor((k * particles.set.count) / PLACE_SAMPLES)),
  );
  const formulas = drivingFormulas(particles);
  for (let k = TIME_SAMPLES - 1; k >= 0; k--) {
    const time = (end * k) / TIME_SAMPLES;
    const differs = (formula: Formula): boolean =>
      places.some((place) => valueAt(formula, place, time) !== valueAt(formula, place, end));
    if (formulas.some(differs)) return (end * (k + 1)) / TIME_SAMPLES;
  }
  return 0;
}

/**
 * Dynamic relaxation (Underwood 1983): a drag that damps the present motion critically. Its frequency is the Rayleigh
 * quotient of the last step's movement, which falls to that of the slowest mode as the others die away.
 */
export class Relaxation {
  private readonly internal: VectorField;
  private readonly steadyFrom: number;

  /** `calm` is the phase, in radians, for which the body has been at rest. */
  constructor(
    private readonly particles: StructureParticles,
    private readonly state: { drag: number; calm: number },
  ) {
    this.internal = particles.set.vector('internalAcceleration');
    this.steadyFrom = steadyFrom(particles);
  }

  get settled(): boolean {
    return this.state.calm > Math.PI;
  }

  /** `internal` is the acceleration from stresses and contact, and `imbalance` what is left of all forces. */
  measure(i: Subject, internal: Vector, imbalance: Vector): Record<string, Reduction> {
    const { mass, meanVelocity, displacement, perStep } = this.particles;
    const [m, velocity] = [mass.of(i), meanVelocity.of(i)];
    this.internal.set(i, internal);
    return {
      stiffness: sumOf(this.internal.of(i).sub(internal).dot(velocity).mul(m).mul(perStep)),
      motion: sumOf(velocity.normSquared().mul(m)),
      imbalance: sumOf(imbalance.normSquared().mul(m)),
      deflection: sumOf(displacement.of(i).normSquared().mul(m)),
    };
  }

  note({ stiffness, motion, imbalance, deflection }: Record<string, number>): void {
    const { state, particles } = this;
    const step = particles.step.value;
    if (step === 0) return;
    const frequency = Math.min(Math.sqrt(Math.max(0, stiffness / motion || 0)), 0.5 / step);
    state.drag = 2 * frequency;
    const allowed = particles.world.spec.time.equilibriumTolerance ** 2 * deflection * frequency ** 2;
    const resting = motion <= allowed && imbalance <= allowed * frequency ** 2;
    const steady = particles.time.value >= this.steadyFrom;
    state.calm = resting && steady ? state.calm + (motion > 0 ? frequency * step : 1) : 0;
  }
}
