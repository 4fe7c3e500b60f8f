import { type Opening, openingsOf } from '../../geometry/opening.ts';
import type { Scene } from '../../geometry/scene.ts';
import { Section } from '../../geometry/section.ts';
import { short } from '../format.ts';
import { peakInflow } from '../opening-scales.ts';
import type { Plan } from '../plan.ts';
import { Complaint, error, type Problem, warning } from '../problem.ts';
import type { OpeningSpec } from '../schema/openings.ts';
import { suggest } from '../suggest.ts';

/** Particles across an opening: fewer than the first cannot carry a flow, and fewer than the second resolve it poorly. */
const [FEWEST_ACROSS, FEW_ACROSS] = [3, 6];

function* settingProblems(spec: OpeningSpec, path: Problem['path']): Generator<Problem> {
  if (spec.type === 'inlet') {
    const given = (['speed', 'flowRate', 'pressure'] as const).filter((key) => spec[key] !== undefined);
    if (given.length === 0)
      yield error(path, `"${spec.name}" does not say how fluid enters.`, 'Give "speed", "flowRate" or "pressure".');
    if (given.length > 1)
      yield error([...path, given[1]], `"${spec.name}" has both "${given[0]}" and "${given[1]}".`, 'Keep one of them.');
  }
  if (
    spec.type === 'outlet' &&
    [spec.pressure !== undefined, spec.level !== undefined, spec.free].filter(Boolean).length > 1
  ) {
    yield error(path, `"${spec.name}" has more than one of "pressure", "level" and "free".`, 'Keep one of them.');
  }
}

function* placeProblems(scene: Scene, plan: Plan, opening: Opening, path: Problem['path']): Generator<Problem> {
  const { section, spec } = opening;
  const at = section.center;
  const across = section.width / scene.spec.spacing;
  if (across < FEW_ACROSS) {
    const spacing = Number((section.width / 10).toPrecision(2));
    const fix = { label: `Use a spacing of ${short(spacing)} m`, edits: [{ path: ['spacing'], value: spacing }] };
    const message = `"${spec.name}" is ${short(across, 2)} particles wide, too narrow to resolve the flow.`;
    yield {
      ...(across < FEWEST_ACROSS ? error : warning)(
        path,
        message,
        `Widen it, or use a spacing of ${short(spacing)} m.`,
      ),
      at,
      fix,
    };
  }
  const nodes = opening.surveyNodes();
  if (nodes.length === 0) {
    const cause = opening.level === undefined ? 'is covered by a wall' : 'is covered by a wall or lies above its level';
    yield { ...error(path, `"${spec.name}" ${cause}.`, 'Move it onto the wetted surface.'), at };
  } else if (!nodes.some(({ point }) => opening.isWet(point))) {
    // Beside a free surface this may be meant: a jet, or an overflow that the water has yet to reach.
    const meant = plan.fluid?.cavitates;
    const remedy = meant
      ? 'That suits a jet or an overflow; otherwise move it onto the fluid’s edge.'
      : 'Move it onto the fluid’s edge.';
    yield { ...(meant ? warning : error)(path, `"${spec.name}" touches no fluid.`, remedy), at };
  }
}

function* closedVesselProblems(scene: Scene, plan: Plan): Generator<Problem> {
  const openings = openingsOf(scene);
  if (plan.fluid?.freeSurface || !openings.every(({ setsSpeed }) => setsSpeed)) return;
  const { end } = scene.spec.time;
  const netInflow = (time: number): number =>
    openings.reduce((net, opening) => {
      const nodes = opening.surveyNodes();
      return nodes.reduce((sum, { point, area }) => sum + area * opening.speedAt(point, time, nodes), net);
    }, 0);
  const largest = Math.max(...openings.map((opening) => peakInflow(scene, opening).rate));
  if ([0.13, 0.37, 0.71, 1].some((share) => Math.abs(netInflow(share * end)) > 0.01 * largest)) {
    const message = `"${openings[0].spec.name}" feeds a closed vessel that is already full, so the pressure would rise without end.`;
    yield {
      ...error(['openings', 0], message, 'Add an outlet, or leave room above the fluid.'),
      at: openings[0].section.center,
    };
  }
}

function* flowRateProblems({ spec }: Scene): Generator<Problem> {
  const names = spec.openings.map(({ name }) => name);
  for (const [index, probe] of spec.probes.entries()) {
    if (probe.type !== 'flowRate') continue;
    try {
      if (probe.opening === undefined) Section.of(probe, spec.dimension);
      else if (!names.includes(probe.opening))
        throw new Complaint(`There is no opening "${probe.opening}".`, suggest(probe.opening, names));
    } catch (thrown) {
      if (!(thrown instanceof Complaint)) throw thrown;
      yield error(['probes', index], thrown.reason, thrown.remedy);
    }
  }
}

export function* openingProblems(scene: Scene, plan: Plan): Generator<Problem> {
  yield* flowRateProblems(scene);
  const openings = openingsOf(scene);
  for (const [index, opening] of openings.entries()) {
    yield* settingProblems(opening.spec, ['openings', index]);
    yield* placeProblems(scene, plan, opening, ['openings', index]);
  }
  if (openings.length > 0) yield* closedVesselProblems(scene, plan);
}
