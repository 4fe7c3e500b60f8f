import { type Particle, sumOf } from '../graph/recording.ts';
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

/**
 * BiCGSTAB as restructured by Bilotta et al. (2022), for any matrix: β is formed without dividing by the old r̂·r, which
 * may vanish. It is preconditioned from the right, so p and s are stored already divided by the diagonal.
 */
export function biCgStab<T extends Unknown<T>>(system: LinearSystem<T>): LinearSolver {
  const { solution: x, residual: r } = system;
  const [shadow, p, q, s, t] = ['shadow', 'p', 'q', 's', 't'].map((name) => system.field(name));
  const [alpha, omega, nextAlpha, beta] = Array.from({ length: 4 }, () => new Uniform());
  const scaled = (i: Particle, value: T): T => value.mul(system.inverseDiagonal(i));

  const start = firstResidual(system, (i, left) => {
    shadow.set(i, scaled(i, left));
    p.set(i, scaled(i, left));
  });
  const multiply = productPass(system, p, (i, product) => {
    q.set(i, product);
    return { delta: sumOf(inner(shadow.of(i), product)) };
  });
  const halfway = system.pass((i) => s.set(i, scaled(i, r.of(i).sub(q.of(i).mul(alpha)))));
  const stabilise = productPass(system, s, (i, product) => {
    t.set(i, product);
    return { along: sumOf(inner(s.of(i), product)), size: sizeOf(product, system.inverseDiagonal(i)) };
  });
  const descend = system.pass((i) => {
    const left = r.of(i).sub(q.of(i).mul(alpha)).sub(t.of(i).mul(omega));
    x.set(i, x.of(i).add(p.of(i).mul(alpha)).add(s.of(i).mul(omega)));
    r.set(i, left);
    return { left: sizeOf(left, system.inverseDiagonal(i)), gamma: sumOf(inner(shadow.of(i), left)) };
  });
  const turn = system.pass((i) => p.set(i, scaled(i, r.of(i).sub(q.of(i).mul(nextAlpha))).add(p.of(i).mul(beta))));

  return (goal) => {
    const first = start();
    let gamma = first.left;
    return iterate(first, goal, () => {
      const { delta } = multiply();
      alpha.value = gamma / delta;
      if (!Number.isFinite(alpha.value)) return undefined;
      halfway.run();
      const { along, size } = stabilise();
      omega.value = size > 0 ? along / size : 0;
      const after = descend.run();
      gamma = after.gamma;
      nextAlpha.value = gamma / delta;
      beta.value = omega.value === 0 ? 0 : nextAlpha.value / omega.value;
      turn.run();
      return after.left;
    });
  };
}
