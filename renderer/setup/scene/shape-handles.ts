import { Quaternion } from 'three';
import { AXES } from '../../../solver/case/fields.ts';
import { isObject } from '../../../solver/case/read.ts';
import type { ShapeSpec } from '../../../solver/case/schema/shapes.ts';
import { isPlaced } from '../../../solver/geometry/placement.ts';
import {
  along,
  type Bounds,
  cross,
  dot,
  middleOf,
  minus,
  norm,
  type Point,
  plus,
  times,
  unit,
} from '../../../solver/geometry/point.ts';
import { perpendicular } from '../../../solver/geometry/primitives.ts';
import { axisOf, type Handle, type Keys, mainAxis, type View } from '../kinds/kind.ts';
import type { Placed } from './drawn.ts';
import { carried, matrixOf, turned, turnKeys, turnOf, vector3 } from './placement.ts';

const AXIS_COLOURS = ['#e5484d', '#30a46c', '#3e8bf0'];
const [ARROW_PIXELS, ARC_PIXELS] = [70, 48];
/** Where the arc about each axis starts and ends: clear of the arrows and each other in the standard view. */
const QUARTERS = [
  [
    [0, 0, 1],
    [0, -1, 0],
  ],
  [
    [-1, 0, 0],
    [0, 0, 1],
  ],
  [
    [0, -1, 0],
    [1, 0, 0],
  ],
];
const TURN_STEP = Math.PI / 36;
const MOST_POINT_HANDLES = 80;
const PLACES = ['min', 'max', 'center', 'from', 'to', 'at', 'about', 'pivot', 'hinge', 'centreOfMass'];
const MOVED_BY_POINTS = new Set(['box', 'plate', 'circle', 'sphere', 'cylinder', 'arc', 'polygon', 'polyline']);

/** The keys that change when an item, or a shape, is moved with all it holds. */
export function shifted(spec: Keys, by: Point, up: Point, isShape = false): Keys {
  const shift = (point: unknown): Point => plus((point as Point | undefined) ?? times(by, 0), by);
  if (isShape && spec.type === 'fill') return { seed: shift(spec.seed), level: Number(spec.level) + dot(by, up) };
  if (isShape && (spec.move || !MOVED_BY_POINTS.has(String(spec.type)))) return { move: shift(spec.move) };
  const changes = Object.entries(spec).flatMap(([key, value]): [string, unknown][] => {
    if (isObject(value) && ['shape', 'region', 'motion'].includes(key))
      return [[key, shifted(value, by, up, key !== 'motion')]];
    if (!Array.isArray(value)) return [];
    if (isShape && key === 'points') return [[key, value.map(shift)]];
    if (key === 'supports' || key === 'loads') return [[key, value.map((inner) => shifted(inner, by, up))]];
    return PLACES.includes(key) ? [[key, shift(value)]] : [];
  });
  return Object.fromEntries(changes);
}

/** An arrow along each axis. */
export const moveHandles = (middle: Point, view: View, move: (by: Point) => Keys): Handle[] =>
  middle.map((_, axis) => {
    const direction = axisOf(view.dimension, axis);
    const at = along(middle, direction, ARROW_PIXELS * view.pixel);
    return {
      label: `Move along ${AXES[axis]}`,
      at,
      look: 'arrow',
      stalk: [middle],
      colour: AXIS_COLOURS[axis],
      along: direction,
      snap: 'move',
      drag: (to) => move(minus(to, at)),
    };
  });

