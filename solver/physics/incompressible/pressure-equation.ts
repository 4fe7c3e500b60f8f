import {
  maxOf,
  type Particle,
  type Pass,
  type Reduction,
  type Scalar,
  type Subject,
  scalar,
  sumOf,
  Uniform,
  type Vector,
} from '../../compute/index.ts';
import type { Property, ScalarField } from '../../particles/field.ts';
import type { Separation } from '../../particles/kernel.ts';
import type { Pair } from '../../particles/neighbour-list.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import type { WettedBoundary } from '../walls/surface.ts';
import { FluidSolve } from './solve.ts';
import { Stencil } from './stencil.ts';

/** A particle turns from inner to surface as the share of ∇·r that it lacks rises through these. A flat surface lacks 0.36. */
const [SURFACE_BEGINS, SURFACE_ENDS] = [0.1, 0.25];

/** What is forgotten of the pressure acts without viscosity, so beyond this νΔt/h² less and less may be. */
const STIFF_STEP = 3;

/** What distinguishes one projection from another. */
export interface Scheme {
  /** The share of the old pressure that acts in the predicted velocity. */
  readonly memory: number;
  /** The share of a density error that is undone while the flow travels one h. */
  readonly restoring: number;
  readonly rotational: boolean;
}

export interface Prediction {
  readonly step: Uniform;
  /** With the old pressure at work, and that pressure's part in it, reversed. */
  readonly acceleration: Property<Vector>;
  readonly pressureGradient: Property<Vector>;
}

type Totals = 'strain' | 'anchor' | 'source' | 'level' | 'volume';

/**
 * −∇·(∇p/ρ) = −∇·v/Δt, with the pair Laplacian of Shao and Lo (2003), eq. 16. Rows are weighted by volume, and walls and
 * inlets enter only the right-hand side, as the flux that they stop; so the matrix is symmetric.
 */
export class PressureEquation {
  readonly solve: FluidSolve<Scalar>;
  /** Of the predicted velocity. */
  readonly divergence: ScalarField;
  /** A particle's volume in cells of the lattice; zero in a buffer. */
  private readonly weight: ScalarField;
  /** What ties a particle to a known pressure, at a free surface or an outlet. */
  private readonly anchor: ScalarField;
  private readonly restoringRate = new Uniform();
  /** The share of the old pressure that does not act in the predicted velocity. */
  private readonly forgotten = new Uniform();
  private readonly offset = new Uniform();
  private readonly passes: { weigh: Pass; assemble: Pass<Totals>; balance: Pass; level: Pass<'level'>; lift: Pass };
  /** Brings the rows to order one, so that single precision serves at any scale. */
  private readonly scale: number;

  constructor(
    private readonly fluid: FluidParticles,
    private readonly boundaries: readonly WettedBoundary[],
    private readonly scheme: Scheme,
    private readonly prediction: Prediction,
  ) {
    const { set, neighbours, kernel, materials } = fluid;
    const cell = kernel.spacing ** set.dimension;
    this.scale = kernel.spacing ** 2 * materials[0].density;
    [this.divergence, this.weight, this.anchor] = ['divergence', 'weight', 'anchor'].map((name) =>
      set.scalar(`pressure ${name}`, { scratch: true }),
    );
    const { weight, anchor, offset } = this;
    this.solve = new FluidSolve(fluid, 'pressure', scalar(0), (i, x) => {
      const stencil = new Stencil(fluid, [], i);
      const outflow = neighbours.sum(i, (pair) =>
        conductance(stencil, pair, kernel.slope(pair).mul(weight.of(pair.j))).mul(x.of(i).sub(x.of(pair.j))),
      );
      return outflow
        .mul(cell * this.scale)
        .mul(weight.of(i))
        .add(anchor.of(i).mul(x.of(i)));
    });
    const { solution, source } = this.solve;
    this.passes = {
      weigh: set.pass('pressure', (i) => weight.set(i, fluid.isHeld(i).choose(0, fluid.volume.of(i).div(cell)))),
      assemble: set.pass('pressure', (i) => this.recordAssembly(i)),
      balance: set.pass('pressure', (i) => source.set(i, source.of(i).sub(offset.mul(weight.of(i))))),
      level: set.pass('pressure', (i) => ({ level: sumOf(solution.of(i).mul(weight.of(i))) })),
      lift: set.pass('pressure', (i) => solution.set(i, solution.of(i).add(offset))),
    };
  }

  /** Solves for the new pressure, and gives the largest error of the summed density. `speed` sets the pace of the step. */
  run(speed: number): number {
    const { passes, offset } = this;
    const { kernel, materials } = this.fluid;
    const viscosity = Math.min(...materials.map((material) => material.viscosity / material.density));
    const stiffness = (viscosity * this.prediction.step.value) / kernel.h ** 2;
    this.forgotten.value = (1 - this.scheme.memory) * Math.min(1, STIFF_STEP / stiffness);
    // Viscosity resists the restoring flow with a false pressure, so in a creeping flow it acts over a longer way.
    const viscous = viscosity / speed;
    const rate = (this.scheme.restoring * speed) / (kernel.h + (this.scheme.rotational ? viscous : 0));
    this.restoringRate.value = Math.min(rate, 1 / this.prediction.step.value);
    passes.weigh.run();
    const { strain, anchor, source, level, volume } = passes.assemble.run();
    // Where no pressure is given, the sources must add up to nothing, and the mean pressure is kept as it was.
    const floating = anchor === 0 && volume > 0;
    offset.value = source / volume;
    if (floating) passes.balance.run();
    this.solve.run();
    if (floating) {
      offset.value = (level - passes.level.run().level) / volume;
      passes.lift.run();
    }
    return strain;
  }

