import type { Scalar } from '../compute/graph/scalar.ts';
import { Matrix, type Vector } from '../compute/graph/tensor.ts';

/** One neighbour's share of the moment matrix Σ Vⱼ (rⱼ − rᵢ) ⊗ ∇W, where `weight` is Vⱼ W′/r. */
export const momentShare = (r: Vector, weight: Scalar): Matrix => r.mul(weight).outer(r).neg().assumeSymmetric();

/**
 * The correction that makes gradients exact for linear fields (Bonet and Lok 1999). It fades to the identity as the
 * support empties, where the inverse would amplify noise.
 */
export function fadedCorrection(moment: Matrix): Matrix {
  const identity = Matrix.identity(moment.size);
  const trust = moment.determinant().sub(0.5).div(0.3).clamp(0, 1);
  return moment.mul(trust).add(identity.mul(trust.complement())).inverse().assumeSymmetric();
}
