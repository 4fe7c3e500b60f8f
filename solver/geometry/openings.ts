import type { Point } from './point.ts';
import type { Scene } from './scene.ts';
import type { Shape } from './shape.ts';

/** How parts of a case other than its bodies claim space. */
export interface SceneAdditions {
  /** For each axis, planes that the lattice should fit before those of the bodies. */
  readonly planes?: readonly (readonly number[])[];
  /** Changes a body's surface and its bounds, before regions and wall layers are made from them. */
  reshape?(index: number, surface: Shape): Shape;
  /** Whether fluid that reaches a point has met an opening, and so has not leaked. */
  sealed?(point: Point): boolean;
}

/** Called while the scene is built: it may use `spec`, `shapes`, `bounds` and `shape()`, but no region. */
export const sceneAdditions = (_scene: Scene): SceneAdditions => ({});
