import type { Matrix, Scalar, Vector } from '../../compute/index.ts';
import { meshOf } from '../../geometry/mesh.ts';
import { forEachPiece } from '../../geometry/pieces.ts';
import type { Point } from '../../geometry/point.ts';
import type { Formulation } from '../structure/formulation.ts';
import type { StructureParticles } from '../structure/particles.ts';

/** A moment matrix with a smaller determinant belongs to a particle whose neighbours do not span the space. */
const DEGENERATE = 1e-4;

/** The inverse of a moment matrix. A whisker one particle thick is carried along without a gradient of its own. */
export const correctionOf = (moment: Matrix): Matrix =>
  moment.determinant().gt(DEGENERATE).choose(moment.inverse(), moment.mul(0));

/** Shares each piece of a solid's surface among the particles that interpolate there. */
export const exposedSurface =
  (particles: StructureParticles): Formulation['forEachExposed'] =>
  (region, visit) => {
    const spread = (middle: Point, area: Point): void => {
      for (const { index, weight } of particles.sharesAt(middle) ?? []) visit(index, weight, area);
    };
    const mesh = meshOf(particles.world.scene.shapes[particles.index], particles.spacing);
    forEachPiece(mesh, particles.spacing, spread, region);
  };

/** How far a deformed ball of this undeformed radius reaches along a direction. */
export const reachOf = (deformation: Matrix, direction: Vector, radius: number): Scalar =>
  deformation.transpose().apply(direction).norm().mul(radius);
