import { type Scalar, sumOf, vector } from '../../compute/index.ts';
import type { Property } from '../../particles/field.ts';
import { gather } from '../instruments.ts';
import type { StructureParticles } from './particles.ts';

/** Measures the RMS of a field less its kernel mean, over the RMS of the field: about 1 for a checkerboard. */
export function roughnessOf(
  { set, neighbours, kernel, measure }: StructureParticles,
  field: Property<Scalar>,
): () => number {
  const sums = gather(set, (i) => {
    const [weighted, whole] = neighbours.sum(i, (pair) =>
      vector([field.of(pair.j), 1]).mul(kernel.value(pair).mul(measure.of(pair.j))),
    ).parts;
    return [field.of(i).sub(weighted.div(whole)), field.of(i)].map((part) => sumOf(part.square().mul(measure.of(i))));
  });
  return () => {
    const [rough, all] = sums();
    return all > 0 ? Math.sqrt(rough / all) : 0;
  };
}
