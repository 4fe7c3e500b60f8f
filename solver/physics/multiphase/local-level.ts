import type { Scalar } from '../../compute/index.ts';
import type { ScalarField } from '../../particles/field.ts';
import type { Pair } from '../../particles/neighbour-list.ts';
import type { FluidExtension } from '../fluid/extension.ts';
import type { FluidParticles } from '../fluid/particles.ts';

/** Keeps the mean pressure of each particle's own phase around it. */
export const localLevel = (
  { neighbours, kernel, phases, pressure }: FluidParticles,
  level: ScalarField,
): FluidExtension => ({
  recordSurvey(i) {
    const weight = (pair: Pair): Scalar => phases.same(i, pair.j).choose(kernel.value(pair), 0);
    level.set(i, neighbours.sum(i, (pair) => pressure.of(pair.j).mul(weight(pair))).div(neighbours.sum(i, weight)));
  },
});
