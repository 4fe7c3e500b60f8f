import type { FieldName } from '../case/fields.ts';
import { short } from '../case/format.ts';
import { along, dot, middleOf, norm, type Point, sizeOf } from '../geometry/point.ts';
import type { Reader } from '../particles/sampling.ts';
import {
  type ColourScale,
  categoryColour,
  categoryScale,
  colourScale,
  openRange,
  type Range,
  rangeOf,
  ticksOf,
} from './colour-maps.ts';
import { arrows, streamlines } from './flow-lines.ts';
import type { Frame } from './frame.ts';
import { type Selection, select } from './frame-cloud.ts';
import { type Plane, planeGrid, volumeGrid } from './grid.ts';
import { boundaryMesh, clipMesh, isoLines, planeMesh, type ValuedMesh } from './grid-mesh.ts';
import { BODY, fieldsOf, findQuantity, partReader, type Quantity, quantityReader } from './quantity.ts';
import type { RunContext } from './run-context.ts';
import type { View } from './view.ts';

const TRIMMED_SHARE = 0.005;
const MOST_OVERSHOOT = 0.05;
/** In spacings: a little over a half, so that a lattice looks solid. */
const RADIUS = 0.56;

/** A line of sight. `reach` is how far beside it a particle still counts as pointed at. */
export interface Ray {
  readonly origin: Point;
  readonly direction: Point;
  readonly reach: number;
}

export interface Particles {
  readonly positions: Frame['position'];
  readonly values: Float32Array;
  readonly radius: number;
}

export interface Lines extends ValuedMesh {
  /** In one plain colour, because they lie over the same colours that they would have. */
  readonly plain: boolean;
}

/** What a colour bar or a key shows. */
export interface Legend extends ColourScale {
  readonly quantity: Quantity;
  /** The lowest and highest value shown, which a chosen range may leave out. */
  readonly extremes?: Range;
  /** For bodies, in place of a bar. */
  readonly categories?: readonly { readonly name: string; readonly colour: string }[];
  readonly notes: readonly string[];
}

/** A view of a frame as geometry in the case's coordinates, for the window or a report to paint. */
export interface Drawing {
  readonly time: number;
  readonly count: number;
  readonly fields: readonly FieldName[];
  readonly particles?: Particles;
  readonly triangles: readonly ValuedMesh[];
  readonly lines: readonly Lines[];
  readonly legend: Legend;
}

/** The frame with its displacements multiplied; a factor of 0 gives the shape that solids started with. */
export function deformed(frame: Frame, factor: number): Frame {
  const { displacement } = frame.fields;
  if (!displacement || factor === 1) return frame;
  return { ...frame, position: frame.position.map((x, k) => x + (factor - 1) * (displacement[k] || 0)) };
}

export const planeOf = ({ spec, scene }: RunContext, { slice: { axis, at } }: View): Plane =>
  spec.dimension === 2 ? { axis: 2, at: 0 } : { axis, at: at ?? middleOf(scene.bounds)[axis] };

/** Functions of a point's coordinates and value that the view's clip and threshold need to be positive. */
function limitsOf({ clip, threshold }: View): ((positions: ArrayLike<number>, k: number, value: number) => number)[] {
  const limits: ReturnType<typeof limitsOf> = [];
  if (clip) limits.push((positions, k) => (clip.keep === 'above' ? 1 : -1) * (positions[3 * k + clip.axis] - clip.at));
  if (threshold)
    limits.push(
      (_, __, value) => value - threshold[0],
      (_, __, value) => threshold[1] - value,
    );
  return limits;
}

/** The particles that a view's clip and threshold leave. */
export function shownParticles(frame: Frame, view: View, read: Reader): Selection {
  const limits = limitsOf(view);
  return select(
    frame,
    limits.length ? (k) => limits.every((limit) => limit(frame.position, k, read(k)) >= 0) : () => true,
  );
}