/** A knob on a quarter circle for each axis that there is to turn about. */
export const turnHandles = (middle: Point, view: View, turn: (by: Quaternion) => Keys): Handle[] =>
  (view.dimension === 2 ? [2] : [0, 1, 2]).map((axis) => {
    const [u, v] = view.dimension === 2 ? [axisOf(2, 0), axisOf(2, 1)] : QUARTERS[axis];
    const radius = ARC_PIXELS * view.pixel;
    const onArc = (angle: number): Point =>
      along(along(middle, u, radius * Math.cos(angle)), v, radius * Math.sin(angle));
    return {
      label: `Rotate about ${AXES[axis]}`,
      at: onArc(Math.PI / 4),
      look: 'turn',
      stalk: [1, 2, 3, 4, 5, 6, 7].map((k) => onArc((k * Math.PI) / 16)),
      colour: AXIS_COLOURS[axis],
      across: view.dimension === 3 ? axisOf(3, axis) : undefined,
      snap: 'none',
      drag(to, snapping) {
        const angle = Math.atan2(dot(minus(to, middle), v), dot(minus(to, middle), u)) - Math.PI / 4;
        const step = snapping ? TURN_STEP : TURN_STEP / 50;
        return turn(new Quaternion().setFromAxisAngle(vector3(axisOf(3, axis)), step * Math.round(angle / step)));
      },
    };
  });

export const pointHandle = (label: string, at: Point, view: View, drag: Handle['drag']): Handle => ({
  label,
  at,
  look: 'round',
  across: view.dimension === 3 ? view.up : undefined,
  drag,
});

export const radiusHandle = (center: Point, direction: Point, radius: number): Handle => ({
  label: 'Radius',
  at: along(center, direction, radius),
  look: 'square',
  along: direction,
  drag: (to) => (norm(minus(to, center)) > 0 ? { radius: norm(minus(to, center)) } : undefined),
});

function boxHandles(box: Bounds): Handle[] {
  const dimension = box.min.length;
  type Side = readonly ['min' | 'max', number];
  const sides = box.min.flatMap((low, axis): Side[] =>
    low < box.max[axis]
      ? [
          ['min', axis],
          ['max', axis],
        ]
      : [],
  );
  const corners = dimension === 2 ? sides.slice(0, 2).flatMap((x) => sides.slice(2).map((y) => [x, y])) : [];
  return [...sides.map((side) => [side]), ...corners].map((moved) => ({
    label: `Resize ${moved.map(([end, axis]) => `${end} ${AXES[axis]}`).join(', ')}`,
    at: moved.reduce((point, [end, axis]) => point.with(axis, box[end][axis]), middleOf(box)),
    look: 'square',
    along: moved.length === 1 ? axisOf(dimension, moved[0][1]) : undefined,
    drag(to) {
      const next = { min: [...box.min], max: [...box.max] };
      for (const [end, axis] of moved) next[end][axis] = to[axis];
      const keeps = ([, axis]: Side): boolean =>
        next.max[axis] - next.min[axis] > 1e-6 * (box.max[axis] - box.min[axis]);
      return moved.every(keeps) ? next : undefined;
    },
  }));
}

function cornerHandles(points: readonly Point[], closed: boolean, view: View): Handle[] {
  if (points.length > MOST_POINT_HANDLES) return [];
  const adders = points.slice(0, closed ? undefined : -1).map(
    (point, k): Handle => ({
      label: `Add a point after point ${k + 1}`,
      at: times(plus(point, points[(k + 1) % points.length]), 0.5),
      look: 'add',
      drag: (to) => ({ points: points.toSpliced(k + 1, 0, to) }),
    }),
  );
  const corners = points.map((point, k) => ({
    ...pointHandle(`Point ${k + 1}`, point, view, (to) => ({ points: points.with(k, to) })),
    remove: () => (points.length > (closed ? 3 : 2) ? { points: points.toSpliced(k, 1) } : undefined),
  }));
  return [...adders, ...corners];
}

