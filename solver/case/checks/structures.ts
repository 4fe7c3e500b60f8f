import { clip } from '../../geometry/clip.ts';
import { meshOf, vertexOf } from '../../geometry/mesh.ts';
import { middleOf, norm, type Point, sizeOf } from '../../geometry/point.ts';
import type { Scene } from '../../geometry/scene.ts';
import type { Figure } from '../../geometry/shape.ts';
import { valueAt } from '../expression.ts';
import type { FieldName } from '../fields.ts';
import { short } from '../format.ts';
import { motionOf } from '../motion.ts';
import { error, type KeyPath, type Problem } from '../problem.ts';
import { bodyIndex } from '../query.ts';
import type { Case } from '../schema/case.ts';
import type { StructureBody } from '../schema/structures.ts';
import { isStructure, solidMaterial, stabilisationOf, yields } from '../structure-settings.ts';
import { suggest } from '../suggest.ts';
import { conservationProblems } from './conservation.ts';

/** With fewer particles than this through it, a solid has no gradient across. */
const FEWEST_ACROSS = 1.5;
const COMMON_FIELDS: readonly FieldName[] = ['displacement', 'velocity', 'vonMises', 'pressure', 'density'];

/** How far a point is from a structure's material, or from a shell's middle surface. */
export function distanceFrom(scene: Scene, index: number, point: Point): number {
  const figure = scene.shapes[index];
  const distance = figure.distance(point);
  return scene.spec.bodies[index].type === 'shell'
    ? Math.abs(distance + (figure.thickness ?? 0) / 2)
    : Math.max(0, distance);
}

/** False only if a region is clearly away from a body; a near miss shows when the particles are placed. */
function mayTouch(scene: Scene, index: number, region: Figure, surfaceOnly: boolean): boolean {
  const figure = scene.shapes[index];
  const size = Math.max(scene.spacingOf(index), Math.max(...sizeOf(figure.bounds)) / 30);
  if (!surfaceOnly && figure.distance(vertexOf(meshOf(region), 0)) < 0) return true;
  return clip(meshOf(figure), (point) => region.distance(point) - size, size).length > 0;
}

function* directionProblems(item: object, path: KeyPath): Generator<Problem> {
  for (const [key, value] of Object.entries(item)) {
    const isDirection = ['normal', 'along', 'fibreDirection', 'sheetDirection'].includes(key);
    if (isDirection && value?.every((part: unknown) => part === 0))
      yield error([...path, key], 'This direction has no length.', 'Make at least one part other than 0.');
  }
}

function* conditionProblems(scene: Scene, body: StructureBody, index: number): Generator<Problem> {
  const spacing = scene.spacingOf(index);
  for (const key of ['supports', 'loads'] as const) {
    for (const [k, item] of body[key].entries()) {
      const path = ['bodies', index, key, k];
      yield* directionProblems(item, path);
      if (item.type === 'point') {
        if (distanceFrom(scene, index, item.at) > spacing / 2)
          yield {
            ...error([...path, 'at'], `This point is not on "${body.name}".`, 'Move it onto the body.'),
            at: item.at,
          };
        continue;
      }
      if (!item.region) continue;
      const region = scene.shape(item.region, [...path, 'region']);
      const surfaceOnly = item.type === 'pressure' || item.type === 'traction';
      if (!mayTouch(scene, index, region, surfaceOnly)) {
        const message = `This region misses ${surfaceOnly ? 'the surface of ' : ''}"${body.name}".`;
        yield { ...error([...path, 'region'], message, 'Move or enlarge it.'), at: middleOf(region.bounds) };
      }
      const jump = item.type === 'grip' ? item.displacement.map((part) => valueAt(part, middleOf(region.bounds))) : [];
      if (!(norm(jump) <= 1e-6 * spacing))
        yield error(
          [...path, 'displacement'],
          'The grip would jump at the start.',
          'Let it grow from zero, as in "0.01*min(t, 1)".',
        );
    }
  }
}

