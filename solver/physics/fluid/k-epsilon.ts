import { maxOf, type Particle, type Pass, type Scalar, type Subject, Uniform } from '../../compute/index.ts';
import { sizeOf } from '../../geometry/point.ts';
import type { ScalarField } from '../../particles/field.ts';
import type { StepLimit } from '../system.ts';
import type { FluidExtension } from './extension.ts';
import type { FluidParticles } from './particles.ts';
import type { Surroundings } from './surroundings.ts';
import { VON_KARMAN, WALL_DISTANCE, wallDrag } from './wall-law.ts';

/** Launder and Spalding (1974). */
const [C_MU, C_1, C_2, SIGMA_EPSILON] = [0.09, 1.44, 1.92, 1.3];
/** The length of the eddies at the start and at inlets, as a share of the flow's width. */
const EDDY_LENGTH = 0.07;
/** A particle is in the layer beside a wall if the wall fills this much of its kernel. */
const WALL_SHARE = 0.1;

/**
 * The standard k–ε model with wall functions, as in Zhan and Chen, eqs. 41 to 45. It moves on once per advection
 * step. k and ε are stored as their excess over the inflow's, so new particles start with the inflow's values.
 */
export class KEpsilon implements FluidExtension {
  private readonly state: { elapsed: number; greatestViscosity: number };
  private readonly inflow: { readonly k: number; readonly epsilon: number };
  private readonly fields: Record<'k' | 'epsilon', { readonly now: ScalarField; readonly next: ScalarField }>;
  private readonly interval = new Uniform();
  private readonly update: Pass<'greatest'>;

  constructor(
    private readonly fluid: FluidParticles,
    private readonly eddyViscosity: ScalarField,
  ) {
    const { set, settings, world, restDensity } = fluid;
    this.state = world.remember('turbulence', { elapsed: 0, greatestViscosity: 0 });
    const k = 1.5 * (settings.turbulenceIntensity * settings.flowSpeed) ** 2;
    const width = Math.min(...sizeOf(world.scene.shapes[fluid.bodies[0]].bounds));
    this.inflow = { k, epsilon: (C_MU ** 0.75 * k ** 1.5) / (EDDY_LENGTH * width) };
    const pair = (name: string): typeof this.fields.k => ({
      now: set.scalar(name),
      next: set.scalar(`${name}Next`, { scratch: true }),
    });
    this.fields = { k: pair('turbulentEnergy'), epsilon: pair('turbulentDissipation') };
    this.update = set.pass('turbulence', (i) => {
      const [k, epsilon] = (['k', 'epsilon'] as const).map((name) => {
        const value = this.fields[name].next.of(i).max(1e-6 * this.inflow[name]);
        this.fields[name].now.set(i, value.sub(this.inflow[name]));
        return value;
      });
      // No eddy is larger than the flow is wide.
      const viscosity = k.square().mul(C_MU).div(epsilon).min(k.sqrt().mul(width));
      eddyViscosity.set(i, viscosity.mul(restDensity.of(i)));
      return { greatest: maxOf(viscosity) };
    });
  }

  beforeSurvey(): void {
    // A long wait for a survey must not make the diffusion unstable.
    this.interval.value = Math.min(this.state.elapsed, this.stepLimit().step);
    this.state.elapsed = 0;
  }

  recordSurvey(i: Subject, around: Surroundings): void {
    const { fluid, interval, eddyViscosity } = this;
    const [k, epsilon] = [this.value('k', i), this.value('epsilon', i)];
    const production = around
      .velocityGradient()
      .symmetricPart()
      .normSquared()
      .mul(eddyViscosity.of(i))
      .mul(2)
      .div(fluid.restDensity.of(i));
    // The losses are taken implicitly, which keeps both positive.
    const decay = epsilon.div(k).mul(interval);
    const free = {
      k: k.add(production.add(this.diffusion('k', i, 1)).mul(interval)).div(decay.add(1)),
      epsilon: epsilon
        .add(production.mul(decay).mul(C_1))
        .add(this.diffusion('epsilon', i, SIGMA_EPSILON).mul(interval))
        .div(decay.mul(C_2).add(1)),
    };
    const speed = around.speedPastWalls();
    const friction = wallDrag(fluid, i, speed).mul(speed).div(fluid.restDensity.of(i));
    const atWall = {
      k: friction.div(Math.sqrt(C_MU)),
      epsilon: friction.mul(friction.sqrt()).div(VON_KARMAN * WALL_DISTANCE * fluid.kernel.spacing),
    };
    const besideWall = around.wallShare().mul(Number(fluid.settings.wallLaw)).gt(WALL_SHARE);
    for (const name of ['k', 'epsilon'] as const) {
      this.fields[name].next.set(
        i,
        fluid.isHeld(i).choose(this.value(name, i), besideWall.choose(atWall[name], free[name])),
      );
    }
  }

  afterSurvey(): void {
    this.state.greatestViscosity = Math.max(0, this.update.run().greatest);
  }

  afterStep(step: number): void {
    this.state.elapsed += step;
  }

  stepLimit(): StepLimit {
    return { step: (0.08 * this.fluid.kernel.h ** 2) / this.state.greatestViscosity, cause: 'eddy viscosity' };
  }

  private value(name: 'k' | 'epsilon', particle: Particle): Scalar {
    return this.fields[name].now.of(particle).add(this.inflow[name]);
  }

  private diffusion(name: 'k' | 'epsilon', i: Particle, prandtl: number): Scalar {
    const { neighbours, kernel, volume, molecularViscosity, restDensity, phases } = this.fluid;
    const diffusivity = (particle: Particle): Scalar =>
      molecularViscosity.of(particle).add(this.eddyViscosity.of(particle).div(prandtl));
    const flux = neighbours.sum(i, (pair) => {
      const difference = this.fields[name].now.of(i).sub(this.fields[name].now.of(pair.j));
      const exchange = difference.mul(diffusivity(i).add(diffusivity(pair.j)));
      return phases
        .same(i, pair.j)
        .choose(exchange, 0)
        .mul(kernel.slope(pair).mul(volume.of(pair.j)));
    });
    return flux.div(restDensity.of(i));
  }
}