function particlesOf({ frame, indices }: Selection, read: Reader, radius: number): Particles {
  const positions = frame.position.slice(0, 3 * indices.length);
  const values = new Float32Array(indices.length);
  for (let k = 0; k < indices.length; k++) {
    for (let axis = 0; axis < 3; axis++) positions[3 * k + axis] = frame.position[3 * indices[k] + axis];
    values[k] = read(indices[k]);
  }
  return { positions, values, radius };
}

/** The linear fit overshoots in thin sheets and spray, so a contour is held close to the particles' own range. */
function contourOf(context: RunContext, group: Selection, quantity: Quantity, plane: Plane): ValuedMesh {
  const read = quantityReader(group.frame, quantity);
  const mesh = planeMesh(planeGrid(context, group, [read], plane));
  const [low, high] = rangeOf([Float32Array.from(group.indices, read)]) ?? [0, 0];
  const margin = MOST_OVERSHOOT * (high - low);
  const least = low >= 0 ? Math.max(0, low - margin) : low - margin;
  return { ...mesh, values: mesh.values.map((value) => Math.max(least, Math.min(high + margin, value))) };
}

/** The automatic range of some values, as a view wants it. */
export const automaticRange = (values: readonly Float32Array[], { trim }: Pick<View, 'trim'>): Range | undefined =>
  rangeOf(values, trim ? TRIMMED_SHARE : 0);

/** A range as a colour map wants it: about zero if it diverges, and from zero if it all but starts there. */
export function fittedRange([low, high]: Range, { colourMap }: Pick<View, 'colourMap'>): Range {
  const size = Math.max(-low, high) || 1;
  return colourMap === 'diverging' ? [-size, size] : [Math.abs(low) < 0.02 * high ? 0 : low, high];
}

function legendOf(
  { spec }: RunContext,
  frame: Frame,
  view: View,
  quantity: Quantity,
  values: Float32Array[],
): Omit<Legend, 'notes'> {
  if (quantity === BODY) {
    const present = [...new Set(frame.body)].sort((a, b) => a - b);
    const categories = present.map((body) => ({ name: spec.bodies[body]?.name ?? '?', colour: categoryColour(body) }));
    return { quantity, categories, ...categoryScale(spec.bodies.length) };
  }
  const range = openRange(view.range ?? fittedRange(automaticRange(values, view) ?? [0, 0], view));
  return { quantity, extremes: rangeOf(values), ...colourScale(view.colourMap, range, view.bands) };
}

