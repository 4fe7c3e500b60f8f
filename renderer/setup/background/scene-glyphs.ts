import { valueAt } from '../../../solver/case/expression.ts';
import type { KeyPath } from '../../../solver/case/problem.ts';
import type { StructureBody } from '../../../solver/case/schema/structures.ts';
import { areaVector, cellCount, cellsOf, meshOf } from '../../../solver/geometry/mesh.ts';
import { type Opening, openingsOf } from '../../../solver/geometry/opening.ts';
import { along, minus, norm, type Point, plus, sizeOf, times, unit } from '../../../solver/geometry/point.ts';
import type { Scene } from '../../../solver/geometry/scene.ts';
import { sampleShell, shellCount } from '../../../solver/geometry/shell-sample.ts';
import type { Glyph } from '../kinds/kind.ts';
import { rimOf } from '../kinds/rim.ts';

const [FLOW_PIXELS, NORMAL_PIXELS, PRESSURE_PIXELS] = [38, 18, 26];
const MOST_SITES = 100_000;
const ARROWS_ACROSS = { 2: 9, 3: 5 };

export interface ItemGlyphs {
  readonly path: KeyPath;
  readonly glyphs: readonly Glyph[];
}

/** The buffer behind an opening, and arrows whose lengths show its profile at the end time. */
function openingGlyphs(opening: Opening, { spec }: Scene): Glyph[] {
  const { section, depth } = opening;
  const rim = rimOf(section);
  const back = rim.map((point) => along(point, section.normal, -depth));
  const buffer: Glyph[] =
    spec.dimension === 2
      ? [{ kind: 'line', points: [...rim, ...back.toReversed(), rim[0]], style: 'area' }]
      : [
          { kind: 'line', points: back, style: 'dashed' },
          ...[0, 1, 2, 3].map((k): Glyph => {
            const at = (k * (rim.length - 1)) / 4;
            return { kind: 'line', points: [rim[at], back[at]], style: 'dashed' };
          }),
        ];
  const step = (2 * Math.max(...section.halfSizes)) / ARROWS_ACROSS[spec.dimension];
  const points = opening
    .openNodes(step)
    .map(({ point }) => point)
    .filter((point) => opening.isSubmerged(point));
  const nodes = opening.surveyNodes();
  const way = opening.spec.type === 'outlet' ? -0.6 : 0.6;
  const speeds = points.map((point) => (opening.setsSpeed ? opening.speedAt(point, spec.time.end, nodes) : way));
  const fastest = opening.setsSpeed ? Math.max(...speeds.map(Math.abs)) : 1;
  const arrows = points.map((at, k): Glyph => {
    const direction = times(section.normal, Math.sign(speeds[k]));
    return { kind: 'arrow', at, direction, length: (FLOW_PIXELS * speeds[k]) / fastest || 0 };
  });
  return [...(depth > 0 ? buffer : []), ...arrows];
}

interface Site {
  readonly at: Point;
  readonly normal: Point;
}

/** Places on a body's surface, at most `step` apart. */
function sitesOf(scene: Scene, index: number, step: number): Site[] {
  if (scene.spec.bodies[index].type === 'shell') {
    if (shellCount(scene, index) > MOST_SITES) return [];
    const { points, normals } = sampleShell(scene, index);
    return points.map((at, k) => ({ at, normal: normals[k] }));
  }
  const divided = (corners: readonly Point[], normal: Point): Site[] => {
    const lengths = corners.map((corner, k) => norm(minus(corner, corners[(k + 1) % corners.length])));
    const k = lengths.indexOf(Math.max(...lengths));
    const next = (k + 1) % corners.length;
    if (lengths[k] <= step) return [{ at: times(corners.reduce(plus), 1 / corners.length), normal }];
    const middle = times(plus(corners[k], corners[next]), 0.5);
    return [k, next].flatMap((end) => divided(corners.with(end, middle), normal));
  };
  const mesh = meshOf(scene.shapes[index]);
  if (cellCount(mesh) > MOST_SITES) return [];
  return cellsOf(mesh).flatMap((corners, cell) => divided(corners, unit(areaVector(mesh, cell))));
}

function thinned(sites: readonly Site[], gap: number): Site[] {
  const kept: Site[] = [];
  for (const site of sites) if (kept.every(({ at }) => norm(minus(at, site.at)) > gap)) kept.push(site);
  return kept;
}

/** A shell's normals, and the arrows of pressure loads. */
function structureGlyphs(body: StructureBody, index: number, scene: Scene): ItemGlyphs[] {
  if (body.type === 'solid' && !body.loads.some(({ type }) => type === 'pressure')) return [];
  const path = ['bodies', index];
  const gap = Math.max(...sizeOf(scene.shapes[index].bounds)) / (2 * ARROWS_ACROSS[scene.spec.dimension] - 4);
  const sites = sitesOf(scene, index, gap / 3);
  const pressures = body.loads.flatMap((load, k) => {
    if (load.type !== 'pressure') return [];
    const region = load.region && scene.shape(load.region, path);
    const loaded = sites.filter(({ at }) => !region || region.distance(at) <= 0);
    const glyphs = thinned(loaded, gap).map(({ at, normal }): Glyph => {
      const sign = Math.sign(valueAt(load.pressure, at, scene.spec.time.end)) || 1;
      return { kind: 'arrow', at, direction: times(normal, -sign), length: -sign * PRESSURE_PIXELS };
    });
    return [{ path: [...path, 'loads', k], glyphs }];
  });
  if (body.type === 'solid') return pressures;
  const normals = thinned(sites, gap).map(
    ({ at, normal }): Glyph => ({ kind: 'arrow', at, direction: normal, length: NORMAL_PIXELS }),
  );
  return [{ path, glyphs: normals }, ...pressures];
}

/** The glyphs that take the whole scene to work out. */
export const sceneGlyphs = (scene: Scene): ItemGlyphs[] => [
  ...openingsOf(scene).map((opening, k) => ({ path: ['openings', k], glyphs: openingGlyphs(opening, scene) })),
  ...scene.spec.bodies.flatMap((body, index) =>
    body.type === 'solid' || body.type === 'shell' ? structureGlyphs(body, index, scene) : [],
  ),
];
