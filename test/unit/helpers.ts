import fc from 'fast-check';
import { onTestFinished } from 'vitest';
import { createEngine } from '../../solver/particles/create-engine.ts';

fc.configureGlobal({ seed: 20260101 });

export const ENGINES = ['wasm', 'native'].flatMap((backend) =>
  ['single', 'double'].map((precision) => ({ backend, precision })),
);

/** An engine that is disposed of when the test ends. */
export async function testEngine(options = {}) {
  const engine = await createEngine({ backend: 'wasm', precision: 'double', threads: 1, ...options });
  onTestFinished(() => engine.dispose());
  return engine;
}

/** Repeatable numbers between 0 and 1. */
export function randomNumbers(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export function scatter(set, count, random, size = 1) {
  const first = set.add(count);
  for (const values of set.position.arrays) for (let k = first; k < first + count; k++) values[k] = size * random();
}

/** Fills the unit square or cube with `perSide` particles along each axis. */
export function lattice(set, perSide, jitter = () => 0) {
  const count = perSide ** set.dimension;
  set.add(count);
  set.position.arrays.forEach((values, axis) => {
    for (let k = 0; k < count; k++)
      values[k] = ((Math.floor(k / perSide ** axis) % perSide) + 0.5 + jitter()) / perSide;
  });
}
