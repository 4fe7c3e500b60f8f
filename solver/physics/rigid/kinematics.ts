import { pivotOf, poseAt, travelAt } from '../../case/motion.ts';
import type { PrescribedMotion } from '../../case/schema/motion.ts';
import { minus, type Point, plus, times } from '../../geometry/point.ts';
import { AT_START, inSpace } from '../../geometry/pose.ts';
import type { World } from '../system.ts';

const VECTORS = [
  'displacement',
  'velocity',
  'acceleration',
  /** The spin, summed over time. */
  'rotation',
  'spin',
  'spinRate',
  /** Where the body's own x, y and z now point. */
  'xAxis',
  'yAxis',
  'zAxis',
  'angularMomentum',
  'fluidForce',
  'fluidTorque',
  'contactForce',
  'contactTorque',
] as const;
export type VectorName = (typeof VECTORS)[number];
export const AXIS_NAMES = ['xAxis', 'yAxis', 'zAxis'] as const;

const KEYS = Object.fromEntries(VECTORS.map((name) => [name, [0, 1, 2].map((k) => `${name}.${k}`)]));

/** The motion of a rigid body's anchor and about it, in three dimensions, as plain numbers that checkpoints hold. */
export class RigidState {
  readonly numbers: Record<string, number> = {};

  constructor() {
    for (const name of VECTORS) this.set(name, inSpace());
    this.axes = AT_START.axes;
  }

  get axes(): readonly Point[] {
    return AXIS_NAMES.map((name) => this.get(name));
  }
  set axes(axes: readonly Point[]) {
    for (const [k, name] of AXIS_NAMES.entries()) this.set(name, axes[k]);
  }

  part(name: VectorName, axis: number): number {
    return this.numbers[KEYS[name][axis]];
  }

  get(name: VectorName): number[] {
    return KEYS[name].map((key) => this.numbers[key]);
  }

  set(name: VectorName, value: Point): void {
    for (let axis = 0; axis < 3; axis++) this.numbers[KEYS[name][axis]] = value[axis];
  }
}

/** A force, and its torque about the anchor. */
export interface Wrench {
  readonly force: Point;
  readonly torque: Point;
}

/** What decides where a rigid body goes. */
export interface Kinematics {
  readonly state: RigidState;
  /** Where the point that the body turns about starts. */
  readonly anchor: Point;
  /** Infinite if nothing can push the body. */
  readonly mass: number;
  /** Moves the body through a step that starts at `time`. */
  drift(step: number, time: number): void;
  /** Changes its velocities by a load, and its weight, that act for some time. */
  kick(duration: number, load: Wrench): void;
}

/** Rates are differences over this many expected steps to either side, which rounds off the corners of a table. */
const DIFFERENCE_STEPS = 2;

export function prescribedKinematics({ scene, plan }: World, index: number, motion: PrescribedMotion): Kinematics {
  const state = new RigidState();
  const reach = DIFFERENCE_STEPS * Math.min(plan.step, 1e-4 * scene.spec.time.end);
  const moveTo = (time: number): void => {
    const middle = Math.max(time, reach);
    const [before, here, after] = [-reach, 0, reach].map((by) => travelAt(motion, middle + by));
    const now = middle === time ? here : travelAt(motion, time);
    for (const [key, amount, rate, change] of [
      ['displacement', 'displacement', 'velocity', 'acceleration'],
      ['turn', 'rotation', 'spin', 'spinRate'],
    ] as const) {
      const [behind, ahead] = [minus(here[key], before[key]), minus(after[key], here[key])];
      state.set(amount, now[key]);
      state.set(rate, times(plus(ahead, behind), 0.5 / reach));
      state.set(change, times(minus(ahead, behind), 1 / reach ** 2));
    }
    state.axes = poseAt(scene, index, time).axes;
  };
  moveTo(0);
  return {
    state,
    anchor: pivotOf(scene, index, motion),
    mass: Infinity,
    drift: (step, time) => moveTo(time + step),
    kick() {},
  };
}

export const atRest = (anchor: Point): Kinematics => ({
  state: new RigidState(),
  anchor: inSpace(anchor),
  mass: Infinity,
  drift() {},
  kick() {},
});
