import { bandOf } from './cut-cells.ts';
import type { Lattice, Sample } from './lattice.ts';
import { type Periods, wrapped } from './periodic.ts';
import { along, dot, type Point } from './point.ts';
import { PointGrid } from './point-grid.ts';
import { normalAt, type Shape } from './shape.ts';

/** The least distance between the first guesses at a layer's particles, in spacings, that gives one a cell. */
const SEED_DISTANCES = [0, 0, 0.93, 0.86];
const SETTLING_ROUNDS = [0, 0, 20, 4];
/** Up to this many cells in 3D are cut into 27 grains each, and more into 8. */
const FINELY_CUT_CELLS = 30_000;

/** Where the distance departs from a plane by less than this many spacings within a cell, the plane serves. */
const SLIGHT_BEND = 0.04;

export interface LayerPlan {
  readonly lattice: Lattice;
  readonly periods: Periods;
  /** Negative behind the wetted surface. Its bounds hold all the layers. */
  readonly surface: Shape;
  /** Negative where the wall may have particles. */
  readonly allowed: Shape['distance'];
  readonly layers: number;
}

/** Small pieces of one layer: coordinates, then volume, then how far from the layer's middle in spacings. */
type Grains = number[];

/**
 * Gathers grains into particles of about one cell each, by Lloyd's method. Each ends at the centroid of its grains with
 * their volume, so sums over the particles are second-order quadrature however the grains fall.
 */
function gather(
  grains: Grains,
  dimension: number,
  spacing: number,
  periods: Periods,
): { point: Point; volume: number }[] {
  const stride = dimension + 2;
  const place = [0, 0, 0];
  const load = (at: number): Point => {
    for (let axis = 0; axis < dimension; axis++) place[axis] = grains[at + axis];
    return place;
  };
  const seeds = new PointGrid(dimension, 1.15 * spacing, periods);
  const least = (SEED_DISTANCES[dimension] * spacing) ** 2;
  // Grains in the middle of the layer come first; the others seed only parts too thin to have a middle.
  for (const central of [true, false])
    for (let at = 0; at < grains.length; at += stride)
      if (
        grains[at + dimension + 1] < 0.17 === central &&
        !seeds.near(load(at), (_, squared) => !central || squared < least)
      )
        seeds.add(place);

  let particles = Array.from({ length: seeds.count }, (_, seed) => ({ point: seeds.pointOf(seed), volume: 0 }));
  for (let round = 0; round < SETTLING_ROUNDS[dimension]; round++) {
    const grid = new PointGrid(dimension, 1.3 * spacing, periods);
    for (const { point } of particles) grid.add(point);
    const sums = new Float64Array(4 * grid.count);
    for (let at = 0; at < grains.length; at += stride) {
      const owner = grid.nearestTo(load(at));
      if (owner < 0) continue;
      sums[4 * owner + 3] += grains[at + dimension];
      for (let axis = 0; axis < dimension; axis++)
        sums[4 * owner + axis] += grains[at + dimension] * grid.offset(owner, axis, place[axis]);
    }
    particles = particles
      .map(({ point }, k) => ({
        point: point.map((x, axis) => x - sums[4 * k + axis] / sums[4 * k + 3]),
        volume: sums[4 * k + 3],
      }))
      .filter(({ volume }) => volume > 0.05 * spacing ** dimension);
  }
  return particles;
}

/** Particles in layers that follow a wall, half a spacing behind its surface, one and a half, and so on. */
export function layeredSample({ lattice, periods, surface, allowed, layers }: LayerPlan): Sample {
  const { spacing } = lattice;
  const dimension = surface.bounds.min.length;
  const margin = 0.6 * Math.sqrt(dimension) * spacing;
  const band = bandOf(surface, -layers * spacing - margin, margin);
  const cells = lattice.fill({ ...band, distance: (point) => Math.max(band.distance(point), allowed(point) - margin) });
  const cuts = dimension === 2 ? 10 : cells.count <= FINELY_CUT_CELLS ? 3 : 2;
  const grains: Grains[] = Array.from({ length: layers }, () => []);
  const particles: number[] = [];

  cells.forEach((middle, volume) => {
    const sides = lattice.sidesAt(middle);
    const depth = -surface.distance(middle);
    const leeway = allowed(middle);
    const [ahead, behind] = [0.5, -0.5].map((half) =>
      sides.map((side, axis) => -surface.distance(middle.with(axis, middle[axis] + half * side)) - depth),
    );
    const slopes = sides.map((side, axis) => (ahead[axis] - behind[axis]) / side);
    const bend = ahead.reduce((sum, change, axis) => sum + Math.abs(change + behind[axis]), 0) / spacing;
    const across = slopes.findIndex((slope) => Math.abs(slope) > 1 - 1e-9);
    // Behind a flat face that the lattice fits, its own cells are the layers.
    if (bend < 1e-9 && across >= 0 && Math.abs(Math.abs((depth / sides[across]) % 1) - 0.5) < 0.12) {
      if (depth > 0 && depth < layers * spacing && leeway < 0) particles.push(...middle, volume);
      return;
    }
    const grain = [...middle];
    for (let n = 0; n < cuts ** dimension; n++) {
      for (let axis = 0, rest = n; axis < dimension; axis++, rest = Math.floor(rest / cuts))
        grain[axis] = middle[axis] + sides[axis] * (((rest % cuts) + 0.5) / cuts - 0.5);
      if (leeway > -margin && allowed(grain) >= 0) continue;
      const level =
        (bend < SLIGHT_BEND ? depth + dot(slopes, grain) - dot(slopes, middle) : -surface.distance(grain)) / spacing;
      for (let layer = Math.max(0, Math.round(level) - 1); layer <= Math.min(layers - 1, Math.round(level)); layer++) {
        // A grain that straddles two layers is shared between them.
        const off = Math.abs(level - layer - 0.5);
        const share = Math.min(1, 0.5 + (0.5 - off) * cuts);
        if (share > 0) grains[layer].push(...grain, (share * volume) / cuts ** dimension, off);
      }
    }
  });

  grains.forEach((ofLayer, layer) => {
    const wanted = -(layer + 0.5) * spacing;
    for (const { point, volume } of gather(ofLayer, dimension, spacing, periods)) {
      const moved = along(point, normalAt(surface, point, 0.1 * spacing), wanted - surface.distance(point));
      // In a part too thin for the whole layer, the centroid is the better place.
      const reaches = Math.abs(surface.distance(moved) - wanted) < 0.02 * spacing;
      const shift = moved.map((x, axis) => x - point[axis]);
      particles.push(...wrapped(reaches && dot(shift, shift) < (0.2 * spacing) ** 2 ? moved : point, periods), volume);
    }
  });
  const packed = Float64Array.from(particles);
  return {
    count: packed.length / (dimension + 1),
    forEach(visit) {
      const point = Array(dimension).fill(0);
      for (let at = 0; at < packed.length; at += dimension + 1) {
        for (let axis = 0; axis < dimension; axis++) point[axis] = packed[at + axis];
        visit(point, packed[at + dimension]);
      }
    },
  };
}
