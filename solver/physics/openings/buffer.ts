import { variablesOf } from '../../case/expression.ts';
import { reachOf } from '../../case/opening-scales.ts';
import { upOf } from '../../case/query.ts';
import {
  type Particle,
  type Pass,
  type Reduction,
  type Scalar,
  type Subject,
  sumOf,
  Uniform,
  type Vector,
  vector,
} from '../../compute/index.ts';
import { type Opening, openingsOf, SPARE_LAYERS } from '../../geometry/opening.ts';
import { along, dot, minus, type Point } from '../../geometry/point.ts';
import type { ScalarField } from '../../particles/field.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import { formulaAt } from '../formula.ts';
import { SectionFrame } from './frame.ts';
import { inflowSpeed, Ramp } from './inflow.ts';
import { outgoingWave } from './outflow-zone.ts';
import { Stations } from './stations.ts';

/** An absorbing outlet returns to its pressure over this many sound crossings (Poinsot and Lele 1992). */
const YIELDING_CROSSINGS = 1.5;

/** The fields of the fluid's particles that all buffers share. */
export interface BufferFields {
  /** The number of the opening that holds a particle, from 1; 0 in the fluid proper. */
  readonly held: ScalarField;
  /** 1 for those that were in the back part of a buffer when it was last refilled. */
  readonly atBack: ScalarField;
  /** The speed at which a held particle's line moves towards the fluid. */
  readonly lineSpeed: ScalarField;
}

/**
 * The particles behind an opening, which give the fluid its full support there. They move straight along the normal
 * and take their velocity and pressure from the opening and from the fluid, one from each. Fluid may cross either way.
 */
export class Buffer {
  /** `excess` is the mean outflow speed beyond what the inlets explain; what has not settled of it is sound. */
  private readonly state: { settledExcess: number; excess: number };
  /** The mass that has entered so far, for each fluid body. */
  readonly massIn: Record<number, number>;
  readonly stations: Stations;
  readonly frame: SectionFrame;
  readonly ramp: Ramp;
  private reading = { inflow: 0, wetArea: 0 };
  private readonly surge = new Uniform();
  private readonly yieldingTime: number;
  private readonly holding: Pass<string>;

  constructor(
    private readonly fluid: FluidParticles,
    private readonly fields: BufferFields,
    readonly opening: Opening,
    readonly number: number,
  ) {
    const { scene, engine } = fluid.world;
    const { spec } = opening;
    this.state = fluid.world.remember(`buffer ${number}`, { settledExcess: 0, excess: 0 });
    this.massIn = fluid.world.remember(
      `mass in ${number}`,
      Object.fromEntries(fluid.bodies.map((_, body) => [body, 0])),
    );
    this.frame = new SectionFrame(opening.section, scene.origin);
    this.ramp = new Ramp(fluid, opening);
    this.stations = new Stations(fluid, opening, this.frame, `opening ${number}`);
    const driven =
      !fluid.settings.freeSurface && fluid.phases.count === 1 && openingsOf(scene).some(({ setsSpeed }) => setsSpeed);
    const absorbing = spec.type === 'outlet' && fluid.settings.type === 'wcsph' && (spec.absorbing ?? driven);
    this.yieldingTime = absorbing ? (YIELDING_CROSSINGS * reachOf(scene, opening)) / fluid.settings.soundSpeed : 0;
    this.holding = engine.pass('openings', fluid.set, (i) => this.recordHolding(i), {
      onlyNear: [this.stations.around],
    });
  }

  private get zone(): string {
    const { spec } = this.opening;
    return spec.type === 'outlet' ? spec.zone : 'extrapolated';
  }

  /** The acceleration of its particles, if its outflow zone has an equation of its own. */
  zoneAcceleration(i: Particle): Vector | undefined {
    const { zone } = this;
    return zone === 'wave' || zone === 'orlanski'
      ? outgoingWave(this.fluid, this.frame, i, zone === 'wave')
      : undefined;
  }

  /** Creates its particles: all of an inlet, and as much of an outlet as the fluid or the water beyond it wets. */
  place(pressures: ReadonlyMap<number, (point: Point) => number>): void {
    const { fluid, opening, fields } = this;
    const { set, world, bodies } = fluid;
    const { spacing } = world.spec;
    const feeds = opening.spec.type !== 'outlet' || opening.level !== undefined;
    for (const { point, area } of opening.openNodes()) {
      if (feeds ? !opening.isSubmerged(point) : !opening.isWet(point)) continue;
      const body = opening.bodyAt(point);
      for (let layer = 0; layer < opening.layers; layer++) {
        const place = along(point, opening.section.normal, -(layer + 0.5) * spacing);
        const particle = set.add(1);
        set.position.write(particle, minus(place, world.scene.origin));
        set.body.values[particle] = bodies.indexOf(body);
        fields.held.values[particle] = this.number;
        fields.atBack.values[particle] = Number(layer >= SPARE_LAYERS);
        fluid.fill(particle, pressures.get(body)?.(place) ?? 0, area * spacing);
      }
    }
  }

  /** Reads the fluid at the opening; call it before `hold`. */
  read(): { inflow: number; wetArea: number } {
    this.reading = this.stations.read();
    return this.reading;
  }

  /** Sets its particles. `expected` is the speed at which the inlets' flow would leave, spread over all outlets. */
  hold(expected: number, starting: boolean): void {
    const { state, reading } = this;
    state.excess = reading.wetArea > 0 ? -reading.inflow / reading.wetArea - expected : 0;
    if (starting) state.settledExcess = state.excess;
    this.surge.value = this.yieldingTime > 0 ? state.excess - state.settledExcess : 0;
    Object.values(this.holding.run()).forEach((mass, body) => {
      this.massIn[body] += mass;
    });
  }

