import { apply, constant, constantValue, type Node, type Operation, type Variable } from './node.ts';

export type ScalarLike = Scalar | number;

/** A symbolic value that is made of scalars: a scalar, a vector or a matrix. */
export interface Tensor<Self> {
  readonly parts: readonly Scalar[];
  withParts(parts: readonly Scalar[]): Self;
}

export const scalar = (value: ScalarLike): Scalar => (typeof value === 'number' ? new Scalar(constant(value)) : value);

const nodeOf = (operation: Operation, ...operands: ScalarLike[]): Node =>
  apply(operation, ...operands.map((operand) => scalar(operand).node));

/** A symbolic number. Its methods record the expression graph; nothing is computed until a pass runs. */
export class Scalar implements Tensor<Scalar> {
  constructor(readonly node: Node) {}

  get parts(): readonly Scalar[] {
    return [this];
  }
  withParts(parts: readonly Scalar[]): Scalar {
    return parts[0];
  }
  /** The value, if it is already known while recording. */
  get known(): number | undefined {
    return constantValue(this.node);
  }

  add(other: ScalarLike): Scalar {
    return new Scalar(nodeOf('add', this, other));
  }
  sub(other: ScalarLike): Scalar {
    return new Scalar(nodeOf('sub', this, other));
  }
  mul(other: ScalarLike): Scalar {
    return new Scalar(nodeOf('mul', this, other));
  }
  div(other: ScalarLike): Scalar {
    return new Scalar(nodeOf('div', this, other));
  }
  min(other: ScalarLike): Scalar {
    return new Scalar(nodeOf('min', this, other));
  }
  max(other: ScalarLike): Scalar {
    return new Scalar(nodeOf('max', this, other));
  }
  clamp(low: ScalarLike, high: ScalarLike): Scalar {
    return this.max(low).min(high);
  }
  neg(): Scalar {
    return this.mul(-1);
  }
  /** 1 − x. */
  complement(): Scalar {
    return scalar(1).sub(this);
  }
  inverse(): Scalar {
    return scalar(1).div(this);
  }
  square(): Scalar {
    return this.mul(this);
  }
  sqrt(): Scalar {
    return new Scalar(nodeOf('sqrt', this));
  }
  abs(): Scalar {
    return new Scalar(nodeOf('abs', this));
  }
  round(): Scalar {
    return new Scalar(nodeOf('round', this));
  }
  floor(): Scalar {
    return new Scalar(nodeOf('floor', this));
  }
  exp(): Scalar {
    return new Scalar(nodeOf('exp', this));
  }
  log(): Scalar {
    return new Scalar(nodeOf('log', this));
  }
  sin(): Scalar {
    return new Scalar(nodeOf('sin', this));
  }
  cos(): Scalar {
    return new Scalar(nodeOf('cos', this));
  }
  atan(): Scalar {
    return new Scalar(nodeOf('atan', this));
  }

  /** Whole powers multiply, and so take any base; other powers need a base that is not negative. */
  pow(exponent: ScalarLike): Scalar {
    const n = scalar(exponent).known;
    if (n === 0.5) return this.sqrt();
    if (n === undefined || !Number.isInteger(n)) return this.log().mul(exponent).exp();
    if (n < 0) return this.pow(-n).inverse();
    if (n === 0) return scalar(1);
    return n % 2 === 1 ? this.pow(n - 1).mul(this) : this.pow(n / 2).square();
  }

  lt(other: ScalarLike): Condition {
    return new Condition(nodeOf('lt', this, other));
  }
  le(other: ScalarLike): Condition {
    return new Condition(nodeOf('le', this, other));
  }
  gt(other: ScalarLike): Condition {
    return scalar(other).lt(this);
  }
  ge(other: ScalarLike): Condition {
    return scalar(other).le(this);
  }
  eq(other: ScalarLike): Condition {
    return new Condition(nodeOf('eq', this, other));
  }
}

/** A symbolic truth value. There are no branches: both sides of a choice are computed. */
export class Condition {
  constructor(readonly node: Node) {}

  and(other: Condition): Condition {
    return new Condition(apply('and', this.node, other.node));
  }
  or(other: Condition): Condition {
    return new Condition(apply('or', this.node, other.node));
  }
  not(): Condition {
    return new Condition(apply('not', this.node));
  }

  choose(yes: ScalarLike, no: ScalarLike): Scalar;
  choose<T extends Tensor<T>>(yes: T, no: T): T;
  choose(yes: Tensor<unknown> | number, no: Tensor<unknown> | number): unknown {
    const [a, b] = [yes, no].map((value) => (typeof value === 'number' ? scalar(value) : value));
    return a.withParts(a.parts.map((part, k) => new Scalar(apply('select', this.node, part.node, b.parts[k].node))));
  }
}

/** A scalar that is the same for all particles and that the host sets between runs, such as the time step. */
export class Uniform extends Scalar {
  private readonly variable: Variable;

  constructor(value = 0) {
    const variable = { value };
    super({ kind: 'variable', variable });
    this.variable = variable;
  }

  get value(): number {
    return this.variable.value;
  }
  set value(value: number) {
    this.variable.value = value;
  }
}

export const total = (terms: readonly ScalarLike[]): Scalar =>
  terms.reduce<Scalar>((sum, term) => sum.add(term), scalar(0));

/** The sum of one or more tensors of the same shape. */
export const tensorSum = <T>(terms: readonly Tensor<T>[]): T =>
  terms[0].withParts(terms[0].parts.map((_, k) => total(terms.map(({ parts }) => parts[k]))));

/** c₀ + c₁x + c₂x² + … by Horner's rule. */
export const polynomial = (x: Scalar, coefficients: readonly number[]): Scalar =>
  coefficients.reduceRight<Scalar>((rest, coefficient) => rest.mul(x).add(coefficient), scalar(0));
