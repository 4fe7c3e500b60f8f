import type { Arithmetic, BitTrick, Logic } from '../graph/node.ts';

/** A piece of source text in a back end's language. */
export type Code = string;
export type ValueType = 'int' | 'lanes' | 'mask';

/** Integers are unsigned; comparisons give 0 or 1. */
export type IntOperation = '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '<' | '<=' | '==' | '!=';
/** `fma` is a·b + c, and `fnma` is c − a·b. */
export type LaneOperation = Arithmetic | Logic | BitTrick | 'fma' | 'fnma';

export interface Local {
  readonly name: string;
  readonly type: ValueType;
}

/** The integer parameters of every routine: its argument block, the clusters to work on, and the thread. */
export const PARAMETERS = ['args', 'first', 'last', 'thread'] as const;

/** How a back end spells the few things that routines are made of. Addresses are offsets into the arena. */
export interface Dialect {
  /** Particles in a cluster: the SIMD width. */
  readonly lanes: number;
  /** Bytes in one lane. */
  readonly bytes: number;

  int(value: number): Code;
  intOperation(operation: IntOperation, a: Code, b: Code): Code;
  laneOperation(operation: LaneOperation, operands: readonly Code[]): Code;
  get(local: string): Code;
  loadInt(address: Code): Code;
  loadShort(address: Code): Code;
  loadLanes(address: Code): Code;
  /** One number from memory, in every lane. */
  broadcast(address: Code): Code;
  /** For each lane, the number at that lane's index in an array. */
  gather(address: Code, indices: Code): Code;
  /** True in the lanes whose index is below `count`. */
  firstLanes(count: Code): Code;
  /** Adds to an integer that threads share, and gives its earlier value. */
  fetchAdd(address: Code, amount: Code): Code;
  /** Writes `base` + lane, as integers, for each true lane, and gives the address after them. May write a full row. */
  appendLanes(address: Code, base: Code, mask: Code): Code;

  set(local: string, value: Code): Code;
  storeInt(address: Code, value: Code): Code;
  storeShort(address: Code, value: Code): Code;
  storeLanes(address: Code, value: Code): Code;
  when(condition: Code, body: readonly Code[]): Code;
  repeat(condition: Code, body: readonly Code[]): Code;

  /** A routine without its name, so that equal routines are equal text. */
  routine(locals: readonly Local[], body: readonly Code[]): Code;
  /** A whole source file, with the routines named r0, r1, … */
  module(routines: readonly Code[]): string;
}