export function drawView(context: RunContext, saved: Frame, view: View): Drawing {
  const { spec, scene } = context;
  const frame = deformed(saved, view.deformation);
  const quantity = findQuantity(frame, spec.dimension, view.quantity);
  const read = quantityReader(frame, quantity);
  const flat = spec.dimension === 2;
  const style = flat && view.style === 'surface' ? 'contour' : view.style;
  const smooth = style === 'contour' || style === 'surface';
  const plane = planeOf(context, view);
  const shown = shownParticles(frame, view, read);
  const isFluid = context.isFluid(frame);
  const limited = (mesh: ValuedMesh, corners = 3): ValuedMesh =>
    limitsOf(view).reduce(
      (whole, limit) => clipMesh(whole, (k) => limit(whole.positions, k, whole.values[k]), corners),
      mesh,
    );
  // A fluid and a solid that touch are interpolated apart, and so are bodies when they are what is shown.
  const groups = (): Selection[] => {
    const groupOf = (k: number): number => (quantity === BODY || !isFluid(k) ? frame.body[k] : -1);
    return [-1, ...spec.bodies.keys()]
      .map((group) => select(frame, (k) => groupOf(k) === group && !Number.isNaN(read(k))))
      .filter(({ indices }) => indices.length > 0);
  };
  const contours =
    style === 'contour' || view.isoLines > 0
      ? groups().map((group) => limited(contourOf(context, group, quantity, plane)))
      : [];
  const surfaces =
    style === 'surface' ? groups().map((group) => limited(boundaryMesh(volumeGrid(context, group, [read])))) : [];
  const triangles = style === 'contour' ? contours : surfaces;

  const unpainted = (): Selection => select(frame, (k) => Number.isNaN(read(k)), shown.indices);
  // In space, the fluid's particles would hide any lines within it.
  const hollow = !flat && !smooth && view.streamlines + view.vectors + view.isoLines > 0;
  const particles = particlesOf(
    smooth ? unpainted() : hollow ? select(frame, (k) => !isFluid(k), shown.indices) : shown,
    read,
    RADIUS * spec.spacing,
  );

  const lines: Lines[] = [];
  const notes: string[] = [];
  const width = Math.max(...sizeOf(scene.bounds));
  const onPlane = flat || style === 'contour';
  const velocity = [0, 1, 2].map((part) => partReader(frame, 'velocity', part));
  if (view.streamlines > 0 && frame.fields.velocity) {
    const [fluid, readers] = [select(frame, isFluid), [read, ...velocity]];
    const grid = onPlane ? planeGrid(context, fluid, readers, plane) : volumeGrid(context, fluid, readers);
    lines.push({ ...limited(streamlines(grid, width / view.streamlines), 2), plain: onPlane });
  }
  if (view.vectors > 0 && frame.fields.velocity) {
    const inSlice = (k: number): boolean => Math.abs(frame.position[3 * k + plane.axis] - plane.at) < spec.spacing;
    const among = onPlane ? select(frame, inSlice, shown.indices) : shown;
    const { mesh, longest } = arrows(among, velocity, read, width / view.vectors, plane.axis);
    lines.push({ ...mesh, plain: onPlane });
    notes.push(`Longest arrow: ${short(longest, 3)} m/s`);
  }

  const painted = [particles, ...surfaces, ...contours, ...lines.filter(({ plain }) => !plain)].map(
    ({ values }) => values,
  );
  const legend = legendOf(context, frame, view, quantity, painted);
  if (view.isoLines > 0 && quantity !== BODY) {
    const levels = ticksOf(legend.range, view.isoLines);
    lines.push(...contours.map((contour) => ({ ...isoLines(contour, levels), plain: onPlane })));
    if (levels.length > 1) notes.push(`Iso-lines every ${short(levels[1] - levels[0])} ${quantity.unit}`);
  }
  if (frame !== saved) notes.push(`Displacement × ${short(view.deformation)}`);
  return {
    time: frame.time,
    count: frame.count,
    fields: fieldsOf(frame),
    particles: particles.values.length > 0 ? particles : undefined,
    triangles,
    lines,
    legend: { ...legend, notes },
  };
}

/** The particle that a ray meets first among those a view shows, or failing that the nearest within `reach` of it. */
export function pickParticle(context: RunContext, saved: Frame, view: View, ray: Ray): number | undefined {
  const { dimension, spacing } = context.spec;
  const frame = deformed(saved, view.deformation);
  const read = quantityReader(frame, findQuantity(frame, dimension, view.quantity));
  const plane = view.style === 'contour' && dimension === 3 ? planeOf(context, view) : undefined;
  let best: { index?: number; miss: number; depth: number } = { miss: Math.max(ray.reach, spacing), depth: Infinity };
  for (const index of shownParticles(frame, view, read).indices) {
    if (plane && Math.abs(frame.position[3 * index + plane.axis] - plane.at) > spacing) continue;
    const offset = ray.origin.map((x, axis) => frame.position[3 * index + axis] - x);
    const distance = dot(offset, ray.direction);
    const aside = norm(along(offset, ray.direction, -distance));
    const [miss, depth] =
      aside < RADIUS * spacing ? [0, distance - Math.sqrt((RADIUS * spacing) ** 2 - aside ** 2)] : [aside, distance];
    if (miss < best.miss || (miss === best.miss && depth < best.depth)) best = { index, miss, depth };
  }
  return best.index;
}
