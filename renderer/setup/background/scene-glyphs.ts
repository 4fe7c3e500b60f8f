import { valueAt } from '../../../solver/case/expression.ts';
import type { KeyPath } from '../../../solver/case/problem.ts';
import type { StructureBody } from '../../../solver/case/schema/structures.ts';
import { areaVector, cellsOf, meshOf } from '../../../solver/geometry/mesh.ts';
import { type Opening, openingsOf } from '../../../solver/geometry/opening.ts';
import { along, minus, norm, type Point, plus, sizeOf, times, unit } from '../../../solver/geometry/point.ts';
import type { Scene } from '../../../solver/geometry/scene.ts';
import type { Glyph } from '../kinds/kind.ts';
import { rimOf } from '../kinds/rim.ts';

const [FLOW_PIXELS, NORMAL_PIXELS, PRESSURE_PIXELS] = [38, 18, 26];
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

/** Points spread over a body's surface, with their normals. */
function surfacePoints(
  scene: Scene,
  index: number,
  accepts: (point: Point) => boolean,
): { at: Point; normal: Point }[] {
  const figure = scene.shapes[index];
  const mesh = meshOf(figure);
  const step = Math.max(...sizeOf(figure.bounds)) / (2 * ARROWS_ACROSS[scene.spec.dimension] - 3);
  const found: { at: Point; normal: Point }[] = [];
  if (mesh.cells.length > 3e5) return found;
  const visit = (corners: readonly Point[], normal: Point): void => {
    const lengths = corners.map((corner, k) => norm(minus(corner, corners[(k + 1) % corners.length])));
    const k = lengths.indexOf(Math.max(...lengths));
    const next = (k + 1) % corners.length;
    if (lengths[k] > step / 2) {
      const middle = times(plus(corners[k], corners[next]), 0.5);
      for (const end of [k, next]) visit(corners.with(end, middle), normal);
      return;
    }
    const at = times(corners.reduce(plus), 1 / corners.length);
    if (accepts(at) && found.every((other) => norm(minus(other.at, at)) > step)) found.push({ at, normal });
  };
  for (const [cell, corners] of cellsOf(mesh).entries()) visit(corners, unit(areaVector(mesh, cell)));
  return found;
}

function structureGlyphs(body: StructureBody, index: number, scene: Scene): ItemGlyphs[] {
  const side = body.type === 'shell' && body.flipNormals ? -1 : 1;
  const path = ['bodies', index];
  const pressures = body.loads.flatMap((load, k) => {
    if (load.type !== 'pressure') return [];
    const region = load.region && scene.shape(load.region, path);
    const glyphs = surfacePoints(scene, index, (point) => !region || region.distance(point) <= 0).map(
      ({ at, normal }): Glyph => {
        const sign = Math.sign(valueAt(load.pressure, at, scene.spec.time.end)) || 1;
        return { kind: 'arrow', at, direction: times(normal, -side * sign), length: -sign * PRESSURE_PIXELS };
      },
    );
    return [{ path: [...path, 'loads', k], glyphs }];
  });
  if (body.type === 'solid') return pressures;
  const normals = surfacePoints(scene, index, () => true).map(
    ({ at, normal }): Glyph => ({ kind: 'arrow', at, direction: times(normal, side), length: NORMAL_PIXELS }),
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
