import { InputError } from '../../case/problem.ts';
import { gravityOf } from '../../case/query.ts';
import type { Load } from '../../case/schema/supports.ts';
import { type Particle, type Vector, vector } from '../../compute/index.ts';
import { takenBy } from '../../geometry/held.ts';
import type { Sample } from '../../geometry/lattice.ts';
import { norm, type Point } from '../../geometry/point.ts';
import type { Shape } from '../../geometry/shape.ts';
import type { VectorField } from '../../particles/field.ts';
import type { Formulation } from './formulation.ts';
import type { StructureParticles } from './particles.ts';

/** Gravity and a structure's loads. Each load has a field that says how much of it each particle takes. */
export class Loads {
  private readonly shares: VectorField[];

  constructor(
    private readonly particles: StructureParticles,
    private readonly sample: Sample,
    private readonly formulation: Formulation,
  ) {
    const { set, body } = particles;
    this.shares = body.loads.map(({ type }, k) =>
      type === 'pressure' ? set.vector(`load${k}`) : set.field(`load${k}`, vector([0])),
    );
  }

  /** Fills in the shares, once the neighbour lists exist. */
  distribute(): void {
    const { body, world, index } = this.particles;
    body.loads.forEach((load, k) => {
      const spec = load.type === 'point' ? undefined : load.region;
      const region = spec && world.scene.shape(spec, ['bodies', index, 'loads', k, 'region']);
      if (load.type === 'point') this.atPoint(this.shares[k], load.at);
      else if (load.type === 'pressure' || load.type === 'traction') this.overSurface(load, this.shares[k], region);
      else this.overParticles(load, this.shares[k], region);
      if (!this.shares[k].arrays.some((values) => values.some((share) => Math.abs(share) > 0)))
        throw new InputError(`Load ${k + 1} of "${body.name}" reaches no particle. Move or enlarge its region.`);
    });
  }

  acceleration(i: Particle): Vector {
    const { particles } = this;
    const deformation = this.formulation.deformation.of(i);
    const forceOf = (load: Load, share: Vector): Vector => {
      // Nanson's formula carries the area along.
      if (load.type === 'pressure')
        return deformation.cofactor().apply(share).mul(particles.evaluate(load.pressure, i).neg());
      const given = load.type === 'traction' ? load.traction : load.type === 'body' ? load.acceleration : load.force;
      return particles.evaluateVector(given, i).mul(share.parts[0]);
    };
    return particles.body.loads.reduce(
      (sum, load, k) => sum.add(forceOf(load, this.shares[k].of(i)).div(particles.mass.of(i))),
      vector(gravityOf(particles.world.spec)),
    );
  }

  private atPoint({ values }: VectorField, point: Point): void {
    // The weights that interpolate at a point also share a force there, keeping its sum and its moment.
    for (const { index, weight } of this.particles.sharesAt(point) ?? []) values[index] += weight;
  }

  private overSurface(load: Load, { arrays }: VectorField, region: Shape | undefined): void {
    this.formulation.forEachExposed(region, (particle, share, area) => {
      const amount = load.type === 'pressure' ? area : [norm(area)];
      for (const [k, values] of arrays.entries()) values[particle] += share * amount[k];
    });
  }

  private overParticles(load: Load, { values }: VectorField, region: Shape | undefined): void {
    const { particles } = this;
    const { set, measure, material, thickness, spacing } = particles;
    const taken = region ? takenBy(region, this.sample, spacing) : () => true;
    let whole = 0;
    for (let k = 0; k < set.count; k++) {
      values[k] = taken(particles.startOf(k)) ? measure.values[k] : 0;
      whole += values[k];
    }
    const scale = load.type === 'body' ? material.density * thickness : 1 / whole;
    for (let k = 0; k < set.count; k++) values[k] *= scale;
  }
}