/** In the shape's own coordinates. */
function ownHandles(shape: ShapeSpec, { surface }: Placed, view: View): Handle[] {
  const slider = (label: string, at: Point, line: Point, drag: Handle['drag']): Handle => ({
    label,
    at,
    look: 'square',
    along: line,
    drag,
  });
  const left = times(axisOf(view.dimension, 0), -1);
  switch (shape.type) {
    case 'box':
    case 'plate':
      return boxHandles(shape);
    case 'circle':
    case 'sphere':
    case 'arc':
      return [radiusHandle(shape.center, left, shape.radius)];
    case 'cylinder': {
      const axis = unit(minus(shape.to, shape.from));
      return [
        slider('First end', shape.from, axis, (from) => ({ from })),
        slider('Second end', shape.to, axis, (to) => ({ to })),
        radiusHandle(shape.to, cross(axis, perpendicular(axis)), shape.radius),
      ];
    }
    case 'polygon':
    case 'polyline':
      return cornerHandles(shape.points, shape.type === 'polygon' || shape.closed === true, view);
    case 'naca': {
      const [x, y] = shape.nose ?? [0, 0];
      return [slider('Chord', [x + shape.chord, y], [1, 0], ([to]) => (to > x ? { chord: to - x } : undefined))];
    }
    case 'extrusion': {
      const axis = AXES.indexOf(shape.along ?? 'z');
      return (['start', 'end'] as const).map((key) =>
        slider(`Move the ${key}`, middleOf(surface.bounds).with(axis, shape[key]), axisOf(3, axis), (to) => {
          const next = { start: shape.start, end: shape.end, [key]: to[axis] };
          return next.start < next.end ? next : undefined;
        }),
      );
    }
    default:
      return [];
  }
}

function fillHandles({ seed, level }: { seed: Point; level: number }, bounds: Bounds, view: View): Handle[] {
  const { up } = view;
  const at = along(middleOf(bounds), up, level - dot(middleOf(bounds), up));
  return [
    pointHandle('Seed', seed, view, (to) => ({ seed: to })),
    { label: 'Level', at, look: 'square', along: up, drag: (to) => ({ level: dot(to, up) }) },
  ];
}

/** `boundsOf` bounds an unplaced shape. The changes are to the shape's own keys. */
export function shapeHandles(
  shape: ShapeSpec,
  placed: Placed,
  view: View,
  boundsOf: (shape: ShapeSpec) => Bounds | undefined,
): Handle[] {
  if (shape.type === 'fill') return fillHandles(shape, placed.bounds, view);
  const { matrix, surface } = placed;
  const inverse = matrix.clone().invert();
  const pivot = carried(matrix, shape.pivot ?? middleOf(surface.bounds));
  /** Resizing moves the default pivot, so the move makes up for it and the rest of the shape stays where it is. */
  const steadied = (changes?: Keys): Keys | undefined => {
    const bounds = changes && isPlaced({ ...shape, move: undefined }) && boundsOf({ ...shape, ...changes });
    if (!bounds) return changes;
    const drift = minus(carried(matrix, bounds.min), carried(matrixOf(shape, bounds), bounds.min));
    return norm(drift) < 1e-6 * view.pixel ? changes : { ...changes, move: plus(shape.move ?? times(drift, 0), drift) };
  };
  const own = ownHandles(shape, placed, view).map((handle) => ({
    ...handle,
    at: carried(matrix, handle.at),
    along: handle.along && turned(matrix, handle.along),
    drag: (to: Point, snapping: boolean) => steadied(handle.drag(carried(inverse, to), snapping)),
    remove: handle.remove && (() => steadied(handle.remove?.())),
  }));
  const corner = placed.bounds.max.with(0, placed.bounds.min[0]);
  const reach = minus(corner, pivot);
  const scale: Handle = {
    label: 'Scale',
    at: corner,
    look: 'square',
    along: unit(reach),
    snap: 'none',
    drag(to) {
      const factor = (to[mainAxis(reach)] - pivot[mainAxis(reach)]) / reach[mainAxis(reach)];
      return factor > 0.01 ? { scale: Number(((shape.scale ?? 1) * factor).toPrecision(3)) } : undefined;
    },
  };
  const turns = turnHandles(pivot, view, (by) => turnKeys(by.multiply(turnOf(shape))));
  const isRound = (shape.type === 'circle' || shape.type === 'sphere') && !shape.stretch;
  return [...(isRound ? [] : turns), ...(own.length > 0 || norm(reach) === 0 ? own : [scale])];
}
