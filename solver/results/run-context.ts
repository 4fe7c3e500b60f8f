import { smoothingRatio } from '../case/fluid-settings.ts';
import { periodsOf } from '../case/query.ts';
import type { Case } from '../case/schema/case.ts';
import type { Point } from '../geometry/point.ts';
import { type Pose, unposed } from '../geometry/pose.ts';
import type { Scene } from '../geometry/scene.ts';
import { Kernel } from '../particles/kernel.ts';
import type { Cloud } from '../particles/sampling.ts';
import type { Frame } from './frame.ts';
import { frameCloud, type Periods, type Selection, select } from './frame-cloud.ts';
import { wallPoses } from './poses.ts';

/** The places and volumes of several selections, as one frame. */
function gathered(selections: readonly Selection[]): Frame {
  const count = selections.reduce((sum, { indices }) => sum + indices.length, 0);
  const [position, volume] = [new Float64Array(3 * count), new Float32Array(count)];
  let k = 0;
  for (const { frame, indices } of selections) {
    for (const index of indices) {
      for (let axis = 0; axis < 3; axis++) position[3 * k + axis] = frame.position[3 * index + axis];
      volume[k++] = frame.volume[index];
    }
  }
  return { time: 0, count, position, volume, body: new Uint8Array(count), fields: {} };
}

/** What surrounds the particles of a run's frames: its case, its kernel and its walls. */
export class RunContext {
  readonly spec: Case;
  readonly periods: Periods;
  readonly walls: Selection | undefined;
  private searchableWalls: Cloud | undefined;

  /** `walls` is the run's walls.vtp, if it has one. `poses` places the moving walls, by their index in the case. */
  constructor(
    readonly scene: Scene,
    walls?: Frame,
    readonly poses: ReadonlyMap<number, Pose> = new Map(),
    readonly kernel = new Kernel(
      scene.spec.methods.fluid.kernel,
      scene.spec.dimension,
      scene.spec.spacing,
      smoothingRatio(scene.spec),
    ),
  ) {
    this.spec = scene.spec;
    this.periods = periodsOf(scene.spec);
    this.walls = walls && select(walls, () => true);
  }

  /** The same, with the walls that move where a frame has them. */
  at(frame: Frame): RunContext {
    const poses = wallPoses(this.spec, frame);
    if (poses.size === 0) return this;
    const moving = select(frame, (index) => poses.has(frame.body[index]));
    return new RunContext(this.scene, gathered(this.walls ? [this.walls, moving] : [moving]), poses, this.kernel);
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

  /** A frame's fluids and structures. It also holds the particles of moving walls, which are drawn as surfaces. */
  matter(frame: Frame): Selection {
    const wall = this.spec.bodies.map(({ type }) => type === 'wall');
    return select(frame, (index) => !wall[frame.body[index]]);
  }

  /** The distance to the nearest wall's surface; negative behind it. */
  clearance(point: Point): number {
    return this.spec.bodies.reduce((nearest, { type }, index) => {
      if (type !== 'wall') return nearest;
      const pose = this.poses.get(index);
      return Math.min(nearest, this.scene.wallSurface(index).distance(pose ? unposed(pose, point) : point));
    }, Infinity);
  }
}
