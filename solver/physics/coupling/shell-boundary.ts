import { Particle } from '../../compute/graph/recording.ts';
import { type Scalar, type Tensor, tensorSum, Vector } from '../../compute/index.ts';
import type { Property } from '../../particles/field.ts';
import type { NeighbourList, Pair } from '../../particles/neighbour-list.ts';
import type { Influence } from '../fluid/boundary.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import type { WettedBoundary, WettedSurface } from '../walls/surface.ts';
import { boundedPressure, extrapolationLever, unstuckPressure, wallDissipation } from '../walls/wall-terms.ts';
import { type Layer, type Sheet, type Stacking, standOff } from './sheet.ts';

/** The pressure, in ρc², that meets a fluid particle which has sunk one spacing into a shell's face. */
const GUARD_STIFFNESS = 0.5;

/** A shell's particle as one layer of its stack. */
class Imaginary extends Particle {
  constructor(
    real: Particle,
    readonly volume: Scalar,
  ) {
    super(real.rows, real.side);
  }
}

/** What one layer of one shell particle does to a fluid particle. Forces are per unit of the fluid's volume. */
interface Share {
  /** V∇W. */
  readonly gradient: Vector;
  readonly pressure: Scalar;
  readonly friction: Vector;
  /** The fluid's velocity less the shell's, and less the velocity carried on behind the face. */
  readonly relative: Vector;
  readonly slip: Vector;
}

/**
 * A shell in a fluid, which may wet both its sides. Each fluid particle carries its own pressure and velocity on into
 * the stack that it sees, so nothing is stored on the shell and the two sides never mix.
 */
export class ShellBoundary implements WettedBoundary {
  readonly neighbours: Pick<NeighbourList, 'sum'>;
  readonly wetting: NeighbourList;
  readonly volume: Property<Scalar> = { of: (particle) => (particle as Imaginary).volume };
  readonly velocity: Property<Vector>;
  readonly afterPrepare: (() => void)[] = [];
  private readonly list: NeighbourList;
  private readonly stacking: Stacking;

  /** `exposed` is 0 for particles that lie buried in a wall, otherwise 1. */
  constructor(
    private readonly fluid: FluidParticles,
    readonly surface: WettedSurface,
    private readonly sheet: Sheet,
    private readonly exposed: Property<Scalar> = surface.set.perBody([1]),
  ) {
    const { kernel, world } = fluid;
    const face = Math.max(sheet.thickness, kernel.spacing) / 2;
    this.stacking = { kernel, face, imaginary: world.spec.methods.coupling.imaginaryLayers };
    const radius = kernel.radius + standOff(this.stacking);
    this.list = world.search.neighbours(fluid.located, surface.located, radius);
    this.wetting = world.search.neighbours(surface.located, fluid.located, radius);
    this.velocity = surface.velocity;
    this.neighbours = {
      sum: (i, term) =>
        this.list.sum(i, ({ j, r }) =>
          tensorSum(this.stack(j, r).map((layer) => term({ ...layer, j: new Imaginary(j, layer.volume) }))),
        ),
    };
  }

  prepare(): void {
    for (const task of this.afterPrepare) task();
  }

  influence(i: Particle): Influence {
    const sum = <T extends Tensor<T>>(term: (share: Share) => T): T =>
      this.list.sum(i, ({ j, r }) => tensorSum(this.shares(i, j, r).map(term)));
    const own = this.fluid.ownPressure(i);
    return {
      pressureForce: sum(({ gradient, pressure }) => gradient.mul(own.add(pressure))).neg(),
      viscousForce: sum(({ friction }) => friction),
      divergence: sum(({ gradient, relative }) => relative.dot(gradient)).neg(),
      deformation: sum(({ gradient, slip }) => slip.outer(gradient)).neg(),
      viscosityGradient: Vector.zero(this.fluid.set.dimension),
      crowding: sum(({ gradient }) => gradient),
    };
  }

  reaction(a: Particle): { pressure: Vector; viscous: Vector } {
    const { fluid } = this;
    const sum = (term: (share: Share, f: Particle) => Vector): Vector =>
      this.wetting.sum(a, ({ j, r }: Pair) =>
        tensorSum(this.shares(j, a, r.neg()).map((share) => term(share, j))).mul(
          fluid.isHeld(j).choose(0, fluid.volume.of(j)),
        ),
      );
    return {
      pressure: sum(({ gradient, pressure }, f) => gradient.mul(fluid.pressure.of(f).add(pressure))),
      viscous: sum(({ friction }) => friction).neg(),
    };
  }

  private stack(a: Particle, r: Vector): Layer[] {
    const layers = this.sheet.stack(a, r, this.stacking);
    return layers.map((layer) => ({ ...layer, volume: layer.volume.mul(this.exposed.of(a)) }));
  }

  /** `r` points from the shell's particle to the fluid's. */
  private shares(f: Particle, a: Particle, r: Vector): Share[] {
    const { fluid, surface } = this;
    const { kernel, settings } = fluid;
    const facing = this.sheet.facing(a, r);
    const height = r.dot(facing);
    const clearance = height.sub(this.stacking.face);
    const relative = fluid.velocity.of(f).sub(surface.velocity.of(a));
    const density = fluid.restDensity.of(f);
    const support = fluid.restingGravity.sub(surface.acceleration.of(a)).mul(density);
    // Past the middle surface a particle would be pushed out on the wrong side, so one that is inside the face is
    // turned back even if the fluid has no pressure. Beyond a free edge there is no face to be inside.
    const over = r
      .normSquared()
      .sub(height.square())
      .div(kernel.spacing ** 2)
      .complement()
      .max(0);
    const guard = clearance
      .min(0)
      .mul(over)
      .mul(density)
      .mul((-GUARD_STIFFNESS * settings.soundSpeed ** 2) / kernel.spacing);
    return this.stack(a, r).map((layer) => {
      const weight = kernel.slope(layer).mul(layer.volume);
      const carried = boundedPressure(fluid, fluid.pressure.of(f).sub(support.dot(layer.r)));
      const dissipation = wallDissipation(fluid, relative.dot(layer.r), relative.dot(facing), { ...layer, j: a });
      const slip = relative.mul(extrapolationLever(fluid, layer.depth, clearance).add(1));
      return {
        gradient: layer.r.mul(weight),
        pressure: unstuckPressure(fluid, f, carried).add(dissipation.mul(density)).add(guard),
        friction: slip.mul(weight.mul(fluid.viscosity.of(f)).mul(2)),
        relative,
        slip,
      };
    });
  }
}