  afterStep(step: number): void {
    const { state } = this;
    state.settledExcess += (state.excess - state.settledExcess) * Math.min(1, step / this.yieldingTime);
  }

  /**
   * Replaces each particle that has moved forward out of the back part by a copy behind it, and adds to `gone` those
   * that have passed out of the far end.
   */
  refill(gone: number[]): void {
    const { fluid, opening, fields } = this;
    const { set, world } = fluid;
    const { section, depth } = opening;
    const front = SPARE_LAYERS * world.spec.spacing;
    const plane = dot(minus(section.center, world.scene.origin), section.normal);
    for (let particle = 0, count = set.count; particle < count; particle++) {
      if (fields.held.values[particle] !== this.number) continue;
      const position = set.position.read(particle);
      const behind = plane - dot(position, section.normal);
      if (behind > depth) gone.push(particle);
      else if (fields.atBack.values[particle] && behind <= front) {
        set.position.write(set.clone(particle), along(position, section.normal, front - depth));
      }
      fields.atBack.values[particle] = Number(behind > front);
    }
  }

  private recordHolding(i: Subject): Record<string, Reduction> {
    const { fluid, frame, fields, opening } = this;
    const { set, velocity, mass, volume, restDensity } = fluid;
    const position = set.position.of(i);
    const was = fields.held.of(i).eq(this.number);
    const height = frame.height(position);
    const within = frame
      .fromRim(position)
      .lt(0.5 * fluid.kernel.spacing)
      .and(height.gt(-opening.depth))
      .and(fluid.isHeld(i).not());
    const is = height.lt(0).and(was.or(within));

    const target = this.target(i);
    const excess = fluid.excessAt(i, target.pressure);
    fields.held.set(i, is.choose(this.number, was.choose(0, fields.held.of(i))));
    // Whatever velocity an outflow zone gives its particles, its lines keep pace with the fluid, or they would pile up.
    const lineSpeed = target.velocity.dot(frame.normal);
    const follows = this.zone === 'extrapolated' ? is : is.and(lineSpeed.ge(0));
    fields.lineSpeed.set(i, is.choose(lineSpeed, fields.lineSpeed.of(i)));
    velocity.set(i, follows.choose(target.velocity, velocity.of(i)));
    fluid.excessDensity.set(i, is.choose(excess, fluid.excessDensity.of(i)));
    fluid.pressure.set(i, is.choose(target.pressure, fluid.pressure.of(i)));
    // Each keeps its volume, so the volume that flows in is the one that was asked for.
    mass.set(i, is.and(was).choose(volume.of(i).mul(restDensity.of(i).add(excess)), mass.of(i)));
    const entering = mass.of(i).mul(was.choose(1, 0).sub(is.choose(1, 0)));
    return Object.fromEntries(
      fluid.bodies.map((_, body) => [body, sumOf(set.body.of(i).eq(body).choose(entering, 0))]),
    );
  }

  private target(i: Particle): { velocity: Vector; pressure: Scalar } {
    const { fluid, frame, opening } = this;
    const seen = this.stations.seenBy(i);
    const foot = frame.foot(fluid.set.position.of(i));
    if (opening.setsSpeed) {
      const speed = inflowSpeed(fluid, opening, foot).mul(this.ramp.share);
      // Zhan and Chen, eq. 31.
      const pressure = seen.pressure.mul(1 - (opening.spec.type === 'inlet' ? opening.spec.densityRelaxation : 0));
      return { velocity: frame.normal.mul(speed), pressure: fluid.settings.cavitates ? pressure.max(0) : pressure };
    }
    const velocity = seen.wetness.gt(1e-6).choose(seen.velocity, fluid.velocity.of(i));
    const entering = velocity.dot(frame.normal).max(0);
    const density = fluid.restDensity.of(i);
    // Fluid drawn back through an outlet pays for its speed, or backflow would feed on itself (Bruneau and Fabrie 1994).
    const toll = entering.square().mul(opening.spec.type === 'outlet' ? 0.5 : 0);
    const dynamic = this.surge.mul(fluid.settings.soundSpeed).sub(toll).mul(density);
    const given = this.givenPressure(i, foot).add(dynamic);
    // Mirrored about the given pressure, so that it holds on the section itself and not somewhere behind it.
    const mirrored = seen.wetness.gt(0.5).choose(given.mul(2).sub(seen.pressure), given);
    return {
      velocity: entering.gt(0).choose(frame.normal.mul(entering), velocity),
      pressure: fluid.settings.cavitates || fluid.settings.type !== 'wcsph' ? given : mirrored,
    };
  }

  private givenPressure(i: Particle, foot: Vector): Scalar {
    const { fluid, opening } = this;
    const { world, settings } = fluid;
    const given = opening.spec.type === 'freeStream' ? 0 : (opening.spec.pressure ?? settings.ambientPressure);
    const own = formulaAt(world, given, foot).sub(settings.ambientPressure).mul(this.ramp.share);
    if (variablesOf(given).some((name) => name !== 't')) return own;
    const up = upOf(world.spec);
    const wet = opening.openNodes().filter(({ point }) => opening.isWet(point));
    const top =
      opening.level ?? wet.reduce((most, { point }) => Math.max(most, dot(point, up) + world.spec.spacing / 2), -1e30);
    const below = fluid.set.position
      .of(i)
      .dot(vector(up))
      .neg()
      .add(top - dot(world.scene.origin, up));
    // Beyond the opening stands the heaviest phase up to a level, or else the lightest.
    const densities = fluid.materials.map(({ density }) => density);
    const weight = fluid.restingGravity.norm().mul((opening.level === undefined ? Math.min : Math.max)(...densities));
    return own.add(weight.mul(settings.freeSurface || opening.level !== undefined ? below.max(0) : below));
  }
}
