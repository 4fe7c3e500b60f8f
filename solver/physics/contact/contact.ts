import { type Particle, type Pass, type Scalar, scalar, tensorSum, type Vector } from '../../compute/index.ts';
import type { ScalarField } from '../../particles/field.ts';
import { Kernel } from '../../particles/kernel.ts';
import type { NeighbourList, Pair } from '../../particles/neighbour-list.ts';
import { type Layer, layerDepths, Sheet, type Stacking, standOff } from '../coupling/sheet.ts';
import type { World } from '../system.ts';
import type { Contactor } from './contactor.ts';

/** Wide enough that a face of particles feels flat to what slides over it. */
const SMOOTHING_RATIO = 1.3;
/** Damping may raise the pressure to this many times the elastic part, so that it too starts from zero. */
const MOST_DAMPING = 4;

/** Two bodies that may touch, or one that may touch itself. */
export interface Encounter {
  readonly bodies: readonly [Contactor, Contactor];
  /** Rigid bodies have no damping of their own: the pressure leads the overlap by this time. */
  readonly dampingTime: number;
}

/** ∫W over a plane at some distance from the kernel's centre. */
function overPlane(kernel: Kernel, distance: number): number {
  const step = kernel.radius / 200;
  let sum = 0;
  for (let aside = step / 2; aside < kernel.radius; aside += step)
    sum += kernel.valueAt(Math.hypot(aside, distance)) * (kernel.dimension === 2 ? 2 : 2 * Math.PI * aside) * step;
  return sum;
}

/** How the particles of one body feel another. */
class Touch {
  readonly list: NeighbourList;
  /** The contact pressure times the particle's volume. */
  readonly load: ScalarField;
  readonly calibration: Pass;
  readonly measurement: Pass;
  private readonly kernel: Kernel;

  constructor(
    private readonly world: World,
    readonly own: Contactor,
    readonly other: Contactor,
    dampingTime: number,
  ) {
    const { set, matter } = own;
    const spacing = Math.max(own.spacing, other.spacing);
    const kernel = new Kernel('wendland', set.dimension, spacing, SMOOTHING_RATIO);
    this.kernel = kernel;
    const standOffs = [own, other].map((body) => (body.matter instanceof Sheet ? standOff(this.stacking(body)) : 0));
    const radius = standOffs.reduce((sum, offset) => sum + Math.abs(offset), kernel.radius);
    this.list = world.search.neighbours(own.located, other.located, radius);
    this.load = set.scalar(`load from ${other.set.name}`);
    const allowed = set.scalar(`density allowed from ${other.set.name}`);
    // The softer body sets the stiffness, so that contact is no quicker than the waves in either.
    const stiffness = Math.min(own.stiffness(spacing), other.stiffness(spacing));

    // Eqs. 58 and 60, over ρ₀.
    const density = (i: Particle): Scalar =>
      this.list.sum(i, ({ j, r }) =>
        tensorSum(this.seen(i, j, r).map((layer) => kernel.value(layer).mul(layer.volume))),
      );
    const growth = (i: Particle): Scalar =>
      this.list.sum(i, ({ j, r }) =>
        own.velocity
          .of(i)
          .sub(other.velocity.of(j))
          .dot(this.gradient(i, j, r)),
      );
    // Bodies that are drawn overlapping, as at a clamp or a hinge, are not thrown apart.
    this.calibration = set.pass('contact', (i) => allowed.set(i, density(i).max(this.touchingDensity())));
    this.measurement = set.pass(
      'contact',
      (i) => {
        const overlap = density(i).sub(allowed.of(i)).max(0);
        const damped = dampingTime
          ? overlap.add(growth(i).mul(dampingTime)).clamp(0, overlap.mul(MOST_DAMPING))
          : overlap;
        const volume = matter instanceof Sheet ? matter.area.of(i).mul(spacing) : matter.of(i);
        this.load.set(i, damped.mul(volume).mul(stiffness));
      },
      { onlyNear: [this.list] },
    );
  }

