import { IconAnchor, IconArrowBarToDown } from '@tabler/icons-react';
import { Matrix4, Quaternion } from 'three';
import { type Formula, valueAt } from '../../../solver/case/expression.ts';
import { optionOf, variantsOf } from '../../../solver/case/outline.ts';
import { type Load, loadSchema, type Support, supportSchema } from '../../../solver/case/schema/supports.ts';
import { vertexOf } from '../../../solver/geometry/mesh.ts';
import {
  along,
  cross,
  dot,
  grown,
  middleOf,
  minus,
  norm,
  type Point,
  plus,
  sizeOf,
  times,
  unit,
} from '../../../solver/geometry/point.ts';
import type { Section } from '../../../solver/geometry/section.ts';
import { type Drawing, type Drawn, drawnAt, hasRole } from '../scene/drawn.ts';
import { nearestOnSegment } from '../scene/picking.ts';
import { carried, turnKeys, vector3 } from '../scene/placement.ts';
import {
  type Addition,
  boxThrough,
  type Glyph,
  type ItemKind,
  type Keys,
  mainAxis,
  type Spot,
  type Tool,
} from './kind.ts';
import { bodyAt } from './probes.ts';
import { rimOf } from './rim.ts';
import { pointHandles } from './sections.ts';

const ARROW_PIXELS = 34;
const MOST_EDGE_POINTS = 1200;
/** In spacings: a region this deep reaches the surface but no particle, and this deep the first layer. */
const [SKIN, LAYER] = [0.25, 0.75];

const structuresOf = ({ items }: Drawing): Drawn[] => items.filter((drawn) => hasRole(drawn, 'solid', 'shell'));

/** The solid or shell under a spot, or else the nearest. */
function ownerAt(spot: Spot, drawing: Drawing): Drawn | undefined {
  const gap = ({ placed }: Drawn): number => (placed ? norm(minus(middleOf(placed.bounds), spot.point)) : Infinity);
  return bodyAt(spot, drawing, 'solid', 'shell') ?? structuresOf(drawing).sort((a, b) => gap(a) - gap(b))[0];
}

/** A thin box around a face, turned with it. */
function slab(face: Section, depth: number): Keys {
  const { center, normal, tangents, halfSizes } = face;
  if (Math.abs(normal[mainAxis(normal)]) > 1 - 1e-9) return { type: 'box', ...grown(boxThrough(rimOf(face)), depth) };
  const [u, v] =
    center.length === 2
      ? [
          [...tangents[0], 0],
          [-tangents[0][1], tangents[0][0], 0],
        ]
      : tangents;
  const turn = new Quaternion().setFromRotationMatrix(
    new Matrix4().makeBasis(vector3(u), vector3(v), vector3(cross(u, v))),
  );
  const half = [...halfSizes, 0].map((size) => size + depth);
  return { type: 'box', min: minus(center, half), max: plus(center, half), ...turnKeys(turn) };
}

/** The free end or edge of a sheet that a spot is close to. */
function sheetEdge({ hit, point }: Spot): Point[] | undefined {
  if (!hit?.drawn.placed || hit.drawn.placed.surface.openEdges.length > MOST_EDGE_POINTS) return undefined;
  const { surface, matrix, bounds } = hit.drawn.placed;
  const ends = [...surface.openEdges].map((vertex) => carried(matrix, vertexOf(surface, vertex)));
  const edges = ends.flatMap((end, k) => (surface.dimension === 2 ? [[end, end]] : k % 2 ? [[ends[k - 1], end]] : []));
  const gap = ([from, to]: Point[]): number => norm(minus(nearestOnSegment(point, from, to), point));
  const run = edges
    .filter((edge) => gap(edge) < 0.08 * Math.max(...sizeOf(bounds)))
    .sort((a, b) => gap(a) - gap(b))
    .slice(0, 1);
  const way = ([from, to]: Point[]): Point => unit(minus(to, from));
  const meet = (a: Point[], b: Point[]): boolean => a.some((end) => b.some((other) => norm(minus(end, other)) === 0));
  // It goes on round a rim, and stops at a corner.
  for (const edge of run)
    run.push(
      ...edges.filter((next) => Math.abs(dot(way(edge), way(next))) > 0.85 && meet(edge, next) && !run.includes(next)),
    );
  return run.length > 0 ? run.flat() : undefined;
}

/** First values that do something visible, pushing into the surface. */
function firstValues(key: string, type: string, normal: Point, up: Point): Keys {
  if (key === 'supports') return type === 'roller' || type === 'symmetry' ? { normal } : {};
  const values: Record<string, Keys> = {
    pressure: { pressure: 1000 },
    traction: { traction: times(normal, -1000) },
    body: { acceleration: times(up, -1) },
  };
  return values[type] ?? { force: times(up, -1) };
}

