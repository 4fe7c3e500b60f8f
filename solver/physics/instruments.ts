import { AXES, type Heading } from '../case/fields.ts';
import type { ProbeOf } from '../case/schema/probes.ts';
import type { NeighbourTable } from '../compute/graph/node.ts';
import { type Reduction, type Scalar, type Subject, sumOf } from '../compute/index.ts';
import { along, minus, norm, type Point, unit } from '../geometry/point.ts';
import type { ParticleSet } from '../particles/particle-set.ts';
import type { Instrument } from './system.ts';

/** One row for each point of a line: the values, then where the point is. */
export function lineInstrument(
  { from, to, samples }: Pick<ProbeOf<'line'>, 'from' | 'to' | 'samples'>,
  headings: readonly Heading[],
  sample: (points: readonly Point[]) => (number | undefined)[][],
): Instrument {
  const span = minus(to, from);
  const distances = Array.from({ length: samples }, (_, k) => (norm(span) * k) / (samples - 1));
  const points = distances.map((distance) => along(from, unit(span), distance));
  const places = ['distance', ...AXES.slice(0, from.length)].map((name) => ({ name, unit: 'm' }));
  return {
    headings: [...headings, ...places],
    read: () => sample(points).map((values, k) => [...values, distances[k], ...points[k]]),
  };
}

/** Declares a pass that gathers a list of numbers from a set, and gives the function that runs it. */
export function gather(
  set: ParticleSet,
  body: (i: Subject) => readonly Reduction[],
  onlyNear?: readonly NeighbourTable[],
): () => number[] {
  const pass = set.pass<string>('probes', (i) => Object.fromEntries(body(i).entries()), { onlyNear });
  return () => Object.values(pass.run());
}

/** Sums over the particles for which `share` is not zero. */
export const sumsWhere = (share: Scalar, values: readonly Scalar[]): Reduction[] =>
  values.map((value) => sumOf(share.eq(0).choose(0, value)));
