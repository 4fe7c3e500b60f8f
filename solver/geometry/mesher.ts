import { readNamedFile } from '../case/files.ts';
import type { ShapeSpec } from '../case/schema/shapes.ts';
import { metresIn } from '../case/units.ts';
import { type Elements, lumpedVolumes, nodeCloud, oriented } from './elements.ts';
import { readGmsh } from './import/gmsh.ts';
import { extensionOf } from './import/model.ts';
import { boundsOfMesh, mapMesh } from './mesh.ts';
import { placed } from './placement.ts';
import { along, cross, middleOf, minus, norm, type Point, plus, times, unit } from './point.ts';
import { box, perpendicular } from './primitives.ts';
import type { Scene } from './scene.ts';
import type { Figure } from './shape.ts';

export interface Meshed extends Elements {
  /** The volume that each node stands for as a particle. */
  readonly volumes: Float64Array;
}

const permutations = (items: readonly number[]): number[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));

const divided = (from: number, to: number, pieces: number): number[] =>
  Array.from({ length: pieces + 1 }, (_, k) => from + ((to - from) * k) / pieces);

const piecesIn = (length: number, spacing: number): number => Math.max(1, Math.round(length / spacing));

/**
 * Splits the kept cells of a grid into simplices about one diagonal (Kuhn 1960). The diagonals point away from the
 * middle, so the mesh has the grid's mirror symmetries.
 */
function gridElements(lines: readonly (readonly number[])[], keeps: (middle: Point) => boolean = () => true): Meshed {
  const dimension = lines.length;
  const orders = permutations(lines.map((_, axis) => axis));
  const numbers = new Map<number, number>();
  const [positions, corners, volumes]: number[][] = [[], [], []];
  const nodeAt = (indices: readonly number[]): number => {
    const key = indices.reduce((sum, index, axis) => sum * lines[axis].length + index, 0);
    if (!numbers.has(key)) {
      numbers.set(key, volumes.push(0) - 1);
      positions.push(...indices.map((index, axis) => lines[axis][index]));
    }
    return numbers.get(key) as number;
  };
  const fill = (cell: readonly number[]): void => {
    if (cell.length < dimension) {
      for (let index = 0; index < lines[cell.length].length - 1; index++) fill([...cell, index]);
      return;
    }
    if (!keeps(cell.map((index, axis) => (lines[axis][index] + lines[axis][index + 1]) / 2))) return;
    const steps = cell.map((index, axis) => (2 * index + 2 < lines[axis].length ? -1 : 1));
    for (const order of orders) {
      const at = cell.map((index, axis) => index + Number(steps[axis] < 0));
      corners.push(nodeAt(at));
      for (const axis of order) {
        at[axis] += steps[axis];
        corners.push(nodeAt(at));
      }
    }
    const share = cell.reduce((size, index, axis) => (size * (lines[axis][index + 1] - lines[axis][index])) / 2, 1);
    for (let bits = 0; bits < 2 ** dimension; bits++)
      volumes[nodeAt(cell.map((index, axis) => index + ((bits >> axis) & 1)))] += share;
  };
  fill([]);
  return {
    dimension,
    positions: Float64Array.from(positions),
    corners: Uint32Array.from(corners),
    volumes: Float64Array.from(volumes),
  };
}

function blocks(figure: Figure, spacing: number): Meshed {
  const lines = figure.planes.map((planes, axis) => {
    const [min, max] = [figure.bounds.min[axis], figure.bounds.max[axis]];
    const ends = [min, ...planes.filter((plane) => plane > min && plane < max), max]
      .sort((a, b) => a - b)
      .filter((plane, k, all) => k === 0 || plane - all[k - 1] > 1e-6 * spacing);
    const between = (end: number, k: number): number[] => divided(ends[k], end, piecesIn(end - ends[k], spacing));
    return [min, ...ends.slice(1).flatMap((end, k) => between(end, k).slice(1))];
  });
  const grid = gridElements(lines, (middle) => figure.distance(middle) < 0);
  return { ...oriented(grid), volumes: grid.volumes };
}

/** Takes each square or cube about the origin to a circle or sphere, in equal angles. */
function rounded(point: Point): number[] {
  const radius = Math.max(...point.map(Math.abs));
  return times(unit(point.map((x) => Math.tan(((Math.PI / 4) * x) / (radius || 1)))), radius);
}

const moved = (elements: Elements, map: (point: Point) => Point): Elements => ({
  ...elements,
  positions: mapMesh(nodeCloud(elements), map).positions,
});

const isGmsh = (spec: ShapeSpec): boolean => spec.type === 'file' && extensionOf(spec.file) === 'msh';

/** The elements of a round shape or a Gmsh file, before it is placed. */
function ownElements(spec: ShapeSpec, { files }: Scene, spacing: number): Elements | undefined {
  const diameter = (radius: number): number[] => divided(-radius, radius, 2 * piecesIn(radius, spacing));
  if (spec.type === 'circle' || spec.type === 'sphere') {
    const grid = gridElements(spec.center.map(() => diameter(spec.radius)));
    return moved(grid, (point) => plus(spec.center, rounded(point)));
  }
  if (spec.type === 'cylinder') {
    const span = minus(spec.to, spec.from);
    const [axis, across] = [unit(span), diameter(spec.radius)];
    const side = unit(perpendicular(axis));
    return moved(gridElements([across, across, divided(0, 1, piecesIn(norm(span), spacing))]), ([x, y, z]) => {
      const [u, v] = rounded([x, y]);
      return along(along(along(spec.from, span, z), side, u), cross(axis, side), v);
    });
  }
  if (spec.type === 'box') return blocks(box(spec), spacing);
  if (spec.type !== 'file' || !isGmsh(spec)) return undefined;
  return moved(readNamedFile(files, spec.file, readGmsh), (point) => times(point, metresIn(spec.units ?? 'm')));
}

/** Where a body's elements come from, if it can have any: made here at its spacing, or read from a file. */
export function meshSource(scene: Scene, index: number): 'made' | 'read' | undefined {
  const { shape } = scene.spec.bodies[index];
  const { aligned, thickness } = scene.shapes[index];
  if (thickness !== undefined) return undefined;
  if (isGmsh(shape)) return 'read';
  const primitive = ['box', 'circle', 'sphere', 'cylinder'].includes(shape.type) && !shape.stretch;
  return primitive || aligned ? 'made' : undefined;
}

/** The elements of a body that has a `meshSource`. */
export function meshBody(scene: Scene, index: number): Meshed {
  const { shape } = scene.spec.bodies[index];
  const [figure, spacing] = [scene.shapes[index], scene.spacingOf(index)];
  if (figure.aligned && !isGmsh(shape)) return blocks(figure, spacing);
  const own = ownElements(shape, scene, spacing / (shape.scale ?? 1)) as Elements;
  const bounds = boundsOfMesh(nodeCloud(own));
  const { stretch, pivot = middleOf(bounds) } = shape;
  const cloud = nodeCloud(moved(own, (point) => point.map((x, k) => pivot[k] + (x - pivot[k]) * (stretch?.[k] ?? 1))));
  // The nodes stand in for the surface of a figure, so that they are placed just as the shape is.
  const standIn: Figure = { ...box(bounds), mesh: () => ({ ...cloud, cells: own.corners }) };
  const { positions } = placed(standIn, { ...shape, stretch: undefined, pivot }, spacing).mesh(spacing);
  const elements = oriented({ dimension: own.dimension, corners: own.corners, positions });
  return { ...elements, volumes: lumpedVolumes(elements) };
}
