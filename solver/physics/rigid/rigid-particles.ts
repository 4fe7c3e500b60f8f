import { type Particle, type Pass, type Reduction, Scalar, sumOf, type Vector, vector } from '../../compute/index.ts';
import { minus, type Point, plus } from '../../geometry/point.ts';
import { inSpace, type Pose, poseThrough } from '../../geometry/pose.ts';
import { liveCloud } from '../../particles/cloud.ts';
import type { Property, ScalarField, VectorField } from '../../particles/field.ts';
import type { Located } from '../../particles/neighbour-list.ts';
import { ParticleSet } from '../../particles/particle-set.ts';
import { nearestImage } from '../../particles/periodic.ts';
import type { Cloud } from '../../particles/sampling.ts';
import { readers } from '../placing.ts';
import type { Snapshot, World } from '../system.ts';
import { slidingAlong, type WettedSurface } from '../walls/surface.ts';
import { AXIS_NAMES, type Kinematics, type VectorName } from './kinematics.ts';

export interface RigidPiece {
  readonly point: Point;
  readonly volume: number;
  readonly normal: Point;
  readonly depth: number;
}

/** The particles of one rigid body, which follow its kinematics. */
export class RigidParticles implements WettedSurface {
  readonly set: ParticleSet;
  readonly bodies: readonly number[];
  readonly located: Located;
  /** The particles as they started, which also keeps them in one order for good. */
  readonly atStart: Located;
  readonly cloud: Cloud;
  readonly volume: ScalarField;
  readonly normal: VectorField;
  readonly depth: ScalarField;
  readonly velocity: Property<Vector>;
  readonly acceleration: Property<Vector>;
  readonly grip: Property<Scalar>;
  /** From the anchor to each particle. */
  readonly arm: VectorField;
  /** Puts the particles where the kinematics has the body. */
  readonly follow: Pass;
  private readonly startArm: VectorField;
  private readonly startNormal: VectorField;

  constructor(
    readonly world: World,
    readonly index: number,
    readonly kinematics: Kinematics,
  ) {
    const { spec, scene, engine, search } = world;
    const { dimension } = spec;
    const body = spec.bodies[index];
    const set = new ParticleSet(engine, `${body.type} ${index + 1}`, dimension);
    this.set = set;
    this.bodies = [index];
    this.located = search.track(set, { moving: true, sorted: false });
    this.volume = set.scalar('volume');
    this.depth = set.scalar('depth');
    [this.normal, this.startNormal, this.arm, this.startArm] = ['normal', 'startNormal', 'arm', 'startArm'].map(
      (name) => set.vector(name),
    );
    this.atStart = search.track(set, { position: this.startArm, moving: false });
    this.cloud = liveCloud(this.located, search, scene.origin, readers(this.volume)[0]);
    this.grip = set.perBody([Number(!('slip' in body && body.slip))]);

    const [velocity, acceleration, spin, spinRate] = (['velocity', 'acceleration', 'spin', 'spinRate'] as const).map(
      (name) => this.live(name),
    );
    const belt = body.type === 'wall' && body.velocity ? this.turned(vector(body.velocity)) : undefined;
    const swing = (w: Particle): Vector => spin.cross(this.arm.of(w));
    const carried = (w: Particle): Vector => velocity.add(swing(w)).resized(dimension);
    this.velocity = { of: (w) => (belt ? carried(w).add(slidingAlong(belt, this.normal.of(w))) : carried(w)) };
    this.acceleration = {
      of: (w) =>
        acceleration
          .add(spinRate.cross(this.arm.of(w)))
          .add(spin.cross(swing(w)))
          .resized(dimension),
    };
    const anchor = vector(minus(scene.origin, kinematics.anchor)).neg().add(this.live('displacement'));
    this.follow = set.pass('integration', (w) => {
      const [arm, before] = [this.turned(this.startArm.of(w)), set.position.of(w)];
      const place = anchor.add(arm);
      const repeats = search.periodicity.some(Boolean);
      this.arm.set(w, arm);
      this.normal.set(w, this.turned(this.startNormal.of(w)));
      set.position.set(w, repeats ? before.add(nearestImage(place.sub(before), search.periodicity)) : place);
    });
  }

  get pose(): Pose {
    const { state, anchor } = this.kinematics;
    return poseThrough(state.axes, anchor, plus(anchor, state.get('displacement')));
  }

  /** Creates the particles. */
  place(count: number, forEach: (visit: (piece: RigidPiece) => void) => void): void {
    let particle = this.set.add(count);
    forEach(({ point, volume, normal, depth }) => {
      this.set.position.write(particle, minus(point, this.world.scene.origin));
      for (const field of [this.arm, this.startArm]) field.write(particle, minus(point, this.kinematics.anchor));
      for (const field of [this.normal, this.startNormal]) field.write(particle, normal);
      this.volume.values[particle] = volume;
      this.depth.values[particle++] = depth;
    });
  }

  armFrom(w: Particle, start: Point): Vector {
    return this.arm.of(w).sub(this.turned(vector(minus(start, this.kinematics.anchor))));
  }

  /** Declares a pass that adds up a force and a torque, and gives the function that runs it. */
  wrench(
    name: string,
    load: (w: Particle) => { force: Vector; torque: Vector },
    options?: Parameters<ParticleSet['pass']>[2],
  ): () => { force: Point; torque: Point } {
    const sums = (w: Particle): Reduction[] => {
      const { force, torque } = load(w);
      return [...force.resized(3).parts, ...torque.parts].map(sumOf);
    };
    const pass = this.set.pass<string>(name, (w) => Object.fromEntries(sums(w).entries()), options);
    return () => {
      const parts = Object.values(pass.run());
      return { force: parts.slice(0, 3), torque: parts.slice(3) };
    };
  }

  snapshot(): Snapshot {
    const { set, index, kinematics, world } = this;
    const { state, anchor } = kinematics;
    const [moved, velocity, spin] = [state.get('displacement'), state.get('velocity'), state.get('spin')];
    const [arm, start] = [readers(this.arm), readers(this.startArm)];
    const armPart = (axis: number, k: number): number => arm[axis % 3]?.(k) ?? 0;
    const place = minus(plus(anchor, moved), inSpace(world.scene.origin));
    return {
      count: set.count,
      position: arm.map((part, axis) => (k) => place[axis] + part(k)),
      body: () => index,
      volume: readers(this.volume)[0],
      fields: {
        displacement: arm.map((part, axis) => (k) => moved[axis] + part(k) - start[axis](k)),
        velocity: arm.map(
          (_, axis) => (k) =>
            velocity[axis] + spin[(axis + 1) % 3] * armPart(axis + 2, k) - spin[(axis + 2) % 3] * armPart(axis + 1, k),
        ),
      },
    };
  }

  private turned({ parts }: Vector): Vector {
    const terms = parts.map((part, k) => this.live(AXIS_NAMES[k]).mul(part));
    return terms.reduce((a, b) => a.add(b)).resized(parts.length);
  }

  /** One of the state's vectors inside a pass. It is read at each run, so it needs no restoring. */
  private live(name: VectorName): Vector {
    const { state } = this.kinematics;
    const rotational = name === 'spin' || name === 'spinRate';
    const parts = [0, 1, 2].map((axis) => {
      if (this.set.dimension === 2 && (axis === 2) !== rotational) return 0;
      const variable = {
        get value(): number {
          return state.part(name, axis);
        },
      };
      return new Scalar({ kind: 'variable', variable });
    });
    return vector(parts);
  }
}
