import type { Precision } from '../memory.ts';
import { apply, type Node, type Transcendental } from './node.ts';
import { polynomial, Scalar, scalar } from './scalar.ts';

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const terms = (count: number, term: (k: number) => number): number[] =>
  Array.from({ length: count }, (_, k) => term(k));
const powerOfTwo = (n: Scalar): Scalar => new Scalar(apply('powerOfTwo', n.node));

/** x − n·unit, with the unit split so that the first product is exact (Cody and Waite 1980). */
function reduced(x: Scalar, n: Scalar, unit: number): Scalar {
  const head = Math.round(unit * 512) / 512;
  return x.sub(n.mul(head)).sub(n.mul(unit - head));
}

function exp(x: Scalar, double: boolean): Scalar {
  const limit = double ? 708 : 87;
  const bounded = x.clamp(-limit, limit);
  const n = bounded.mul(Math.LOG2E).round();
  const taylor = terms(double ? 14 : 8, (k) => 1 / factorial(k));
  return x.lt(-limit).choose(0, polynomial(reduced(bounded, n, Math.LN2), taylor).mul(powerOfTwo(n)));
}

function log(x: Scalar, double: boolean): Scalar {
  const n = new Scalar(apply('exponent', x.mul(Math.SQRT2).node));
  const mantissa = x.mul(powerOfTwo(n.neg()));
  const s = mantissa.sub(1).div(mantissa.add(1));
  const areaTangent = terms(double ? 11 : 5, (k) => 2 / (2 * k + 1));
  const value = polynomial(s.square(), areaTangent).mul(s).add(n.mul(Math.LN2));
  return x.gt(0).choose(value, x.eq(0).choose(-Infinity, Number.NaN));
}

/** sin(x + turn·π). */
function sine(x: Scalar, turn: number, double: boolean): Scalar {
  const n = x.div(Math.PI).add(turn).round();
  const r = reduced(x, n.sub(turn), Math.PI);
  const odd = n.sub(n.mul(0.5).floor().mul(2));
  const taylor = terms(double ? 11 : 7, (k) => (-1) ** k / factorial(2 * k + 1));
  return polynomial(r.square(), taylor).mul(r).mul(odd.mul(2).complement());
}

function atan(x: Scalar, double: boolean): Scalar {
  const halved = (t: Scalar): Scalar => t.div(t.square().add(1).sqrt().add(1));
  const eighth = halved(halved(halved(x.clamp(-1e18, 1e18))));
  const gregory = terms(double ? 11 : 5, (k) => (8 * (-1) ** k) / (2 * k + 1));
  return polynomial(eighth.square(), gregory).mul(eighth);
}

const SERIES: Record<Transcendental, (x: Scalar, double: boolean) => Scalar> = {
  exp,
  log,
  atan,
  sin: (x, double) => sine(x, 0, double),
  cos: (x, double) => sine(x, 0.5, double),
};

export const isTranscendental = (operation: string): operation is Transcendental => operation in SERIES;

/** SIMD units have no transcendental functions, so these become series that are good to the lanes' precision. */
export const seriesFor = (operation: Transcendental, operand: Node, precision: Precision): Node =>
  scalar(SERIES[operation](new Scalar(operand), precision === 'double')).node;
