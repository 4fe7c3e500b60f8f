import { Matrix4, Quaternion, Vector3 } from 'three';
import { short } from '../../../solver/case/format.ts';
import type { PlacementSpec, ShapeSpec } from '../../../solver/case/schema/shapes.ts';
import { type Bounds, middleOf, type Point } from '../../../solver/geometry/point.ts';
import type { Keys } from '../kinds/kind.ts';

export const vector3 = ([x, y, z = 0]: Point): Vector3 => new Vector3(x, y, z);

export const carried = (matrix: Matrix4, point: Point): number[] =>
  vector3(point).applyMatrix4(matrix).toArray().slice(0, point.length);

export const turned = (matrix: Matrix4, direction: Point): number[] =>
  vector3(direction).transformDirection(matrix).toArray().slice(0, direction.length);

export const unplaced = ({ move, rotate, axis, scale, stretch, pivot, ...own }: ShapeSpec): ShapeSpec => own;

export const turnOf = ({ rotate = 0, axis = [0, 0, 1] }: PlacementSpec): Quaternion =>
  new Quaternion().setFromAxisAngle(vector3(axis).normalize(), rotate);

/** A shape's placement as a matrix, so that moving and turning need no new surface. `own` bounds the unplaced shape. */
export function matrixOf(placement: PlacementSpec, own: Bounds): Matrix4 {
  const { move = [0, 0], scale = 1, stretch = [], pivot = middleOf(own) } = placement;
  const factors = vector3([0, 1, 2].map((axis) => scale * (stretch[axis] ?? 1)));
  return new Matrix4()
    .compose(vector3(pivot).add(vector3(move)), turnOf(placement), factors)
    .multiply(new Matrix4().makeTranslation(vector3(pivot).negate()));
}

/** The `rotate` and `axis` keys that make a turn, as a person would write them. */
export function turnKeys({ x, y, z, w }: Quaternion): Keys {
  const sine = Math.hypot(x, y, z);
  if (sine < 1e-9) return { rotate: undefined, axis: undefined };
  const largest = [x, y, z].reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  const axis = [x, y, z].map((part) => Number((part / largest).toFixed(6)) + 0);
  const degrees = (Math.sign(largest) * Math.atan2(sine, w) * 360) / Math.PI;
  const rotate = `${short(degrees - 360 * Math.round(degrees / 360), 6)} deg`;
  return { rotate, axis: axis[0] === 0 && axis[1] === 0 ? undefined : axis };
}
