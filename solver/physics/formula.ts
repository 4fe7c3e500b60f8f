import { type Curve, curveValue } from '../case/curve.ts';
import type { Formula, FunctionName } from '../case/expression.ts';
import { MEANING, type Node } from '../compute/graph/node.ts';
import { type Condition, Scalar, scalar, type Vector, vector } from '../compute/index.ts';
import type { World } from './system.ts';

const bit = (condition: Condition): Scalar => condition.choose(1, 0);
const truthy = (x: Scalar): Condition => x.eq(0).not();
const asin = (x: Scalar): Scalar => x.div(x.square().complement().sqrt()).atan();
const sign = (x: Scalar): Scalar => bit(x.gt(0)).sub(bit(x.lt(0)));

const SYMBOLIC: Record<FunctionName, (a: Scalar, b: Scalar, c: Scalar) => Scalar> = {
  '+': (a, b) => a.add(b),
  '-': (a, b) => a.sub(b),
  '*': (a, b) => a.mul(b),
  '/': (a, b) => a.div(b),
  '%': (a, b) => a.sub(a.div(b).floor().mul(b)),
  '<': (a, b) => bit(a.lt(b)),
  '<=': (a, b) => bit(a.le(b)),
  '>': (a, b) => bit(a.gt(b)),
  '>=': (a, b) => bit(a.ge(b)),
  '==': (a, b) => bit(a.eq(b)),
  '!=': (a, b) => bit(a.eq(b).not()),
  '&&': (a, b) => bit(truthy(a).and(truthy(b))),
  '||': (a, b) => bit(truthy(a).or(truthy(b))),
  if: (test, yes, no) => truthy(test).choose(yes, no),
  clamp: (x, low, high) => x.clamp(low, high),
  pow: (a, b) => a.pow(b),
  min: (a, b) => a.min(b),
  max: (a, b) => a.max(b),
  hypot: (a, b) => vector([a, b]).norm(),
  abs: (x) => x.abs(),
  sign,
  sqrt: (x) => x.sqrt(),
  exp: (x) => x.exp(),
  log: (x) => x.log(),
  sin: (x) => x.sin(),
  cos: (x) => x.cos(),
  tan: (x) => x.sin().div(x.cos()),
  asin,
  acos: (x) => scalar(Math.PI / 2).sub(asin(x)),
  atan: (x) => x.atan(),
  atan2: (y, x) =>
    y
      .eq(0)
      .choose(0, y.div(x).atan())
      .add(x.lt(0).choose(y.lt(0).choose(-Math.PI, Math.PI), 0)),
  sinh: (x) => x.exp().sub(x.neg().exp()).mul(0.5),
  cosh: (x) => x.exp().add(x.neg().exp()).mul(0.5),
  tanh: (x) => scalar(2).div(x.mul(2).exp().add(1)).complement(),
  floor: (x) => x.floor(),
  ceil: (x) => x.neg().floor().neg(),
  round: (x) => x.add(0.5).floor(),
};

/** A way to work out a value on the host, if it is the same for all particles. */
function onHost(node: Node): (() => number) | undefined {
  if (node.kind === 'constant') return () => node.value;
  if (node.kind === 'variable') return () => node.variable.value;
  if (node.kind !== 'apply') return undefined;
  const operands = node.operands.map(onHost);
  if (!operands.every((operand) => operand !== undefined)) return undefined;
  return () => MEANING[node.operation](...(operands.map((operand) => operand()) as [number, number, number]));
}

/** Passes cannot look values up, so every piece is computed and a balanced tree of choices picks one. */
function piecewise({ xs, ys }: Curve, x: Scalar): Scalar {
  const between = (low: number, high: number): Scalar => {
    const middle = (low + high) >> 1;
    if (middle > low) return x.lt(xs[middle]).choose(between(low, middle), between(middle, high));
    if (xs[low] === xs[high]) return x.lt(xs[low]).choose(ys[low], ys[high]);
    const slope = (ys[high] - ys[low]) / (xs[high] - xs[low]);
    return x.clamp(xs[low], xs[high]).sub(xs[low]).mul(slope).add(ys[low]);
  };
  return between(0, xs.length - 1);
}

/** A table over time is looked up by the host whenever a pass runs, so its length costs nothing. */
function lookUp(curve: Curve, x: Scalar): Scalar {
  const argument = onHost(x.node);
  if (!argument) return piecewise(curve, x);
  const variable = {
    get value(): number {
      return curveValue(curve, argument());
    },
  };
  return new Scalar({ kind: 'variable', variable });
}

export function symbolic(formula: Formula, variables: Readonly<Record<string, Scalar>>): Scalar {
  if (typeof formula === 'number') return scalar(formula);
  if (typeof formula === 'string') return variables[formula];
  if ('curve' in formula) return lookUp(formula.curve, variables[formula.over]);
  const [a, b, c] = formula.operands.map((operand) => symbolic(operand, variables));
  return SYMBOLIC[formula.call](a, b, c);
}

/** A user's formula inside a pass, at a stored position and the present time. */
export function formulaAt({ scene, time }: World, formula: Formula, position: Vector): Scalar {
  const [x, y, z] = position.add(vector(scene.origin)).resized(3).parts;
  return symbolic(formula, { x, y, z, t: time });
}