  private recordAssembly(i: Subject): Record<Totals, Reduction> {
    const { fluid, solve } = this;
    const { pressure, phases } = fluid;
    const { step, acceleration, pressureGradient } = this.prediction;
    const { forgotten } = this;
    const stencil = new Stencil(fluid, this.boundaries, i);
    const link = (pair: Pair, weight: Scalar): Scalar => conductance(stencil, pair, weight);
    const gain = (particle: Particle): Vector =>
      acceleration.of(particle).add(pressureGradient.of(particle).mul(forgotten)).mul(step);
    const divergence = stencil.divergence(gain, step);
    const { openness, toSurface } = this.surfaceOf(i, stencil);
    const toOutlets = stencil.overOutlets((pair, weight) => link(pair, weight).mul(stencil.crossing(pair).lever));
    const crowded = stencil.around.filledShare().sub(1);
    // Beside a free surface the sum falls short, so there only an excess is an error.
    const strain = fluid.exposure(i).gt(0).choose(crowded.max(0), crowded);

    const given = stencil.overOutlets((pair, weight) => {
      const crossing = stencil.crossing(pair);
      return link(pair, weight).mul(crossing.lever).mul(crossing.pressure);
    });
    // The left-hand side at the old pressure, as far as the prediction has already felt it.
    const remembered = stencil
      .overFluid((pair, weight) => link(pair, weight).mul(pressure.of(i).sub(pressure.of(pair.j))))
      .add(toSurface.mul(pressure.of(i)))
      .sub(stencil.overOutlets((pair, weight) => pair.r.mul(weight.mul(2))).dot(pressureGradient.of(i)));
    const tension = stencil.overFluid((pair, weight) => link(pair, weight).mul(phases.jump(i, pair.j)));
    // On disordered particles the Laplacian's sum also picks up the gradient (Fatehi and Manzari 2011).
    const stray = stencil.around.crowding().dot(pressureGradient.of(i)).mul(openness.complement()).mul(2);
    const source = strain
      .mul(this.restoringRate)
      .sub(divergence)
      .div(step)
      .add(given)
      .add(remembered.mul(forgotten.complement()))
      .add(tension.sub(stray).mul(forgotten));

    const held = fluid.isHeld(i);
    const row = (value: Scalar): Scalar => held.choose(0, value.mul(this.weight.of(i)).mul(this.scale));
    const anchor = row(toSurface.add(toOutlets));
    const coupling = stencil.overFluid((pair, weight) => pair.distanceSquared.gt(0).choose(link(pair, weight), 0));
    const diagonal = row(coupling).add(anchor);
    // Beside a given pressure the rotational term would only pull against it.
    const unanchored = anchor.mul(4).div(diagonal.max(1e-9)).complement().max(0);
    const predicted = stencil.divergence((particle) => acceleration.of(particle).mul(step), step);
    this.divergence.set(i, this.scheme.rotational ? predicted.mul(unanchored) : scalar(0));
    this.anchor.set(i, anchor);
    // A particle with no link at all, in a crevice or a buffer, keeps its pressure.
    const linked = diagonal.gt(1e-9);
    solve.inverseDiagonal.set(i, linked.choose(diagonal.inverse(), 0));
    solve.source.set(i, linked.choose(row(source), 0));
    solve.solution.set(i, pressure.of(i));
    return {
      strain: maxOf(held.choose(0, strain.abs())),
      anchor: sumOf(anchor),
      source: sumOf(row(source)),
      level: sumOf(pressure.of(i).mul(this.weight.of(i))),
      volume: sumOf(this.weight.of(i)),
    };
  }

  /**
   * The neighbours that a surface particle lacks stand in as images with the opposite pressure (Shao and Lo 2003), which
   * puts zero on the surface itself. How many it lacks follows from the full sum.
   */
  private surfaceOf(i: Particle, { around }: Stencil): { openness: Scalar; toSurface: Scalar } {
    const { fluid } = this;
    const { kernel } = fluid;
    const lack = around.positionDivergence().div(kernel.dimension).complement();
    const openness = lack
      .sub(SURFACE_BEGINS)
      .div(SURFACE_ENDS - SURFACE_BEGINS)
      .clamp(0, 1)
      .mul(fluid.exposure(i));
    // Without the particle itself, whose volume may be any.
    const slope = (pair: Separation): Scalar => pair.distanceSquared.gt(0).choose(kernel.slope(pair), 0);
    const missing = around.sum((pair, volume) => slope(pair).mul(volume)).sub(kernel.latticeSum(slope));
    return { openness, toSurface: missing.max(0).mul(openness).mul(4).div(fluid.restDensity.of(i)) };
  }
}

const conductance = (stencil: Stencil, pair: Pair, weight: Scalar): Scalar =>
  weight.mul(-2).div(stencil.faceDensity(pair));
