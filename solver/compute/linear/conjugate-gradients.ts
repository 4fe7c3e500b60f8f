import { sumOf } from '../graph/recording.ts';
import { Uniform } from '../graph/scalar.ts';
import {
  firstResidual,
  inner,
  iterate,
  type LinearSolver,
  type LinearSystem,
  productPass,
  sizeOf,
  type Unknown,
} from './system.ts';

/** Preconditioned conjugate gradients, for a symmetric matrix with no negative eigenvalue. One product an iteration. */
export function conjugateGradients<T extends Unknown<T>>(system: LinearSystem<T>): LinearSolver {
  const { solution: x, residual: r } = system;
  const [p, q] = ['p', 'q'].map((name) => system.field(name));
  const [alpha, beta] = [new Uniform(), new Uniform()];
  const start = firstResidual(system, (i, left) => p.set(i, left.mul(system.inverseDiagonal(i))));
  const multiply = productPass(system, p, (i, product) => {
    q.set(i, product);
    return { curvature: sumOf(inner(p.of(i), product)) };
  });
  const descend = system.pass((i) => {
    const left = r.of(i).sub(q.of(i).mul(alpha));
    x.set(i, x.of(i).add(p.of(i).mul(alpha)));
    r.set(i, left);
    return { left: sizeOf(left, system.inverseDiagonal(i)) };
  });
  const turn = system.pass((i) => p.set(i, r.of(i).mul(system.inverseDiagonal(i)).add(p.of(i).mul(beta))));

  return (goal) =>
    iterate(start(), goal, (before) => {
      const { curvature } = multiply();
      if (!(curvature > 0)) return undefined;
      alpha.value = before / curvature;
      const { left } = descend.run();
      beta.value = left / before;
      turn.run();
      return left;
    });
}
