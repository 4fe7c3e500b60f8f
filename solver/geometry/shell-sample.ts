import { AXES } from '../case/fields.ts';
import type { ShapeSpec } from '../case/schema/shapes.ts';
import type { ShellBody } from '../case/schema/structures.ts';
import { buildShape } from './build.ts';
import { clip } from './clip.ts';
import type { Sample } from './lattice.ts';
import { areaVector, cellCount, type Mesh, meshFrom, meshOf, vertexOf } from './mesh.ts';
import { placed } from './placement.ts';
import { along, cross, minus, norm, type Point, plus, sizeOf, times, unit } from './point.ts';
import { arcPoints, perpendicular } from './primitives.ts';
import { type Site, scatter } from './scatter.ts';
import type { Scene } from './scene.ts';
import type { Figure } from './shape.ts';
import { type Station, stationsAlong } from './stations.ts';

/** The particles of a shell lie on its middle surface, with a row along each edge. `forEach` gives their areas. */
export interface ShellSample extends Sample {
  readonly points: readonly Point[];
  readonly normals: readonly Point[];
  readonly areas: readonly number[];
}

const across = ([x, y]: Point): Point => [y, -x];

const profileStations = (outline: Mesh, spacing: number): Station[] => stationsAlong(outline, outline.cells, spacing);

const segment = (from: Point, to: Point): Mesh => meshFrom(2, [[from, to]]);

/** A profile swept along an axis. */
function swept(profile: Mesh, axis: number, start: number, end: number, spacing: number): Site[] {
  const rows = profileStations(segment([start, 0], [end, 0]), spacing);
  return profileStations(profile, spacing).flatMap(({ point, tangent, length }) =>
    rows.map((row) => ({
      point: point.toSpliced(axis, 0, row.point[0]),
      normal: across(tangent).toSpliced(axis, 0, 0),
      area: length * row.length,
    })),
  );
}

/** Rings about the last of three directions, for a profile given as [radius, height]. */
function turned(profile: Mesh, origin: Point, [u, v, axis]: readonly Point[], spacing: number): Site[] {
  const outside = meshFrom(
    2,
    clip(profile, ([radius]) => 1e-9 * spacing - radius, Infinity),
  );
  return profileStations(outside, spacing).flatMap(({ point, tangent, length, middle }) => {
    const isPole = point[0] < 1e-6 * spacing;
    const around = (2 * Math.PI * point[0]) / spacing;
    // Larger rings have a particle on each axis, where loads and supports tend to be.
    const count = isPole ? 1 : around > 16 ? 4 * Math.round(around / 4) : Math.max(3, Math.round(around));
    const normal = isPole ? [0, Math.sign(across(tangent)[1]) || 1] : across(tangent);
    return arcPoints([0, 0], 1, 0, 2 * Math.PI, count)
      .slice(0, -1)
      .map(([cos, sin]) => {
        const lift = ([radius, height]: Point): Point =>
          along(times(along(times(u, cos), v, sin), radius), axis, height);
        return {
          point: plus(origin, lift(point)),
          normal: lift(normal),
          area: (2 * Math.PI * middle[0] * length) / count,
        };
      });
  });
}

const axesAround = (axis: number): Point[] =>
  [...[0, 1, 2].filter((other) => other !== axis), axis].map((k) => [0, 0, 0].with(k, 1));

