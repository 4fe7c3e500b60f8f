import { amountUnit } from '../../case/fields.ts';
import { reachOf } from '../../case/opening-scales.ts';
import { type Particle, type Pass, type Scalar, tensorSum, Vector } from '../../compute/index.ts';
import { type Opening, openingsOf } from '../../geometry/opening.ts';
import { dot, minus, plus } from '../../geometry/point.ts';
import type { ScalarField, VectorField } from '../../particles/field.ts';
import type { ParticleSet } from '../../particles/particle-set.ts';
import type { FluidExtension } from '../fluid/extension.ts';
import { hydrostaticPressures } from '../fluid/hydrostatics.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import type { Instrument } from '../system.ts';
import { Buffer } from './buffer.ts';
import { FreeStream } from './free-stream.ts';
import { relaxingLayers } from './relaxing-layers.ts';
import { volumeKeeping } from './volume-keeping.ts';

/** Where fluid is simply removed: behind a free outlet, or past the far end of a free stream. */
interface Exit {
  readonly opening: Opening;
  readonly massIn: Record<number, number>;
  isBeyond(position: readonly number[]): boolean;
}

/** All the openings of a case, as they act on the fluid. */
export class Openings implements FluidExtension {
  /** This one comes last, and so has the last word on the particles it holds. */
  readonly extensions: readonly FluidExtension[];
  private readonly lineSpeed: ScalarField;
  private readonly buffers: readonly Buffer[];
  private readonly exits: readonly Exit[];
  private readonly zones: { readonly field: VectorField; readonly pass: Pass } | undefined;

  constructor(
    private readonly fluid: FluidParticles,
    private readonly held: ScalarField,
  ) {
    const { set, world } = fluid;
    const openings = openingsOf(world.scene);
    this.lineSpeed = set.scalar('lineSpeed');
    const fields = { held, atBack: set.scalar('atBack'), lineSpeed: this.lineSpeed };
    this.buffers = openings.flatMap((opening, k) =>
      opening.isFree ? [] : [new Buffer(fluid, fields, opening, k + 1)],
    );
    this.exits = openings.flatMap((opening) => this.exitOf(opening) ?? []);
    const streams = this.buffers.flatMap((buffer) =>
      buffer.opening.spec.type === 'freeStream' ? [new FreeStream(fluid, buffer)] : [],
    );
    const keeps = fluid.settings.formulation === 'consistent' && !fluid.settings.densitySummation;
    this.extensions = [
      ...this.buffers.flatMap((buffer) => relaxingLayers(fluid, buffer) ?? []),
      ...streams,
      ...(keeps ? [volumeKeeping(fluid)] : []),
      this,
    ];

    const waves = this.buffers.filter(
      ({ opening: { spec } }) => spec.type === 'outlet' && (spec.zone === 'wave' || spec.zone === 'orlanski'),
    );
    if (waves.length > 0) {
      const field = set.vector('zoneAcceleration');
      const onlyNear = waves.map(({ stations }) => stations.around);
      const pass = world.engine.pass(
        'openings',
        set,
        (i) =>
          field.set(
            i,
            this.perBuffer(i, (buffer) => buffer.zoneAcceleration(i)),
          ),
        { onlyNear },
      );
      this.zones = { field, pass };
    }
    world.search.beforeSort.push(() => this.exchange());
  }

  get sets(): ParticleSet[] {
    return this.buffers.map(({ stations }) => stations.set);
  }

  place(): void {
    const resting = hydrostaticPressures(this.fluid.world.scene);
    const pressures = new Map(this.fluid.bodies.map((index) => [index, resting(index)]));
    for (const buffer of this.buffers) buffer.place(pressures);
  }

  start(): void {
    this.prepare(true);
  }

  prepare(starting = false): void {
    let [inflow, outletArea] = [0, 0];
    for (const buffer of this.buffers) {
      const reading = buffer.read();
      if (buffer.opening.setsSpeed) inflow += reading.inflow;
      else outletArea += reading.wetArea;
    }
    for (const buffer of this.buffers) buffer.hold(outletArea > 0 ? inflow / outletArea : 0, starting);
    this.zones?.pass.run();
  }

