import { Matrix4 } from 'three';
import { travelAt } from '../../../solver/case/motion.ts';
import type { Motion, PrescribedMotion } from '../../../solver/case/schema/motion.ts';
import { middleOf, plus } from '../../../solver/geometry/point.ts';
import { AT_START, inSpace, poseMatrix, poseThrough, turned } from '../../../solver/geometry/pose.ts';
import type { Drawing, Drawn } from './drawn.ts';

export function prescribedMotion({ spec }: Drawn): PrescribedMotion | undefined {
  const motion = spec?.motion as Motion | undefined;
  return motion?.type === 'prescribed' ? motion : undefined;
}

/** The drawing with each body where its prescribed motion has taken it. */
export function atTime(drawing: Drawing, time: number): Drawing {
  if (time === 0) return drawing;
  const items = drawing.items.map((drawn) => {
    const [motion, { placed }] = [prescribedMotion(drawn), drawn];
    if (!motion || !placed) return drawn;
    const { displacement, turn } = travelAt(motion, time);
    const pivot = inSpace(motion.pivot ?? middleOf(placed.bounds));
    const pose = poseThrough(
      AT_START.axes.map((axis) => turned(axis, turn)),
      pivot,
      plus(pivot, displacement),
    );
    return {
      ...drawn,
      placed: { ...placed, matrix: new Matrix4().fromArray(poseMatrix(pose)).multiply(placed.matrix) },
    };
  });
  return { ...drawing, items };
}
