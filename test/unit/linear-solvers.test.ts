import { describe, expect, test } from 'vitest';
import { scalar } from '../../solver/compute/index.ts';
import { LINEAR_SOLVERS } from '../../solver/compute/linear/index.ts';
import { Kernel } from '../../solver/particles/kernel.ts';
import { NeighbourSearch } from '../../solver/particles/neighbour-search.ts';
import { ParticleSet } from '../../solver/particles/particle-set.ts';
import { lattice, randomNumbers, testEngine } from './helpers.ts';

const SIDE = 36;
const GOAL = { tolerance: 1e-10, maxIterations: 1000 };

/** Diffusion with a sink on jumbled particles, and a drift that makes it unsymmetric; b is made from a known answer. */
async function problem(method, { drift = 0, sink = 0.01, preconditioned = true, ...options } = {}) {
  const engine = await testEngine(options);
  const set = new ParticleSet(engine, 'cloud', 2);
  const [answer, stiffness, solution, residual] = ['answer', 'stiffness', 'x', 'b'].map((name) => set.scalar(name));
  const kernel = new Kernel('wendland', 2, 1 / SIDE, 1.3);
  const search = new NeighbourSearch(engine, 1 / SIDE, [undefined, undefined]);
  const located = search.track(set, { moving: false });
  const neighbours = search.neighbours(located, located, kernel.radius);
  const link = (i, pair) =>
    kernel
      .value(pair)
      .mul(stiffness.of(i).mul(stiffness.of(pair.j)))
      .mul(pair.r.parts[0].mul(drift * SIDE).add(1))
      .div(SIDE ** 2);
  const product = (i, x) =>
    neighbours.sum(i, (pair) => link(i, pair).mul(x.of(i).sub(x.of(pair.j)))).add(x.of(i).mul(sink));
  const solve = LINEAR_SOLVERS[method]({
    solution,
    residual,
    product,
    inverseDiagonal: (i) => (preconditioned ? neighbours.sum(i, (pair) => link(i, pair)).inverse() : scalar(1)),
    field: (name) => set.scalar(name),
    pass: (body) => set.pass('solver', body),
  });
  const pose = set.pass('pose', (i) => residual.set(i, product(i, answer)));
  const random = randomNumbers(3);
  lattice(set, SIDE, () => 0.4 * (random() - 0.5));
  for (let k = 0; k < set.count; k++) {
    answer.values[k] = random();
    stiffness.values[k] = 10 ** (2 * set.position.arrays[1][k]);
  }
  await engine.start();
  search.update();
  const values = (field) => Array.from(field.values.subarray(0, set.count));
  return {
    residual,
    solve,
    run(goal = GOAL) {
      pose.run();
      return solve(goal);
    },
    solution: () => values(solution),
    error: () => Math.max(...values(solution).map((value, k) => Math.abs(value - answer.values[k]))),
  };
}

describe.each(['cg', 'bicgstab'])('%s', (method) => {
  test('finds the answer, the same on any number of threads, and stops at once when it starts from it', async () => {
    const [alone, shared] = [await problem(method), await problem(method, { threads: 3 })];
    const outcome = alone.run();
    expect(outcome.status).toBe('converged');
    expect(alone.error()).toBeLessThan(1e-5);
    expect(shared.run()).toEqual(outcome);
    expect(shared.solution()).toEqual(alone.solution());
    expect(alone.run({ ...GOAL, tolerance: 1e-8 })).toMatchObject({ status: 'converged', iterations: 0 });
  });

  test('needs far more iterations without the preconditioner', async () => {
    const [scaled, plain] = [await problem(method), await problem(method, { preconditioned: false })];
    expect(plain.run().iterations).toBeGreaterThan(2 * scaled.run().iterations);
  });

  test('reports too few iterations, and a stall', async () => {
    const system = await problem(method);
    expect(system.run({ ...GOAL, maxIterations: 3 })).toMatchObject({ status: 'exhausted', iterations: 3 });
    system.residual.values[5] = Number.NaN;
    expect(system.solve(GOAL).status).toBe('stalled');
  });

  test('takes nothing for an answer to nothing', async () => {
    expect((await problem(method)).solve(GOAL)).toEqual({ status: 'converged', iterations: 0, residual: 0 });
  });
});

test('an unsymmetric matrix takes BiCGSTAB', async () => {
  const [stabilised, plain] = [
    await problem('bicgstab', { drift: 0.3, sink: 5 }),
    await problem('cg', { drift: 0.3, sink: 5 }),
  ];
  expect(stabilised.run().status).toBe('converged');
  expect(stabilised.error()).toBeLessThan(1e-5);
  expect(plain.run().status).not.toBe('converged');
});
