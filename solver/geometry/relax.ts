import { bandOf, type CutCell, cutCells, shareOfCell } from './cut-cells.ts';
import { doubled, type Lattice, type Sample } from './lattice.ts';
import { type Periods, wrapped } from './periodic.ts';
import { along, type Point } from './point.ts';
import { nearest, PointGrid } from './point-grid.ts';
import { normalAt, type Shape } from './shape.ts';

/** In spacings: the Wendland kernel's smoothing length, and how far particles may drift towards each other. */
const [SMOOTHING, SKIN] = [1.3, 0.4];
/** By dimension: how deep the particles that move reach, in spacings, and the number of moves. */
const BAND_DEPTHS = [0, 0, 5, 3.5];
const MOVES = [0, 0, 60, 25];
/** Each move is this times h² down the gradient, plus a share of the move before. */
const [STEP, MOMENTUM] = [0.35, 0.6];
/** No particle ends nearer to the surface than this, in spacings. */
const LEAST_DEPTH = 0.25;

export interface RelaxationPlan {
  readonly lattice: Lattice;
  readonly periods: Periods;
  readonly region: Shape;
  /** The distance to the nearest surface that particles should be fitted to. */
  readonly toCurve: Shape['distance'];
  /** Bodies that already have fitted particles, and the space that those stand for. */
  readonly neighbours: readonly { readonly sample: Sample; readonly space: Pick<Shape, 'distance'> }[];
}

/** Moves the first `moving` particles until ΣV∇W vanishes, as under a uniform pressure (Zhu et al. 2021). */
function settle(
  grid: PointGrid,
  volumes: readonly number[],
  moving: number,
  { lattice, region }: RelaxationPlan,
): void {
  const dimension = region.bounds.min.length;
  const h = SMOOTHING * lattice.spacing;
  const starts = new Int32Array(moving + 1);
  let list = new Int32Array(1024);
  for (let i = 0, count = 0; i < moving; i++) {
    grid.near(grid.pointOf(i), (j) => {
      if (count === list.length) list = doubled(list);
      if (j !== i) list[count++] = j;
    });
    starts[i + 1] = count;
  }
  const gain = (STEP * 5 * (dimension === 2 ? 7 / 4 : 21 / 16)) / (Math.PI * h ** dimension);
  const positions = Float64Array.from(grid.positions);
  const steps = new Float64Array(3 * moving);
  const [lengthX, lengthY, lengthZ] = grid.lengths;
  for (let move = 0; move < MOVES[dimension]; move++) {
    for (let i = 0; i < moving; i++) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        const j = list[k];
        const dx = nearest(positions[3 * i] - positions[3 * j], lengthX);
        const dy = nearest(positions[3 * i + 1] - positions[3 * j + 1], lengthY);
        const dz = nearest(positions[3 * i + 2] - positions[3 * j + 2], lengthZ);
        const rest = Math.max(0, 1 - Math.sqrt(dx * dx + dy * dy + dz * dz) / (2 * h));
        const push = rest * rest * rest * volumes[j];
        x += push * dx;
        y += push * dy;
        z += push * dz;
      }
      steps[3 * i] = MOMENTUM * steps[3 * i] + gain * x;
      steps[3 * i + 1] = MOMENTUM * steps[3 * i + 1] + gain * y;
      steps[3 * i + 2] = MOMENTUM * steps[3 * i + 2] + gain * z;
    }
    for (let k = 0; k < steps.length; k++) positions[k] += steps[k];
  }
  for (let k = 0; k < steps.length; k++) grid.positions[k] = positions[k];
}

/** Shares out the volume that the lattice gets wrong in each cut cell among the moving particles around it. */
function correctVolumes(cuts: readonly CutCell[], movers: PointGrid, volumes: number[]): void {
  for (const { middle, missed } of cuts) {
    const takers: number[] = [];
    const weights: number[] = [];
    movers.near(middle, (index, squared) => {
      takers.push(index);
      weights.push(1 - (squared / movers.reach ** 2) ** 2);
    });
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    takers.forEach((index, k) => {
      volumes[index] += (missed * weights[k]) / total;
    });
  }
}

