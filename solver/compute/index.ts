export { Engine } from './engine.ts';
export type { Column } from './graph/node.ts';
export { maxOf, minOf, type Particle, type Reduction, type Subject, sumOf } from './graph/recording.ts';
export {
  Condition,
  polynomial,
  Scalar,
  type ScalarLike,
  scalar,
  type Tensor,
  tensorSum,
  total,
  Uniform,
} from './graph/scalar.ts';
export { Matrix, Vector, vector } from './graph/tensor.ts';
export type { Precision, RealArray } from './memory.ts';
export type { Pass } from './pass.ts';
