import type { Node } from '../graph/node.ts';
import { isTranscendental, seriesFor } from '../graph/series.ts';
import type { Precision } from '../memory.ts';

/** One distinct subexpression of a pass. */
export interface Value {
  readonly id: number;
  readonly node: Node;
  readonly operands: readonly Value[];
  /** Whether it changes from neighbour to neighbour, and so belongs inside a loop. */
  readonly perPair: boolean;
  /** How many neighbour loops must have ended before it is known. */
  readonly depth: number;
  uses: number;
}

function childrenOf(node: Node): readonly Node[] {
  if (node.kind === 'apply') return node.operands;
  return node.kind === 'fold' ? [node.term] : node.kind === 'gather' ? [node.index] : [];
}

/** Gives equal subexpressions one value, so that terms written apart share their work. */
export class ValueTable {
  readonly values: Value[] = [];
  private readonly byNode = new Map<Node, Value>();
  private readonly byKey = new Map<string, Value>();
  private readonly identities = new Map<object, number>();

  constructor(private readonly precision: Precision) {}

  of(node: Node): Value {
    const value = this.byNode.get(node) ?? this.intern(node);
    this.byNode.set(node, value);
    return value;
  }

  private intern(node: Node): Value {
    if (node.kind === 'apply' && isTranscendental(node.operation)) {
      return this.of(seriesFor(node.operation, node.operands[0], this.precision));
    }
    const operands = childrenOf(node).map((child) => this.of(child));
    const ids = operands.map(({ id }) => id);
    if (node.kind === 'apply' && (node.operation === 'add' || node.operation === 'mul')) ids.sort((a, b) => a - b);
    const key = `${this.label(node)}(${ids})`;
    const existing = this.byKey.get(key);
    if (existing) return existing;

    const isFold = node.kind === 'fold';
    const value: Value = {
      id: this.values.length,
      node,
      operands,
      perPair: node.kind === 'load' ? node.side === 'j' : !isFold && operands.some(({ perPair }) => perPair),
      depth: Math.max(0, ...operands.map(({ depth }) => depth)) + Number(isFold),
      uses: 0,
    };
    for (const operand of operands) operand.uses++;
    this.values.push(value);
    this.byKey.set(key, value);
    return value;
  }

  private label(node: Node): string {
    switch (node.kind) {
      case 'constant':
        return String(node.value);
      case 'variable':
        return `variable ${this.identity(node.variable)}`;
      case 'load':
        return `${node.side} ${this.identity(node.column)}`;
      case 'gather':
        return `gather ${this.identity(node.column)}`;
      case 'apply':
        return node.operation;
      case 'fold':
        return `${node.fold} over ${this.identity(node.table)}`;
    }
  }

  private identity(object: object): number {
    if (!this.identities.has(object)) this.identities.set(object, this.identities.size);
    return this.identities.get(object) as number;
  }
}