  /** What the other body's particle `a` adds to the gradient of the density at `i`. `r` points from `a` to `i`. */
  gradient(i: Particle, a: Particle, r: Vector): Vector {
    return tensorSum(this.seen(i, a, r).map((layer) => layer.r.mul(this.kernel.slope(layer).mul(layer.volume))));
  }

  private stacking({ matter, spacing }: Contactor): Stacking {
    const face = Math.max(matter instanceof Sheet ? matter.thickness : 0, spacing) / 2;
    return { kernel: this.kernel, face, imaginary: this.world.spec.methods.coupling.imaginaryLayers };
  }

  private seen(i: Particle, a: Particle, r: Vector): Omit<Layer, 'depth'>[] {
    const { own, other } = this;
    const shift =
      own.matter instanceof Sheet ? own.matter.facing(i, r.neg()).mul(standOff(this.stacking(own))) : r.mul(0);
    const toViewer = r.add(shift);
    const distanceSquared = toViewer.normSquared();
    const layers =
      other.matter instanceof Sheet
        ? other.matter.stack(a, r, this.stacking(other), shift)
        : [{ r: toViewer, distanceSquared, distance: distanceSquared.sqrt(), volume: other.matter.of(a) }];
    // Within one body, only what started out of range counts.
    const start = own === other ? own.reference : undefined;
    const counts =
      start
        ?.of(i)
        .sub(start.of(a))
        .normSquared()
        .gt(this.list.radius ** 2)
        .choose(1, 0) ?? scalar(1);
    return layers.map((layer) => ({ ...layer, volume: layer.volume.mul(counts) }));
  }

  /** The density at which two flat faces just meet. Without this offset bodies would repel from a kernel's width. */
  private touchingDensity(): number {
    const { kernel, own, other } = this;
    const [near, step] = [own, other].map(({ matter, spacing }) =>
      matter instanceof Sheet ? kernel.spacing : spacing,
    );
    const depths =
      other.matter instanceof Sheet
        ? layerDepths(this.stacking(other))
        : Array.from({ length: Math.ceil(kernel.radius / step) }, (_, k) => (k + 0.5) * step);
    return depths.reduce((sum, depth) => sum + step * overPlane(kernel, near / 2 + depth), 0);
  }
}

/**
 * Frictionless contact by the contact density of Wu, Zhang, Kong and Hu, eqs. 58–61. Both particles of a pair work out
 * the same two terms, each one's pressure on the stack that it sees, so their forces are exact opposites.
 */
export class Contact {
  private readonly touches: readonly Touch[];
  private readonly forces: readonly Pass[];

  constructor(world: World, encounters: readonly Encounter[]) {
    const touches = encounters.flatMap(({ bodies: [a, b], dampingTime }) => [
      new Touch(world, a, b, dampingTime),
      ...(a === b ? [] : [new Touch(world, b, a, dampingTime)]),
    ]);
    this.touches = touches;
    const forceFrom = (touch: Touch, i: Particle): Vector => {
      const back = touches.find(({ own, other }) => own === touch.other && other === touch.own) as Touch;
      return touch.list.sum(i, ({ j, r }: Pair) =>
        back
          .gradient(j, i, r.neg())
          .mul(back.load.of(j))
          .sub(touch.gradient(i, j, r).mul(touch.load.of(i))),
      );
    };
    this.forces = [...new Set(touches.map(({ own }) => own))].flatMap((body) => {
      const felt = touches.filter(({ own }) => own === body);
      const { force } = body;
      if (!force) return [];
      return body.set.pass('contact', (i) => force.set(i, tensorSum(felt.map((touch) => forceFrom(touch, i)))));
    });
  }

  start(): void {
    for (const { calibration } of this.touches) calibration.run();
  }

  /** Needs valid neighbour lists. */
  update(): void {
    for (const { measurement } of this.touches) measurement.run();
    for (const pass of this.forces) pass.run();
  }
}
