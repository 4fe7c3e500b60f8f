import { short } from '../../case/format.ts';
import type { Probe } from '../../case/schema/probes.ts';
import { maxOf, minOf, type Pass, type Reduction, type Subject, sumOf } from '../../compute/index.ts';
import { mover } from '../../particles/advance.ts';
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
import type { Formulation } from './formulation.ts';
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
}

/** How much a viscosity of `damping` × ρch/2 shortens the stable step of central differences. */
const dampedShare = (damping: number): number => Math.hypot(1, damping / 2) - damping / 2;

/** One solid or shell, stepped by velocity Verlet in three passes: move, strain, force. */
export class StructureSystem implements System {
  readonly name: string;
  readonly state = { wave: 0, firstWave: 0, speed: 0, acceleration: 0, lowestJ: 1, highestJ: 1, drag: 0, calm: 0 };
  readonly sets: readonly ParticleSet[];
  readonly matter: readonly Matter[];
  private readonly observer: StructureObserver;
  private readonly relaxation: Relaxation | undefined;
  private readonly prepare: Pass;
  private readonly move: Pass;
  private readonly strain: Pass<'waveSquared' | 'lowestJ' | 'highestJ'>;
  private readonly force: Pass<string>;

  /** `contacts` are those of all the case's structures, which a probe on a wall adds up. */
  constructor(
    readonly parts: StructureParts,
    private readonly contacts: readonly WallContact[],
  ) {
    const { particles, formulation, supports } = parts;
    const { set, world, velocity, meanVelocity, acceleration, displacement, step, mass } = particles;
    this.name = set.name;
    this.sets = [set];
    const volume: Matter['volume'] = {
      of: (i) => particles.measure.of(i).mul(particles.thickness).mul(formulation.deformation.of(i).determinant()),
    };
    this.matter = [{ set, bodies: [particles.index], mass, volume, velocity, storedEnergy: formulation.storedEnergy }];
    this.observer = new StructureObserver(particles, formulation, supports);
    this.relaxation = world.spec.time.quasiStatic ? new Relaxation(particles, this.state) : undefined;

    this.prepare = set.pass('preparation', (i) => {
      formulation.prepare(i);
      meanVelocity.set(i, supports.free(i, velocity.of(i)));
    });
    const movers = [set.position, displacement].map((field) => mover(set, field));
    this.move = set.pass('integration', (i) => {
      const coasting = particles.kicked(velocity.of(i), acceleration.of(i));
      const guided = supports
        .target(i)
        .sub(supports.held(i, displacement.of(i)))
        .mul(particles.perStep);
      const mean = supports.free(i, coasting).add(guided);
      meanVelocity.set(i, mean);
      for (const move of movers) move(i, mean.mul(step));
      formulation.drift?.(i);
    });
    this.strain = set.pass('stress', (i) => {
      const { waveSquared, volumeRatio } = formulation.strain(i);
      return { waveSquared: maxOf(waveSquared), lowestJ: minOf(volumeRatio), highestJ: maxOf(volumeRatio) };
    });
    this.force = set.pass('forces', (i) => this.accelerate(i));
  }

  start(): void {
    this.parts.loads.distribute();
    this.prepare.run();
    this.evaluate();
    this.state.firstWave = this.state.wave;
  }

  stepLimit(): StepLimit {
    const { particles, formulation, contact } = this.parts;
    const { kernel, world, body } = particles;
    const { cfl } = world.spec.methods[body.type];
    const viscous = Math.min(1, dampedShare(formulation.damping) / dampedShare(1));
    return tightest([
      { step: (cfl * viscous * kernel.h) / this.state.wave, cause: 'elastic waves' },
      { step: cfl * Math.sqrt(kernel.h / this.state.acceleration), cause: 'acceleration' },
      { step: contact ? (0.1 * world.spec.spacing) / this.state.speed : Infinity, cause: 'contact' },
    ]);
  }

  advance(step: number): void {
    const { particles, contact } = this.parts;
    particles.step.value = step;
    particles.perStep.value = 1 / step;
    particles.time.value = particles.world.time.value + step;
    particles.drag.value = this.state.drag;
    this.move.run();
    if (contact) particles.world.search.update();
    this.evaluate();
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
    const remedy = `Load it more gently, use a finer spacing, or try a lower ${method}.cfl (now ${short(world.spec.methods[body.type].cfl)}) or a higher ${method}.hourglassControl.`;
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

  private accelerate(i: Subject): Record<string, Reduction> {
    const { particles, formulation, supports, loads, contact } = this.parts;
    const own = formulation.force(i);
    const internal = contact ? own.add(contact.acceleration(i)) : own;
    const acceleration = internal.add(loads.acceleration(i));
    const free = supports.free(i, acceleration);
    const mean = particles.meanVelocity.of(i);
    const velocity = particles.kicked(supports.free(i, mean), free).add(supports.held(i, mean));
    particles.acceleration.set(i, acceleration);
    particles.velocity.set(i, velocity);
    return {
      speedSquared: maxOf(velocity.normSquared()),
      accelerationSquared: maxOf(free.normSquared()),
      // A maximum may pass over a value that is not a number; a sum does not.
      checksum: sumOf(velocity.normSquared()),
      ...this.relaxation?.measure(i, internal, free),
    };
  }

  private evaluate(): void {
    const { state } = this;
    const { waveSquared, lowestJ, highestJ } = this.strain.run();
    const sums = this.force.run();
    state.wave = Math.sqrt(waveSquared);
    state.lowestJ = lowestJ;
    state.highestJ = highestJ;
    state.speed = Number.isFinite(sums.checksum) ? Math.sqrt(sums.speedSquared) : Number.NaN;
    state.acceleration = Math.sqrt(sums.accelerationSquared);
    this.relaxation?.note(sums);
  }
}