function* bodyProblems(scene: Scene, body: StructureBody, index: number): Generator<Problem> {
  const { spec } = scene;
  const material = solidMaterial(spec, body);
  const path = ['bodies', index];
  if (body.type === 'shell') {
    if (material.type !== 'elastic')
      yield error(
        [...path, 'material'],
        `A shell cannot be ${material.type}.`,
        'Choose an elastic material, or make it a solid.',
      );
    return;
  }
  const thinnest = Math.min(scene.shapes[index].thickness ?? Infinity, ...sizeOf(scene.shapes[index].bounds));
  if (thinnest < FEWEST_ACROSS * scene.spacingOf(index)) {
    const remedy = `Use a spacing of ${short(thinnest / 4, 2)} m or less, or make it a shell.`;
    yield error(path, `"${body.name}" is only one particle thick, so it cannot bend.`, remedy);
  }
  const stabilisation = stabilisationOf(spec, body);
  if (yields(material) && (stabilisation === 'essential' || stabilisation === 'hourglassForce')) {
    const option = ['methods', 'solid', 'stabilisation'];
    yield {
      ...error(
        option,
        `This stabilisation is elastic, and would stop "${body.name}" from flowing.`,
        'Use "unified", or leave it out.',
      ),
      fix: { label: 'Choose it by material', edits: [{ path: option, value: undefined }] },
    };
  }
}

function* materialProblems(spec: Case): Generator<Problem> {
  for (const [name, material] of Object.entries(spec.materials)) {
    const path = ['materials', name];
    yield* directionProblems(material, path);
    if (material.type === 'plastic' && material.saturation && material.saturation.stress < material.yieldStress)
      yield error(
        [...path, 'saturation', 'stress'],
        'This is below the yield stress.',
        'Give a higher value, or remove the saturation.',
      );
    if (material.type === 'muscle' && (material.sheets || material.coupling) && !material.sheetDirection)
      yield error(path, 'Sheets and coupling need a direction.', 'Give "sheetDirection".');
  }
}

function* probeProblems(scene: Scene): Generator<Problem> {
  const { spec } = scene;
  for (const [k, probe] of spec.probes.entries()) {
    const path = ['probes', k];
    const index = 'body' in probe && probe.body !== undefined ? bodyIndex(spec, probe.body) : -1;
    const body = spec.bodies[index];
    if (!body || motionOf(body)) continue;
    if (!isStructure(body)) {
      if (probe.type === 'reaction' || probe.type === 'distortion')
        yield error([...path, 'body'], `"${body.name}" is not a solid or a shell.`, 'Name one that is.');
    } else if (probe.type === 'reaction') {
      const names = body.supports.flatMap(({ name }) => name ?? []);
      if (body.supports.length === 0)
        yield error([...path, 'body'], `"${body.name}" has no supports.`, 'Add one, or remove the probe.');
      else if (probe.support !== undefined && !names.includes(probe.support))
        yield error(
          [...path, 'support'],
          `"${body.name}" has no support "${probe.support}".`,
          suggest(probe.support, names, 'Give the support that name.'),
        );
    } else if (probe.type === 'point' || probe.type === 'line') {
      const own: FieldName[] =
        body.type === 'shell' ? ['normal'] : yields(solidMaterial(spec, body)) ? ['plasticStrain'] : [];
      const fields = [...COMMON_FIELDS, ...own];
      if (!fields.includes(probe.field))
        yield error([...path, 'field'], `"${body.name}" has no ${probe.field}.`, `Use one of: ${fields.join(', ')}.`);
      if (probe.type === 'point' && distanceFrom(scene, index, probe.at) > scene.spacingOf(index))
        yield {
          ...error(
            [...path, 'at'],
            `This point is not on "${body.name}".`,
            'Give the place where the material starts.',
          ),
          at: probe.at,
        };
    }
  }
}

export function structureProblems(scene: Scene): Problem[] {
  const { spec } = scene;
  const structures = spec.bodies.flatMap((body, index) => (isStructure(body) ? [{ body, index }] : []));
  const problems = [...materialProblems(spec), ...probeProblems(scene), ...conservationProblems(scene)];
  for (const { body, index } of structures)
    problems.push(...bodyProblems(scene, body, index), ...conditionProblems(scene, body, index));
  if (spec.time.quasiStatic && structures.length === 0)
    problems.push(error(['time', 'quasiStatic'], 'Only solids and shells can be brought to rest.', 'Remove it.'));
  return problems;
}
