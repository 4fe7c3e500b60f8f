import { type Column, type Fold, foldOver, type NeighbourTable, type Node, type Side } from './node.ts';
import { Scalar, type Tensor } from './scalar.ts';

/** The particles a pass runs over. */
export interface Rows {
  readonly count: number;
}

/** A particle whose values can be read while recording: the pass's own (i) or a neighbour (j). */
export class Particle {
  constructor(
    readonly rows: Rows,
    readonly side: Side,
  ) {}

  load(column: Column): Scalar {
    return new Scalar({ kind: 'load', column, side: this.side });
  }
}

/** The row of any set that an index names, such as a corner of an element. The index must be whole and in range. */
export class Indexed extends Particle {
  constructor(
    rows: Rows,
    private readonly index: Scalar,
  ) {
    super(rows, 'j');
  }

  override load(column: Column): Scalar {
    return new Scalar({ kind: 'gather', column, index: this.index.node });
  }
}

/** The particle a pass works on. Reads see the values from before the pass; stores take effect after it. */
export class Subject extends Particle {
  readonly stores = new Map<Column, Node>();

  constructor(rows: Rows) {
    super(rows, 'i');
  }

  store(column: Column, value: Scalar): void {
    this.stores.set(column, value.node);
  }
}

/** Folds each part of a pair term over the neighbours. Folds over one table share a loop wherever they can. */
export const overNeighbours = <T extends Tensor<T>>(fold: Fold, table: NeighbourTable, term: T): T =>
  term.withParts(term.parts.map((part) => new Scalar(foldOver(fold, table, part.node))));

/** A number that a pass gathers from all its particles. */
export interface Reduction {
  readonly fold: Fold;
  readonly node: Node;
}

export const sumOf = (value: Scalar): Reduction => ({ fold: 'add', node: value.node });
export const maxOf = (value: Scalar): Reduction => ({ fold: 'max', node: value.node });
export const minOf = (value: Scalar): Reduction => ({ fold: 'min', node: value.node });

export interface Recording {
  readonly rows: Rows;
  readonly stores: ReadonlyMap<Column, Node>;
  readonly reductions: readonly Reduction[];
  /** Clusters with no neighbour in any of these tables are passed over. */
  readonly onlyNear?: readonly NeighbourTable[];
}
