import { smoothingRatio } from '../case/fluid-settings.ts';
import { periodsOf } from '../case/query.ts';
import type { Case } from '../case/schema/case.ts';
import type { Point } from '../geometry/point.ts';
import type { Scene } from '../geometry/scene.ts';
import { Kernel } from '../particles/kernel.ts';
import type { Cloud } from '../particles/sampling.ts';
import type { Frame } from './frame.ts';
import { frameCloud, type Periods, type Selection, select } from './frame-cloud.ts';

/** What all the frames of a run share: its case, its kernel and its walls. */
export class RunContext {
  readonly spec: Case;
  readonly kernel: Kernel;
  readonly periods: Periods;
  readonly walls: Selection | undefined;
  private searchableWalls: Cloud | undefined;

  /** `walls` is the run's walls.vtp, if it has one. */
  constructor(
    readonly scene: Scene,
    walls?: Frame,
  ) {
    const { spec } = scene;
    this.spec = spec;
    this.kernel = new Kernel(spec.methods.fluid.kernel, spec.dimension, spec.spacing, smoothingRatio(spec));
    this.periods = periodsOf(spec);
    this.walls = walls && select(walls, () => true);
  }

  get wallCloud(): Cloud | undefined {
    this.searchableWalls ??= this.walls && this.cloud(this.walls);
    return this.searchableWalls;
  }

  cloud(selection: Selection): Cloud {
    return frameCloud(selection, this.kernel.radius / 2, this.periods);
  }

  /** Tells whether a particle of the frame is fluid. */
  isFluid({ body }: Frame): (index: number) => boolean {
    const fluid = this.spec.bodies.map(({ type }) => type === 'fluid');
    return (index) => fluid[body[index]];
  }

  /** The distance to the nearest wall's surface; negative behind it. */
  clearance(point: Point): number {
    return this.spec.bodies.reduce(
      (nearest, { type }, index) =>
        type === 'wall' ? Math.min(nearest, this.scene.wallSurface(index).distance(point)) : nearest,
      Infinity,
    );
  }
}
