import { type Code, type Dialect, type LaneOperation, PARAMETERS, type ValueType } from '../code/dialect.ts';
import { floatLayout } from './backend.ts';

export type InstructionSet = 'AVX-512' | 'AVX2' | 'NEON';

const VECTOR_BYTES: Record<InstructionSet, number> = { 'AVX-512': 64, AVX2: 32, NEON: 16 };
const TYPES: Record<ValueType, string> = { int: 'size_t', lanes: 'Lanes', mask: 'Mask' };
const OPERATORS: Partial<Record<LaneOperation, string>> = {
  add: '+',
  sub: '-',
  mul: '*',
  div: '/',
  lt: '<',
  le: '<=',
  eq: '==',
  and: '&',
  or: '|',
};

/** The operations that C's vector extension lacks, from the processor's intrinsics. */
function intrinsics(set: InstructionSet, bytes: number): Record<string, string> {
  if (set === 'NEON') {
    const call = (name: string, operands: string): string => `v${name}q_f${8 * bytes}(${operands})`;
    return {
      'sqrt(a)': call('sqrt', 'a'),
      'min(a, b)': call('min', 'a, b'),
      'max(a, b)': call('max', 'a, b'),
      'round(a)': call('rndn', 'a'),
      'floor(a)': call('rndm', 'a'),
      'fma(a, b, c)': call('fma', 'c, a, b'),
      'fnma(a, b, c)': call('fms', 'c, a, b'),
    };
  }
  const call = (name: string, operands: string): string =>
    `_mm${8 * VECTOR_BYTES[set]}_${name}_p${bytes === 4 ? 's' : 'd'}(${operands})`;
  const round = set === 'AVX-512' ? 'roundscale' : 'round';
  return {
    'sqrt(a)': call('sqrt', 'a'),
    'min(a, b)': call('min', 'a, b'),
    'max(a, b)': call('max', 'a, b'),
    'round(a)': call(round, 'a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC'),
    'floor(a)': call(round, 'a, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC'),
    'fma(a, b, c)': call('fmadd', 'a, b, c'),
    'fnma(a, b, c)': call('fnmadd', 'a, b, c'),
  };
}

function appendBody(set: InstructionSet, bytes: number): string {
  if (set !== 'AVX-512') {
    return `for (int k = 0; k < LANES; k++) { *(uint32_t *)(m + at) = base + k; at += mask[k] & 4; }
  return at;`;
  }
  return `__mmask16 bits = _mm512_movepi${8 * bytes}_mask((__m512i)mask);
  __m512i lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  lanes = _mm512_add_epi32(lanes, _mm512_set1_epi32(base));
  _mm512_storeu_si512(m + at, _mm512_mask_compress_epi32(lanes, bits, lanes));
  return at + 4 * __builtin_popcount(bits);`;
}

function gatherBody(set: InstructionSet, bytes: number, lanes: readonly number[]): string {
  if (set === 'NEON') return `(Lanes){${lanes.map((lane) => `from[(Whole)index[${lane}]]`)}}`;
  const [prefix, real] = [`_mm${8 * VECTOR_BYTES[set]}`, bytes === 4 ? 'ps' : 'pd'];
  const whole = `${prefix}_cvtt${real}_epi32(index)`;
  return `(Lanes)${prefix}_i32gather_${real}(${set === 'AVX2' ? `from, ${whole}` : `${whole}, from`}, ${bytes})`;
}

