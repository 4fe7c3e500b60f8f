import type { RealArray } from '../memory.ts';

/** One number per particle. The array is replaced when its set grows, so read `values` afresh after adding. */
export interface Column {
  readonly name: string;
  readonly values: RealArray;
}

/** A number that the host may change between runs of a pass. */
export interface Variable {
  value: number;
}

/**
 * Neighbours, one list for each cluster of particles. `headers` is the address of three integers a cluster: where
 * its entries start and end, and its first neighbour. An entry is the 16-bit step from one neighbour to the next.
 */
export interface NeighbourTable {
  readonly headers: number;
}
export const HEADER_INTEGERS = 3;

export type Side = 'i' | 'j';
export type Arithmetic = 'add' | 'sub' | 'mul' | 'div' | 'min' | 'max' | 'sqrt' | 'abs' | 'round' | 'floor';
export type Logic = 'lt' | 'le' | 'eq' | 'and' | 'or' | 'not' | 'select';
export type Transcendental = 'exp' | 'log' | 'sin' | 'cos' | 'atan';
/** Used by the series for exp and log: 2ⁿ for whole n, and ⌊log₂ x⌋. */
export type BitTrick = 'powerOfTwo' | 'exponent';
export type Operation = Arithmetic | Logic | Transcendental | BitTrick;
export type Fold = 'add' | 'max' | 'min';

export type Node =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'load'; readonly column: Column; readonly side: Side }
  | { readonly kind: 'gather'; readonly column: Column; readonly index: Node }
  | { readonly kind: 'apply'; readonly operation: Operation; readonly operands: readonly Node[] }
  | { readonly kind: 'fold'; readonly fold: Fold; readonly table: NeighbourTable; readonly term: Node };

/** What each operation means, with conditions as 0 and 1. */
export const MEANING: Record<Operation, (a: number, b: number, c: number) => number> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  sqrt: Math.sqrt,
  abs: Math.abs,
  round: (a) => (Math.abs(a % 1) === 0.5 ? 2 * Math.round(a / 2) : Math.round(a)),
  floor: Math.floor,
  lt: (a, b) => Number(a < b),
  le: (a, b) => Number(a <= b),
  eq: (a, b) => Number(a === b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  not: (a) => 1 - a,
  select: (condition, a, b) => (condition ? a : b),
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  atan: Math.atan,
  powerOfTwo: (a) => 2 ** a,
  exponent: (a) => Math.floor(Math.log2(a)),
};

export const NEUTRAL: Record<Fold, number> = { add: 0, max: -Infinity, min: Infinity };

export const constant = (value: number): Node => ({ kind: 'constant', value });
export const constantValue = (node: Node): number | undefined => (node.kind === 'constant' ? node.value : undefined);

/** Splits a product into its constant factor and the rest. */
function factorOf(node: Node): [number, Node | undefined] {
  if (node.kind === 'constant') return [node.value, undefined];
  if (node.kind === 'apply' && node.operation === 'mul' && node.operands[0].kind === 'constant') {
    return [node.operands[0].value, node.operands[1]];
  }
  return [1, node];
}

function scaled(factor: number, rest: Node | undefined): Node {
  if (!rest || factor === 0) return constant(factor);
  return factor === 1 ? rest : { kind: 'apply', operation: 'mul', operands: [constant(factor), rest] };
}

/** Constant factors move to the front of a product, and from there out of neighbour loops. */
function product(a: Node, b: Node): Node {
  const [factorA, restA] = factorOf(a);
  const [factorB, restB] = factorOf(b);
  const rest: Node | undefined =
    restA && restB ? { kind: 'apply', operation: 'mul', operands: [restA, restB] } : (restA ?? restB);
  return scaled(factorA * factorB, rest);
}

/** Records an operation, folding whatever is known while recording, so that a term switched off costs nothing. */
export function apply(operation: Operation, ...operands: Node[]): Node {
  const [a, b, c] = operands;
  const known = operands.map(constantValue);
  if (known.every((value) => value !== undefined)) return constant(MEANING[operation](known[0], known[1], known[2]));
  if (operation === 'mul') return product(a, b);
  if (operation === 'div' && known[1] !== undefined) return product(a, constant(1 / known[1]));
  if (operation === 'div' && known[0] === 0) return a;
  if (operation === 'add' && known[0] === 0) return b;
  if ((operation === 'add' || operation === 'sub') && known[1] === 0) return a;
  if (operation === 'sub' && known[0] === 0) return product(constant(-1), b);
  if (operation === 'select' && known[0] !== undefined) return known[0] ? b : c;
  if (operation === 'select' && known[1] !== undefined && known[1] === known[2]) return b;
  if (operation === 'and' || operation === 'or') {
    const side = known.findIndex((value) => value !== undefined);
    if (side >= 0) return (known[side] === 1) === (operation === 'and') ? operands[1 - side] : operands[side];
  }
  return { kind: 'apply', operation, operands };
}

export function foldOver(fold: Fold, table: NeighbourTable, term: Node): Node {
  if (fold !== 'add') return { kind: 'fold', fold, table, term };
  const [factor, rest] = factorOf(term);
  return scaled(factor, { kind: 'fold', fold, table, term: rest ?? constant(1) });
}