function toolsFor(key: 'supports' | 'loads', Icon: Tool['Icon']): Tool[] {
  const types = variantsOf(optionOf(key === 'supports' ? supportSchema : loadSchema));
  return [...types].map(([type, { label = type, help }]): Tool => {
    const add = (spot: Spot, drawing: Drawing, place: Keys): Addition | undefined => {
      const owner = ownerAt(spot, drawing);
      const value = { name: type, type, ...place, ...firstValues(key, type, spot.normal, drawing.up) };
      return owner && { list: [...owner.item.path, key], value };
    };
    const common = {
      id: `${key}.${type}`,
      label,
      help,
      Icon,
      menu: key === 'supports' ? 'Support' : 'Load',
      aimsAt: ['solid', 'shell'],
      lacks: (drawing: Drawing) => (structuresOf(drawing).length ? undefined : 'Draw a solid or a shell first.'),
    };
    if (type === 'point')
      return {
        ...common,
        steps: () => [{ prompt: 'Click where it acts' }],
        make: ([spot], drawing) => add(spot, drawing, { at: spot.point }),
      };
    const depth = type === 'force' || type === 'body' ? LAYER : SKIN;
    return {
      ...common,
      steps: (dimension) => [
        { prompt: `Click ${dimension === 2 ? 'an edge' : 'a face'} or the end of a shell, or drag a region` },
        { prompt: 'Click the opposite corner', on: 'plane' },
      ],
      make(spots, drawing) {
        const box = boxThrough(spots.map(({ point }) => point));
        const region = sizeOf(box).includes(0) ? grown(box, depth * drawing.spacing) : box;
        const middle = { ...spots[0], point: middleOf(box) };
        return norm(sizeOf(box)) > 0 ? add(middle, drawing, { region: { type: 'box', ...region } }) : undefined;
      },
      onFace(face, spot, drawing) {
        if (!spot.hit || !hasRole(spot.hit.drawn, 'solid', 'shell')) return undefined;
        const edge = type === 'pressure' ? undefined : sheetEdge(spot);
        const region = edge
          ? { type: 'box', ...grown(boxThrough(edge), LAYER * drawing.spacing) }
          : slab(face, depth * drawing.spacing);
        return add(spot, drawing, { region });
      },
    };
  });
}

/** A few points spread over the part of a region that its body is in. */
function spreadOver({ item, placed }: Drawn, drawing: Drawing): Point[] {
  const body = drawnAt(drawing, item.path.slice(0, 2))?.placed?.bounds;
  if (!body) return [];
  const region = placed?.bounds ?? body;
  const clamped = (point: Point): Point =>
    point.map((x, axis) => Math.min(Math.max(x, body.min[axis]), body.max[axis]));
  const box = { min: clamped(region.min), max: clamped(region.max) };
  const [size, middle] = [sizeOf(box), middleOf(box)];
  const longest = times(size, 0).with(mainAxis(size), 1);
  const count = Math.max(...size) > 0.15 * Math.max(...sizeOf(drawing.bounds)) ? 5 : 1;
  return Array.from({ length: count }, (_, k) => along(middle, longest, ((k + 0.5) / count - 0.5) * Math.max(...size)));
}

/** The direction of a vector that may start from zero. */
const directionOf = (parts: readonly Formula[], at: Point): Point =>
  [1, 1e-3, 0].map((time) => unit(parts.map((part) => valueAt(part, at, time)))).find((way) => norm(way) > 0) ??
  times(at, 0);

export const supports: ItemKind<Support> = {
  key: 'supports',
  owner: 'bodies',
  shapeKey: 'region',
  tools: toolsFor('supports', IconAnchor),
  look: () => ({ colour: '#0d9488', Icon: IconAnchor }),
  glyphs: (spec, drawing, drawn) =>
    spreadOver(drawn, drawing).flatMap((at): Glyph[] => [
      { kind: 'mark', at, shape: 'normal' in spec ? 'ring' : 'triangle' },
      ...(spec.type === 'grip'
        ? [{ kind: 'arrow', at, direction: directionOf(spec.displacement, at), length: ARROW_PIXELS } as const]
        : []),
    ]),
};

export const loads: ItemKind<Load> = {
  key: 'loads',
  owner: 'bodies',
  shapeKey: 'region',
  tools: toolsFor('loads', IconArrowBarToDown),
  look: () => ({ colour: '#e03131', Icon: IconArrowBarToDown }),
  handles: pointHandles,
  glyphs(spec, drawing, drawn) {
    // A pressure follows the normals of the surface, so its arrows come from the scene.
    if (spec.type === 'pressure') return [];
    const parts = spec.type === 'traction' ? spec.traction : spec.type === 'body' ? spec.acceleration : spec.force;
    const points = spec.type === 'point' ? [spec.at] : spreadOver(drawn, drawing);
    return points.map((at) => ({ kind: 'arrow', at, direction: directionOf(parts, at), length: -ARROW_PIXELS }));
  },
};