function prelude(set: InstructionSet, bytes: number): string {
  const size = VECTOR_BYTES[set];
  const indices = Array.from({ length: size / bytes }, (_, lane) => lane);
  const { mantissaBits, bias } = floatLayout(bytes);
  const macros = Object.entries(intrinsics(set, bytes)).map(([call, body]) => `#define lanes_${call} (Lanes)${body}`);
  return `#include <stddef.h>
#include <stdint.h>
#include <${set === 'NEON' ? 'arm_neon' : 'immintrin'}.h>
#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT
#endif
#define LANES ${indices.length}
typedef ${bytes === 4 ? 'float' : 'double'} Real;
typedef int${8 * bytes}_t Whole;
typedef Real Lanes __attribute__((vector_size(${size}), aligned(${bytes})));
typedef Whole Mask __attribute__((vector_size(${size})));
${macros.join('\n')}
static inline Lanes broadcast(Real x) { return (Lanes){${indices.map(() => 'x')}}; }
static inline Lanes gather(const Real *from, Lanes index) { return ${gatherBody(set, bytes, indices)}; }
static inline Mask first_lanes(Whole count) { return (Mask)((Mask){${indices}} < count); }
static inline Mask lanes_not(Mask a) { return ~a; }
static inline Lanes lanes_select(Mask a, Lanes b, Lanes c) { return (Lanes)((a & (Mask)b) | (~a & (Mask)c)); }
static inline Lanes lanes_abs(Lanes a) { return (Lanes)((Mask)a & INT${8 * bytes}_MAX); }
static inline Lanes lanes_powerOfTwo(Lanes a) {
  return (Lanes)((Mask)(a + (Real)${2 ** mantissaBits + bias}) << ${mantissaBits});
}
static inline Lanes lanes_exponent(Lanes a) {
  return (Lanes)(((Mask)a >> ${mantissaBits}) | (Mask)broadcast(${2 ** mantissaBits})) - (Real)${2 ** mantissaBits + bias};
}
static inline size_t append_lanes(char *m, size_t at, size_t base, Mask mask) {
  ${appendBody(set, bytes)}
}`;
}

/** C with the vector extension of GCC and Clang. `m` is the arena. */
export function cDialect(set: InstructionSet, bytes: number): Dialect {
  const at = (type: string, address: Code): Code => `*(${type} *)(m + ${address})`;
  return {
    lanes: VECTOR_BYTES[set] / bytes,
    bytes,
    int: (value) => `${value}u`,
    intOperation: (operation, a, b) => `(${a} ${operation} ${b})`,
    laneOperation(operation, operands) {
      const operator = OPERATORS[operation];
      if (!operator) return `lanes_${operation}(${operands.join(', ')})`;
      const cast = ['lt', 'le', 'eq'].includes(operation) ? '(Mask)' : '';
      return `${cast}(${operands[0]} ${operator} ${operands[1]})`;
    },
    get: (local) => local,
    loadInt: (address) => `(size_t)${at('uint32_t', address)}`,
    loadShort: (address) => `(size_t)${at('uint16_t', address)}`,
    loadLanes: (address) => `(${at('Lanes', address)})`,
    broadcast: (address) => `broadcast(${at('Real', address)})`,
    gather: (address, indices) => `gather((Real *)(m + ${address}), ${indices})`,
    firstLanes: (count) => `first_lanes(${count})`,
    fetchAdd: (address, amount) => `__atomic_fetch_add((uint32_t *)(m + ${address}), ${amount}, __ATOMIC_RELAXED)`,
    appendLanes: (address, base, mask) => `append_lanes(m, ${address}, ${base}, ${mask})`,
    set: (local, value) => `${local} = ${value};`,
    storeInt: (address, value) => `${at('uint32_t', address)} = ${value};`,
    storeShort: (address, value) => `${at('uint16_t', address)} = ${value};`,
    storeLanes: (address, value) => `${at('Lanes', address)} = ${value};`,
    when: (condition, body) => `if (${condition}) {\n${body.join('\n')}\n}`,
    repeat: (condition, body) => `while (${condition}) {\n${body.join('\n')}\n}`,
    routine: (locals, body) =>
      [
        `(char *m, ${PARAMETERS.map((name) => `size_t ${name}`).join(', ')}) {`,
        ...locals.map(({ name, type }) => `${TYPES[type]} ${name};`),
        ...body,
        '}',
      ].join('\n'),
    module: (routines) => [prelude(set, bytes), ...routines.map((text, k) => `EXPORT void r${k}${text}`)].join('\n\n'),
  };
}
