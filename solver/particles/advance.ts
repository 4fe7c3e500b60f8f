import type { Subject } from '../compute/graph/recording.ts';
import type { Vector } from '../compute/graph/tensor.ts';
import type { VectorField } from './field.ts';
import type { ParticleSet } from './particle-set.ts';

/**
 * Gives the function by which a pass moves its particle. In single precision, what rounding drops from each move is
 * carried to the next (Kahan 1965), so positions accumulate as if in double.
 */
export function mover(set: ParticleSet, position: VectorField = set.position): (i: Subject, by: Vector) => void {
  if (set.engine.bytes === 8) return (i, by) => position.set(i, position.of(i).add(by));
  const remainder = set.vector(`${position.name}Remainder`);
  return (i, by) => {
    const move = by.add(remainder.of(i));
    const moved = position.of(i).add(move);
    position.set(i, moved);
    remainder.set(i, move.sub(moved.sub(position.of(i))));
  };
}
