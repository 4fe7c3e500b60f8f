import type { Engine } from '../compute/engine.ts';
import { Workspace } from '../compute/memory.ts';
import type { VectorField } from './field.ts';
import type { ParticleSet } from './particle-set.ts';
import { reorderColumns, splitBlocks } from './spatial-tasks.ts';

const PARTICLES_PER_CHUNK = 2048;

/** Sorts particles along a k-d tree split at powers of two, so every aligned run of 2ᵏ particles is compact. */
export class Sorter {
  private readonly order: Workspace;
  private readonly spare: Workspace;
  private readonly columns: Workspace;

  constructor(private readonly engine: Engine) {
    this.order = new Workspace(engine.arena);
    this.spare = new Workspace(engine.arena);
    this.columns = new Workspace(engine.arena);
  }

  sort(set: ParticleSet, position: VectorField): void {
    const { engine } = this;
    const { count, state } = set;
    const common = [count, engine.bytes, set.dimension];
    const spare = this.spare.reserve(engine.threads * count * engine.bytes);
    const order = this.order.integers(count);
    for (let k = 0; k < count; k++) order[k] = k;

    const axes = position.arrays.map(({ byteOffset }) => byteOffset);
    for (let length = 2 ** Math.ceil(Math.log2(count)); length > engine.lanes; length /= 2) {
      const args = [...common, length, this.order.address, spare, ...axes];
      engine.runTask('sorting', splitBlocks, args, Math.ceil(count / length), Math.ceil(PARTICLES_PER_CHUNK / length));
    }
    this.columns.integers(state.length).set(state.map(({ values }) => values.byteOffset));
    const args = [...common, this.order.address, this.columns.address, spare];
    engine.runTask('sorting', reorderColumns, args, state.length, 1);
  }
}
