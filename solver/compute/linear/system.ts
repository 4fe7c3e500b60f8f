import type { PassBody } from '../engine.ts';
import { type Particle, type Reduction, type Subject, sumOf } from '../graph/recording.ts';
import { type Scalar, type ScalarLike, type Tensor, total } from '../graph/scalar.ts';
import type { Pass } from '../pass.ts';

/** The unknown of one particle: a scalar or a vector. */
export interface Unknown<T> extends Tensor<T> {
  add(other: T): T;
  sub(other: T): T;
  mul(factor: ScalarLike): T;
}

export interface Stored<T> {
  of(particle: Particle): T;
  set(i: Subject, value: T): void;
}

/** Ax = b over a set of particles. The matrix is never stored: `product` records one row of it. */
export interface LinearSystem<T> {
  /** Holds the first guess, and then the answer. */
  readonly solution: Stored<T>;
  /** Holds b, and then what is left of it. */
  readonly residual: Stored<T>;
  product(i: Particle, x: Stored<T>): T;
  /** Declares passes that must run before each product with x, and gives the function that runs them. */
  beforeProduct?(x: Stored<T>): () => void;
  /** The Jacobi preconditioner. */
  inverseDiagonal(i: Particle): Scalar;
  /** Declare a working vector and a pass, on the same particles. */
  field(name: string): Stored<T>;
  pass<Name extends string = never>(body: PassBody<Name>): Pass<Name>;
}

export interface Goal {
  readonly tolerance: number;
  readonly maxIterations: number;
  /** A squared size, weighted like `sizeOf`, that the residual is judged against if b is smaller. */
  readonly floor?: number;
}

export interface Outcome {
  readonly status: 'converged' | 'stalled' | 'exhausted';
  readonly iterations: number;
  /** Relative to the greatest of b, the first residual and the goal's floor. */
  readonly residual: number;
}

export type LinearSolver = (goal: Goal) => Outcome;

export const inner = <T extends Tensor<T>>(a: T, b: T): Scalar => total(a.parts.map((part, k) => part.mul(b.parts[k])));

/** The squared norm in which residuals are measured. Scaling a row does not give it a greater say. */
export const sizeOf = <T extends Tensor<T>>(value: T, inverseDiagonal: Scalar): Reduction =>
  sumOf(inner(value, value).mul(inverseDiagonal));

/** A pass that takes the product with x, together with whatever must run before it. */
export function productPass<T, Name extends string>(
  system: LinearSystem<T>,
  x: Stored<T>,
  use: (i: Subject, product: T) => Record<Name, Reduction>,
): () => Record<Name, number> {
  const prepare = system.beforeProduct?.(x);
  const pass = system.pass((i) => use(i, system.product(i, x)));
  return () => {
    prepare?.();
    return pass.run();
  };
}

/** The pass that turns b into the first residual, and hands it to `also`. */
export const firstResidual = <T extends Unknown<T>>(
  system: LinearSystem<T>,
  also: (i: Subject, residual: T) => void,
): (() => Record<'given' | 'left', number>) =>
  productPass(system, system.solution, (i, product) => {
    const given = system.residual.of(i);
    const left = given.sub(product);
    system.residual.set(i, left);
    also(i, left);
    return { given: sizeOf(given, system.inverseDiagonal(i)), left: sizeOf(left, system.inverseDiagonal(i)) };
  });

/** Repeats `step`, which gives the new size of the residual, or undefined if it can make no progress. */
export function iterate(
  first: { given: number; left: number },
  { tolerance, maxIterations, floor = 0 }: Goal,
  step: (left: number) => number | undefined,
): Outcome {
  const reference = Math.max(first.given, first.left, floor);
  let { left } = first;
  for (let iterations = 0; ; iterations++) {
    const residual = left === 0 ? 0 : Math.sqrt(left / reference);
    if (residual <= tolerance) return { status: 'converged', iterations, residual };
    if (iterations === maxIterations) return { status: 'exhausted', iterations, residual };
    const next = Number.isFinite(residual) ? step(left) : undefined;
    if (next === undefined) return { status: 'stalled', iterations, residual };
    left = next;
  }
}
