import { type Code, type Dialect, type IntOperation, type LaneOperation, PARAMETERS } from '../code/dialect.ts';
import { floatLayout } from './backend.ts';

const INT_INSTRUCTIONS: Record<IntOperation, string> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div_u',
  '%': 'rem_u',
  '<<': 'shl',
  '>>': 'shr_u',
  '&': 'and',
  '|': 'or',
  '<': 'lt_u',
  '<=': 'le_u',
  '==': 'eq',
  '!=': 'ne',
};

/** pmin and pmax are one instruction each; min and max take eight to handle NaN. */
const RENAMED: Partial<Record<LaneOperation, string>> = {
  min: 'pmin',
  max: 'pmax',
  round: 'nearest',
  fma: 'relaxed_madd',
  fnma: 'relaxed_nmadd',
};

const expression = (...parts: readonly Code[]): Code => `(${parts.join(' ')})`;
const int = (value: number): Code => `(i32.const ${value})`;

/** WebAssembly text with 128-bit SIMD.   */
export function wasmDialect(bytes: number): Dialect {
  const lanes = 16 / bytes;
  const real = `f${8 * bytes}x${lanes}`;
  const whole = `i${8 * bytes}x${lanes}`;
  const { mantissaBits, bias } = floatLayout(bytes);
  const everyLane = (value: number): Code => expression('v128.const', real, ...Array(lanes).fill(value));
  // Adding this puts a whole number, with the exponent's bias, in the low bits of the mantissa.
  const magic = 2 ** mantissaBits + bias;

  function laneOperation(operation: LaneOperation, operands: readonly Code[]): Code {
    const [a, b, c] = operands;
    switch (operation) {
      case 'and':
      case 'or':
      case 'not':
        return expression(`v128.${operation}`, ...operands);
      case 'select':
        return expression('v128.bitselect', b, c, a);
      case 'powerOfTwo':
        return `(${whole}.shl (${real}.add ${a} ${everyLane(magic)}) ${int(mantissaBits)})`;
      case 'exponent': {
        const biased = `(${whole}.shr_u ${a} ${int(mantissaBits)})`;
        return `(${real}.sub (v128.or ${biased} ${everyLane(2 ** mantissaBits)}) ${everyLane(magic)})`;
      }
      default:
        return expression(`${real}.${RENAMED[operation] ?? operation}`, ...operands);
    }
  }

  /** Stores a candidate for every lane, and steps past it only if its bit is set: no branch to mispredict. */
  function appendLanes(address: Code, base: Code, mask: Code): Code {
    const steps = Array.from({ length: lanes }, (_, lane) => {
      const bit = `(i32.and (i32.shr_u (local.get $bits) ${int(lane)}) ${int(4)})`;
      return `(i32.store (local.get $at) (i32.add ${base} ${int(lane)}))
        (local.set $at (i32.add (local.get $at) ${bit}))`;
    });
    const start = `(local.set $at ${address}) (local.set $bits (i32.shl (${whole}.bitmask ${mask}) ${int(2)}))`;
    return expression('block (result i32)', start, ...steps, '(local.get $at)');
  }

  function gather(address: Code, indices: Code): Code {
    let loaded = everyLane(0);
    for (let lane = 0; lane < lanes; lane++) {
      const index = `(i32.trunc_sat_f${8 * bytes}_s (${real}.extract_lane ${lane} ${indices}))`;
      loaded = `(v128.load${8 * bytes}_lane ${lane} (i32.add ${address} (i32.mul ${index} ${int(bytes)})) ${loaded})`;
    }
    return loaded;
  }

  const laneIndices = [0, 1, 2, 3].map((word) => Math.floor((word * lanes) / 4)).join(' ');

  return {
    lanes,
    bytes,
    int,
    laneOperation,
    appendLanes,
    gather,
    intOperation: (operation, a, b) => expression(`i32.${INT_INSTRUCTIONS[operation]}`, a, b),
    get: (local) => `(local.get $${local})`,
    loadInt: (address) => `(i32.load ${address})`,
    loadShort: (address) => `(i32.load16_u ${address})`,
    loadLanes: (address) => `(v128.load ${address})`,
    broadcast: (address) => `(v128.load${8 * bytes}_splat ${address})`,
    firstLanes: (count) => `(i32x4.lt_s (v128.const i32x4 ${laneIndices}) (i32x4.splat ${count}))`,
    fetchAdd: (address, amount) => `(i32.atomic.rmw.add ${address} ${amount})`,
    set: (local, value) => `(local.set $${local} ${value})`,
    storeInt: (address, value) => `(i32.store ${address} ${value})`,
    storeShort: (address, value) => `(i32.store16 ${address} ${value})`,
    storeLanes: (address, value) => `(v128.store ${address} ${value})`,
    when: (condition, body) => `(if ${condition} (then\n${body.join('\n')}))`,
    repeat: (condition, body) => `(if ${condition} (then (loop\n${body.join('\n')}\n(br_if 0 ${condition}))))`,
    routine: (locals, body) =>
      [
        PARAMETERS.map((name) => `(param $${name} i32)`).join(' '),
        '(local $at i32) (local $bits i32)',
        locals.map(({ name, type }) => `(local $${name} ${type === 'int' ? 'i32' : 'v128'})`).join(' '),
        ...body,
      ].join('\n'),
    module: (routines) =>
      [
        '(module (import "arena" "memory" (memory 1 65535 shared))',
        ...routines.map((routine, k) => `(func (export "r${k}") ${routine})`),
        ')',
      ].join('\n'),
  };
}