/** Rows and rings, which are more accurate than scattered particles, for the unplaced shapes that have them. */
function regularSites(shape: ShapeSpec, spacing: number, outline: (profile: ShapeSpec) => Mesh): Site[] | undefined {
  switch (shape.type) {
    case 'plate': {
      const flat = sizeOf(shape).indexOf(0);
      const sweep = (flat + 1) % 3;
      const profile = segment(shape.min.toSpliced(sweep, 1), shape.max.toSpliced(sweep, 1));
      const normal = [0, 0, 0].with(flat, 1);
      return swept(profile, sweep, shape.min[sweep], shape.max[sweep], spacing).map((site) => ({ ...site, normal }));
    }
    case 'extrusion':
      return swept(outline(shape.profile), AXES.indexOf(shape.along ?? 'z'), shape.start, shape.end, spacing);
    case 'revolution':
      return turned(outline(shape.profile), [0, 0, 0], axesAround(AXES.indexOf(shape.around ?? 'z')), spacing);
    case 'sphere':
      return turned(
        outline({ type: 'circle', center: [0, 0], radius: shape.radius }),
        shape.center,
        axesAround(2),
        spacing,
      );
    case 'cylinder': {
      const span = minus(shape.to, shape.from);
      const u = perpendicular(unit(span));
      const profile = segment([shape.radius, 0], [shape.radius, norm(span)]);
      return turned(profile, shape.from, [u, cross(unit(span), u), unit(span)], spacing);
    }
    default:
      return undefined;
  }
}

/** Carries sites along with the placement of their shape, as the vertices of a mesh. */
function placeSites(sites: readonly Site[], own: Figure, shape: ShapeSpec, spacing: number): Site[] {
  const positions = Float64Array.from(sites.flatMap(({ point, normal }) => [...point, ...plus(point, normal)]));
  const carrier = { dimension: 3, positions, cells: Uint32Array.of(0, 0, 0) };
  const moved = placed({ ...own, mesh: () => carrier }, shape, spacing).mesh(spacing);
  return sites.map(({ area }, k) => {
    const point = vertexOf(moved, 2 * k);
    return { point, normal: unit(minus(vertexOf(moved, 2 * k + 1), point)), area: area * (shape.scale ?? 1) ** 2 };
  });
}

function sitesOf(scene: Scene, index: number): Site[] {
  const { spec, shapes, files } = scene;
  const [{ dimension }, spacing] = [spec, scene.spacingOf(index)];
  if (dimension === 2)
    return profileStations(shapes[index].mesh(spacing / 8), spacing).map(({ point, tangent, length }) => ({
      point,
      normal: across(tangent),
      area: length,
    }));
  const { shape } = spec.bodies[index];
  const own = spacing / (shape.scale ?? 1);
  const outline = (profile: ShapeSpec): Mesh =>
    buildShape(profile, { dimension: 2, spacing: own, files }).mesh(own / 8);
  const regular = shape.stretch ? undefined : regularSites(shape, own, outline);
  if (!regular) return scatter(meshOf(shapes[index], spacing / 2), spacing);
  const unplaced = { ...shape, move: undefined, rotate: undefined, scale: undefined };
  return placeSites(regular, buildShape(unplaced, { dimension, spacing: own, files }), shape, own);
}

/** A cylinder or an extrusion is an open tube. Check the size of the case first: this allocates every particle. */
export function sampleShell(scene: Scene, index: number): ShellSample {
  const sites = sitesOf(scene, index);
  const side = (scene.spec.bodies[index] as ShellBody).flipNormals ? -1 : 1;
  return {
    count: sites.length,
    points: sites.map(({ point }) => point),
    normals: sites.map(({ normal }) => times(normal, side)),
    areas: sites.map(({ area }) => area),
    forEach(visit) {
      for (const { point, area } of sites) visit(point, area);
    },
  };
}

/** About how many particles a shell gets, found quickly at any spacing. */
export function shellCount(scene: Scene, index: number): number {
  const { spec, shapes } = scene;
  const { shape } = spec.bodies[index];
  const mesh = meshOf(shapes[index]);
  let area = 0;
  for (let cell = 0; cell < cellCount(mesh); cell++) area += norm(areaVector(mesh, cell));
  const ends = shape.type === 'cylinder' && !shape.stretch ? 2 * Math.PI * (shape.radius * (shape.scale ?? 1)) ** 2 : 0;
  return Math.ceil((area - ends) / scene.spacingOf(index) ** (spec.dimension - 1));
}
