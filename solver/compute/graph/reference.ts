import { type Column, HEADER_INTEGERS, MEANING, NEUTRAL, type NeighbourTable, type Node } from './node.ts';
import type { Recording } from './recording.ts';

/** Where neighbour tables live, and how many particles share a list. */
export interface TableLayout {
  readonly buffer: ArrayBufferLike;
  readonly lanes: number;
}

export function listedNeighbours({ buffer, lanes }: TableLayout, table: NeighbourTable, particle: number): number[] {
  const header = table.headers + 4 * HEADER_INTEGERS * Math.floor(particle / lanes);
  const [start, end, first] = new Uint32Array(buffer, header, HEADER_INTEGERS);
  let neighbour = first;
  return Array.from(new Uint16Array(buffer, start, (end - start) / 2), (step) => {
    neighbour += step;
    return neighbour;
  });
}

function evaluator(layout: TableLayout, i: number, j: number): (node: Node) => number {
  const known = new Map<Node, number>();
  const compute = (node: Node): number => {
    switch (node.kind) {
      case 'constant':
        return node.value;
      case 'variable':
        return node.variable.value;
      case 'load':
        return node.column.values[node.side === 'i' ? i : j];
      case 'gather':
        return node.column.values[evaluate(node.index)];
      case 'apply': {
        const [a, b, c] = node.operands.map(evaluate);
        return MEANING[node.operation](a, b, c);
      }
      case 'fold':
        return listedNeighbours(layout, node.table, i).reduce(
          (result, neighbour) => MEANING[node.fold](result, evaluator(layout, i, neighbour)(node.term), 0),
          NEUTRAL[node.fold],
        );
    }
  };
  const evaluate = (node: Node): number => {
    const value = known.get(node) ?? compute(node);
    known.set(node, value);
    return value;
  };
  return evaluate;
}

export interface ReferenceResult {
  readonly stores: Map<Column, Float64Array>;
  readonly reductions: number[];
}

/** What a pass should produce, computed plainly in double precision and without changing any field. */
export function evaluateReference(recording: Recording, layout: TableLayout): ReferenceResult {
  const { count } = recording.rows;
  const stores = new Map([...recording.stores.keys()].map((column) => [column, new Float64Array(count)]));
  const reductions = recording.reductions.map(({ fold }) => NEUTRAL[fold]);
  for (let i = 0; i < count; i++) {
    const evaluate = evaluator(layout, i, i);
    for (const [column, values] of stores) values[i] = evaluate(recording.stores.get(column) as Node);
    recording.reductions.forEach(({ fold, node }, k) => {
      reductions[k] = MEANING[fold](reductions[k], evaluate(node), 0);
    });
  }
  return { stores, reductions };
}
