import { axisOf } from '../../case/motion.ts';
import { gravityOf } from '../../case/query.ts';
import type { Case } from '../../case/schema/case.ts';
import type { FreeMotion } from '../../case/schema/motion.ts';
import { along, cross, dot, minus, type Point, plus, times } from '../../geometry/point.ts';
import { AT_START, combined, inSpace, turned, weightsOf } from '../../geometry/pose.ts';
import { type Inertia, withPointMass } from './inertia.ts';
import { type Kinematics, RigidState, type Wrench } from './kinematics.ts';

/** The part of a vector along some directions, which are square to each other. */
const projected = (vector: Point, directions: readonly Point[]): number[] =>
  combined(
    directions,
    directions.map((direction) => dot(direction, vector)),
  );

/**
 * Newton's and Euler's laws, about the centre of mass or the hinge. Angular momentum is what is carried from step to
 * step, so a tumbling body keeps it exactly.
 */
export class FreeKinematics implements Kinematics {
  readonly state = new RigidState();
  readonly anchor: Point;
  readonly mass: number;
  private readonly slides: readonly Point[];
  private readonly turns: readonly Point[];
  private readonly tensor: readonly Point[];
  private readonly toCentre: Point;
  private readonly weight: Point;

  constructor(spec: Case, motion: FreeMotion, { mass, centre, tensor }: Inertia) {
    const { hinge, locked } = motion;
    const plane = spec.dimension === 2;
    const unless = (...locks: boolean[]): Point[] => AT_START.axes.filter((_, k) => !locks[k]);
    this.mass = mass;
    this.anchor = hinge ? inSpace(hinge) : centre;
    this.slides = hinge ? [] : unless(locked.x, locked.y, locked.z || plane);
    this.turns = hinge ? [axisOf(motion)] : unless(locked.aboutX || plane, locked.aboutY || plane, locked.aboutZ);
    this.toCentre = minus(centre, this.anchor);
    this.tensor = withPointMass(tensor, mass, this.toCentre);
    this.weight = times(inSpace(gravityOf(spec)), mass);
    const spin = projected(times(axisOf(motion), motion.spin), this.turns);
    this.state.set('velocity', projected(inSpace(motion.velocity), this.slides));
    this.state.set('spin', spin);
    this.state.set('angularMomentum', this.momentumOf(spin, AT_START.axes));
  }

  drift(step: number): void {
    const { state } = this;
    const { axes } = state;
    const turnedBy = (turn: Point): Point[] => axes.map((axis) => turned(axis, turn));
    // The spin changes as the body turns, so it is taken half-way.
    const turn = times(this.spinAt(turnedBy(times(state.get('spin'), step / 2))), step);
    state.axes = turnedBy(turn);
    state.set('rotation', plus(state.get('rotation'), turn));
    state.set('displacement', along(state.get('displacement'), state.get('velocity'), step));
  }

  kick(duration: number, { force, torque }: Wrench): void {
    const { state, weight } = this;
    const { axes } = state;
    const push = projected(plus(force, weight), this.slides);
    const twist = projected(plus(torque, cross(combined(axes, this.toCentre), weight)), this.turns);
    state.set('velocity', along(state.get('velocity'), push, duration / this.mass));
    state.set('angularMomentum', along(state.get('angularMomentum'), twist, duration));
    state.set('spin', this.spinAt(axes));
  }

  private momentumOf(spin: Point, axes: readonly Point[]): number[] {
    const own = axes.map((axis) => dot(axis, spin));
    return projected(combined(axes, combined(this.tensor, own)), this.turns);
  }

  private spinAt(axes: readonly Point[]): number[] {
    // The locked directions are given an inertia of their own, which only keeps the system regular.
    const columns = AT_START.axes.map((axis) => {
      const allowed = projected(axis, this.turns);
      return along(this.momentumOf(allowed, axes), minus(axis, allowed), this.tensor[2][2]);
    });
    return weightsOf(columns, this.state.get('angularMomentum'));
  }
}
