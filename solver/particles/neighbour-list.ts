import { type Fold, HEADER_INTEGERS, type NeighbourTable } from '../compute/graph/node.ts';
import { overNeighbours, Particle } from '../compute/graph/recording.ts';
import type { Scalar, Tensor } from '../compute/graph/scalar.ts';
import type { Vector } from '../compute/graph/tensor.ts';
import { Workspace } from '../compute/memory.ts';
import type { BoxTree } from './box-tree.ts';
import type { VectorField } from './field.ts';
import { ListBuilder, type ListStorage, SCRATCH_HEADER_BYTES } from './list-builder.ts';
import { nearestImage, type Periodicity, periodLengths } from './periodic.ts';

/** A set together with the positions by which its neighbours are found. */
export interface Located {
  /** Where the particles are now. */
  readonly position: VectorField;
  /** Bounds the particles as they were when the lists were built. */
  readonly tree: BoxTree;
}

/** A particle and one of its listed neighbours. */
export interface Pair {
  readonly j: Particle;
  /** rᵢ − rⱼ, to the nearest periodic image. */
  readonly r: Vector;
  readonly distanceSquared: Scalar;
  readonly distance: Scalar;
}

/**
 * The particles of `source` near each particle of `target`. The list also holds particles beyond the radius, and the
 * particle itself, so every term must be zero out of range and finite at r = 0.
 */
export class NeighbourList implements NeighbourTable, ListStorage {
  readonly pool: Workspace;
  reach = 0;
  bufferBytes = 16384;
  private readonly headerSpace: Workspace;
  private readonly scratchSpace: Workspace;
  private readonly statusSpace: Workspace;
  private readonly launch: (clusters: number, clustersPerChunk: number) => void;

  constructor(
    readonly target: Located,
    readonly source: Located,
    readonly radius: number,
    private readonly periodicity: Periodicity,
  ) {
    const { engine } = target.tree.set;
    [this.pool, this.headerSpace, this.scratchSpace, this.statusSpace] = [0, 1, 2, 3].map(
      () => new Workspace(engine.arena),
    );
    this.launch = engine.routine('neighbour lists', (writer, args) =>
      new ListBuilder(writer, args, target.tree, source.tree, this, periodLengths(periodicity)).write(),
    );
  }

  get headers(): number {
    return this.headerSpace.address;
  }

  get status(): number {
    return this.statusSpace.address;
  }

  get scratch(): number {
    return this.scratchSpace.address;
  }

  sum<T extends Tensor<T>>(i: Particle, term: (pair: Pair) => T): T {
    return this.fold('add', i, term);
  }

  fold<T extends Tensor<T>>(fold: Fold, i: Particle, term: (pair: Pair) => T): T {
    const j = new Particle(this.source.tree.set, 'j');
    const r = nearestImage(this.target.position.of(i).sub(this.source.position.of(j)), this.periodicity);
    const distanceSquared = r.normSquared();
    return overNeighbours(fold, this, term({ j, r, distanceSquared, distance: distanceSquared.sqrt() }));
  }

  /** Lists everything within the radius plus `skin`. Both trees must be up to date. */
  build(skin: number): void {
    const { engine, count } = this.target.tree.set;
    const clusters = Math.ceil(count / engine.lanes);
    this.reach = this.radius + skin;
    this.headerSpace.reserve(4 * HEADER_INTEGERS * clusters);
    for (;;) {
      const status = this.statusSpace.integers(2).fill(0);
      const stride = (SCRATCH_HEADER_BYTES + 2 * this.bufferBytes) / 4;
      const scratch = this.scratchSpace.integers(engine.threads * stride);
      for (let thread = 0; thread < engine.threads; thread++) scratch.fill(0, thread * stride, thread * stride + 2);
      this.launch(clusters, 256 / engine.lanes);
      const [poolBytes, overflowed] = status;
      if (overflowed) this.bufferBytes *= 4;
      else if (poolBytes <= this.pool.bytes) return;
      // Room that is never touched costs no memory, while a pool that is outgrown stays resident.
      else this.pool.reserve(Math.min(2 * poolBytes, poolBytes + 2 ** 28));
    }
  }
}
