import type { Scene } from '../../geometry/scene.ts';
import { formatBytes, formatCount, short } from '../format.ts';
import { BASE_MEMORY_BYTES, type Plan } from '../plan.ts';
import { error, type Problem, warning } from '../problem.ts';

/** A run's particles live in one WebAssembly memory, which has 32-bit addresses; some room is kept for growth. */
const ADDRESSABLE_BYTES = 3.6e9;
const DAUNTING_STEPS = 1e8;

export function* sizeProblems({ spec }: Scene, plan: Plan, machineBytes: number): Generator<Problem> {
  const limit = Math.min(ADDRESSABLE_BYTES, 0.9 * machineBytes);
  if (!(plan.memoryBytes <= limit)) {
    const excess = plan.memoryBytes / Math.max(limit - BASE_MEMORY_BYTES, 1e7);
    const spacing = Number((1.1 * spec.spacing * excess ** (1 / spec.dimension)).toPrecision(2));
    const count = formatCount(plan.particles.moving + plan.particles.wall);
    const message = `About ${count} particles would need ${formatBytes(plan.memoryBytes)} of memory, and the limit for a run is ${formatBytes(limit)}.`;
    const fix = { label: `Use a spacing of ${short(spacing)} m`, edits: [{ path: ['spacing'], value: spacing }] };
    yield { ...error(['spacing'], message, `Use a spacing of ${short(spacing)} m or more, or smaller bodies.`), fix };
    return;
  }
  if (!spec.bodies.some(({ type }) => type !== 'wall'))
    yield error(['bodies'], 'Nothing in this case can move.', 'Add a fluid body.');
  for (const [index, body] of spec.bodies.entries()) {
    if (plan.counts[index] > 0) continue;
    const remedy = 'Make it larger, use a finer spacing, or move it clear of the bodies that cut it.';
    yield (body.type === 'wall' ? warning : error)(['bodies', index], `"${body.name}" gets no particles.`, remedy);
  }
  if (plan.steps > DAUNTING_STEPS) {
    yield warning(
      ['time', 'end'],
      `The run would take about ${formatCount(plan.steps)} steps.`,
      'Check the units, shorten it or use a coarser spacing.',
    );
  }
}