/** Stand-ins for all that lies outside the body, so that its surface is pressed on evenly. */
function surroundings(
  plan: RelaxationPlan,
  matters: (point: Point) => boolean,
  add: (point: Point, volume: number) => void,
): void {
  const { lattice, region, neighbours, toCurve } = plan;
  const { spacing } = lattice;
  for (const { sample } of neighbours)
    sample.forEach((point, volume) => {
      if (matters(point)) add(point, volume);
    });
  const outside = bandOf(region, -0.6 * spacing, 2 * SMOOTHING * spacing);
  const reach = (BAND_DEPTHS[region.bounds.min.length] + 2 * SMOOTHING + 1) * spacing;
  const nearCurve = (point: Point): number => Math.max(outside.distance(point), toCurve(point) - reach);
  lattice.fill({ bounds: outside.bounds, distance: nearCurve }).forEach((middle, volume) => {
    if (!matters(middle)) return;
    const sides = lattice.sidesAt(middle);
    const own = shareOfCell(region, middle, sides);
    const rest = neighbours.reduce(
      (left, { space }) => (left > 0 ? left - shareOfCell(space, middle, sides) : 0),
      1 - own,
    );
    if (rest < 1e-3) return;
    add(own > 0 ? along(middle, normalAt(region, middle, 0.25 * spacing), (own * spacing) / 2) : middle, rest * volume);
  });
}

/**
 * A body's lattice, with the particles near curved and slanted surfaces moved to fit them. Their number stays, and
 * their volumes change so that the sum is the body's own.
 */
export function relaxedSample(plan: RelaxationPlan): Sample {
  const { lattice, periods, region, toCurve } = plan;
  const { spacing } = lattice;
  const dimension = region.bounds.min.length;
  const plain = lattice.fill(region);
  const cuts = cutCells(lattice, region, (point) => toCurve(point) - spacing);
  if (cuts.length === 0) return plain;

  const depth = BAND_DEPTHS[dimension] * spacing;
  const [inner, outer] = [depth, depth + 2 * SMOOTHING * spacing].map(
    (reach) => new PointGrid(dimension, reach, periods),
  );
  for (const { middle } of cuts) for (const grid of [inner, outer]) grid.add(middle);
  const movers = new PointGrid(dimension, depth, periods);
  const [ordinals, volumes, fixed]: number[][] = [[], [], []];
  const hold = (point: Point, volume: number): void => {
    fixed.push(...point, volume);
  };
  let ordinal = 0;
  plain.forEach((point, volume) => {
    if (inner.hasNear(point)) {
      movers.add(point);
      ordinals.push(ordinal);
      volumes.push(volume);
    } else if (outer.hasNear(point)) hold(point, volume);
    ordinal++;
  });
  correctVolumes(cuts, movers, volumes);
  surroundings(plan, (point) => outer.hasNear(point), hold);

  const all = new PointGrid(dimension, (2 * SMOOTHING + SKIN) * spacing, periods);
  /** Brings a point that is too near the surface back in, where the body is thick enough. */
  const kept = (point: Point, least: number, otherwise = point): Point => {
    const excess = region.distance(point) + least * spacing;
    if (excess <= 0) return point;
    const moved = along(point, normalAt(region, point, 0.25 * spacing), -excess);
    return region.distance(moved) < Math.min(0, excess - least * spacing) ? moved : otherwise;
  };
  for (let k = 0; k < movers.count; k++) {
    all.add(kept(movers.pointOf(k), 0.5));
    volumes[k] = Math.max(volumes[k], 0.2 * spacing ** dimension);
  }
  for (let at = 0; at < fixed.length; at += dimension + 1) {
    all.add(fixed.slice(at, at + dimension));
    volumes.push(fixed[at + dimension]);
  }
  settle(all, volumes, movers.count, plan);

  const stride = dimension + 2;
  const moved = new Float64Array(stride * ordinals.length);
  ordinals.forEach((at, k) => {
    moved.set([at, volumes[k], ...wrapped(kept(all.pointOf(k), LEAST_DEPTH, movers.pointOf(k)), periods)], stride * k);
  });
  return replacing(plain, moved, dimension);
}

/** `moved` has, for each particle to replace and in their order: its number, its volume and its coordinates. */
function replacing(plain: Sample, moved: Float64Array, dimension: number): Sample {
  return {
    count: plain.count,
    forEach(visit) {
      const place = Array(dimension).fill(0);
      let [ordinal, at] = [0, 0];
      plain.forEach((point, volume) => {
        if (moved[at] !== ordinal++) {
          visit(point, volume);
          return;
        }
        for (let axis = 0; axis < dimension; axis++) place[axis] = moved[at + 2 + axis];
        visit(place, moved[at + 1]);
        at += dimension + 2;
      });
    },
  };
}
