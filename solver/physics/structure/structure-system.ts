import { short } from '../../case/format.ts';
import type { Probe } from '../../case/schema/probes.ts';
import { methodOf } from '../../case/structure-settings.ts';
import { type Subject, tensorSum, Vector } from '../../compute/index.ts';
import type { ParticleSet } from '../../particles/particle-set.ts';
import { placeOf } from '../placing.ts';
import {
  type Fault,
  type Instrument,
  type Matter,
  type Snapshot,
  type StepLimit,
  type System,
  tightest,
} from '../system.ts';
import type { Formulation, Stepper } from './formulation.ts';
import type { Loads } from './loads.ts';
import { StructureObserver } from './observer.ts';
import type { StructureParticles } from './particles.ts';
import { Relaxation } from './relaxation.ts';
import type { Supports } from './supports.ts';
import { contactInstrument, type WallContact } from './wall-contact.ts';

/** A body whose waves have become this much faster than at the start would never finish. */
const FAULTY_STIFFENING = 1000;

export interface StructureParts {
  readonly particles: StructureParticles;
  readonly formulation: Formulation;
  readonly supports: Supports;
  readonly loads: Loads;
  readonly contact?: WallContact;
  /** The acceleration from other bodies. */
  readonly outside?: (i: Subject) => Vector;
}

/** One solid or shell. */
export class StructureSystem implements System {
  readonly name: string;
  readonly state = { wave: 0, firstWave: 0, speed: 0, acceleration: 0, lowestJ: 1, highestJ: 1, drag: 0, calm: 0 };
  readonly sets: readonly ParticleSet[];
  readonly matter: readonly Matter[];
  private readonly observer: StructureObserver;
  private readonly relaxation: Relaxation | undefined;
  private readonly stepper: Stepper;

  /** `contacts` are those of all the case's structures, which a probe on a wall adds up. */
  constructor(
    readonly parts: StructureParts,
    private readonly contacts: readonly WallContact[],
  ) {
    const { particles, formulation, supports, loads, contact } = parts;
    const { set, world, velocity, mass } = particles;
    this.name = set.name;
    this.sets = [set];
    const volume: Matter['volume'] = {
      of: (i) => particles.measure.of(i).mul(particles.thickness).mul(formulation.deformation.of(i).determinant()),
    };
    this.matter = [{ set, bodies: [particles.index], mass, volume, velocity, storedEnergy: formulation.storedEnergy }];
    this.observer = new StructureObserver(particles, formulation, supports);
    this.relaxation = world.spec.time.quasiStatic ? new Relaxation(particles, this.state) : undefined;

    this.stepper = formulation.stepper({
      supports,
      state: this.state,
      relaxation: this.relaxation,
      touching: (i) =>
        tensorSum([
          Vector.zero(set.dimension),
          ...[contact?.acceleration(i), parts.outside?.(i)].filter((part) => part !== undefined),
        ]),
      loading: (i) => loads.acceleration(i),
      moved: () => contact && world.search.update(),
    });
  }

  start(): void {
    this.parts.loads.distribute();
    this.stepper.start();
    this.state.firstWave = this.state.wave;
  }

  stepLimit(): StepLimit {
    const { particles, contact } = this.parts;
    const approach = contact ? (0.1 * particles.world.spec.spacing) / this.state.speed : Infinity;
    return tightest([this.stepper.stepLimit(), { step: approach, cause: 'contact' }]);
  }

  advance(step: number): void {
    const { particles, contact } = this.parts;
    this.drift(step, particles.world.time.value);
    if (contact && this.stepper.drift) particles.world.search.update();
    this.evaluate();
  }

  /** The first part of a step, which moves the particles. */
  drift(step: number, startTime: number): void {
    const { particles } = this.parts;
    particles.step.value = step;
    particles.perStep.value = 1 / step;
    particles.time.value = startTime + step;
    particles.drag.value = this.state.drag;
    this.stepper.drift?.();
  }

  /** The rest of the step, once the neighbour lists are valid again. */
  evaluate(): void {
    this.stepper.advance();
  }

  /** Whether a quasi-static run has nothing more to wait for. */
  settled(): boolean {
    return this.relaxation?.settled ?? false;
  }

  fault(): Fault | undefined {
    const { lowestJ, speed, wave, firstWave } = this.state;
    if (lowestJ > 0 && Number.isFinite(speed) && wave < FAULTY_STIFFENING * firstWave) return undefined;
    const { set, world, body } = this.parts.particles;
    const { volume } = this.observer.snapshot();
    const ratioOf = (k: number): number => volume(k) / this.parts.particles.measure.values[k];
    let worst = 0;
    for (let k = 1; k < set.count && !Number.isNaN(ratioOf(worst)); k++) if (!(ratioOf(k) >= ratioOf(worst))) worst = k;
    const cause =
      lowestJ <= 0
        ? `a particle turned inside out (J = ${short(lowestJ, 2)})`
        : Number.isFinite(speed)
          ? 'the material was crushed or stretched beyond what a time step can follow'
          : 'its velocity stopped being a number';
    const method = `methods.${body.type}`;
    const remedy = `Load it more gently, use a finer spacing, or try a lower ${method}.cfl (now ${short(methodOf(world.spec, body).cfl)}).`;
    return { body: body.name, at: placeOf(world, set, worst), cause, remedy };
  }

  health(): ReturnType<System['health']> {
    const { lowestJ, highestJ } = this.state;
    return { lost: 0, densityDeviation: Math.max(1 / lowestJ - 1, 1 - 1 / highestJ) };
  }

  snapshots(): Snapshot[] {
    return [this.observer.snapshot()];
  }

  instrument(probe: Probe): Instrument | undefined {
    return probe.type === 'force'
      ? contactInstrument(this.parts.particles.world, this.contacts, probe)
      : this.observer.instrument(probe);
  }
}