  afterStep(step: number): void {
    for (const buffer of this.buffers) buffer.afterStep(step);
  }

  acceleration(i: Particle, acceleration: Vector): Vector {
    return this.fluid.isHeld(i).choose(this.zones?.field.of(i) ?? Vector.zero(acceleration.size), acceleration);
  }

  densityRate(i: Particle, rate: Scalar): Scalar {
    return this.fluid.isHeld(i).choose(0, rate);
  }

  motion(i: Particle, velocity: Vector): Vector {
    const normal = this.perBuffer(i, ({ frame }) => frame.normal);
    return this.fluid.isHeld(i).choose(normal.mul(this.lineSpeed.of(i)), velocity);
  }

  /** The mass that has entered through an opening so far; a free stream also has the mass that left at its far end. */
  massInstrument(opening: Opening, name: string | undefined): Instrument {
    const { bodies, world } = this.fluid;
    const wanted = bodies.flatMap((index, body) =>
      name === undefined || world.spec.bodies[index].name === name ? [body] : [],
    );
    const total = ({ massIn }: Buffer | Exit): number => wanted.reduce((sum, body) => sum + massIn[body], 0);
    const unit = amountUnit('kg', this.fluid.set.dimension);
    const [own, far] = [...this.buffers, ...this.exits].filter((part) => part.opening === opening);
    return {
      headings: ['mass in', ...(far ? ['mass out'] : [])].map((column) => ({ name: column, unit })),
      read: () => [[total(own), ...(far ? [-total(far)] : [])]],
    };
  }

  /** A vector that each buffer gives for its own particles; zero for all others. */
  private perBuffer(i: Particle, value: (buffer: Buffer) => Vector | undefined): Vector {
    const zero = Vector.zero(this.fluid.set.dimension);
    return tensorSum([
      zero,
      ...this.buffers.map((buffer) =>
        this.held
          .of(i)
          .eq(buffer.number)
          .choose(value(buffer) ?? zero, zero),
      ),
    ]);
  }

  private exitOf(opening: Opening): Exit | undefined {
    const { scene, spec } = this.fluid.world;
    const { section } = opening;
    const plane = dot(minus(section.center, scene.origin), section.normal);
    const tally = (): Exit['massIn'] =>
      this.fluid.world.remember(
        `exit ${opening.spec.name}`,
        Object.fromEntries(this.fluid.bodies.map((_, body) => [body, 0])),
      );
    if (opening.spec.type === 'freeStream') {
      const end = plane + reachOf(scene, opening);
      return { opening, massIn: tally(), isBeyond: (position) => dot(position, section.normal) > end };
    }
    if (!opening.isFree) return undefined;
    const { buffer } = opening;
    const isBeyond: Exit['isBeyond'] = (position) =>
      dot(position, section.normal) < plane && buffer.distance(plus(position, scene.origin)) < spec.spacing;
    return { opening, massIn: tally(), isBeyond };
  }

  /** Removed particles leave their places to new ones, so the storage of a steady flow stays the same. */
  private exchange(): void {
    const { set, mass } = this.fluid;
    const gone: number[] = [];
    for (const buffer of this.buffers) buffer.refill(gone);
    const axes = set.position.arrays;
    const position = axes.map(() => 0);
    for (let particle = 0; particle < set.count && this.exits.length > 0; particle++) {
      if (this.held.values[particle] !== 0) continue;
      for (let axis = 0; axis < axes.length; axis++) position[axis] = axes[axis][particle];
      const exit = this.exits.find(({ isBeyond }) => isBeyond(position));
      if (!exit) continue;
      exit.massIn[set.body.values[particle]] -= mass.values[particle];
      gone.push(particle);
    }
    set.remove(gone.sort((a, b) => a - b));
  }
}
