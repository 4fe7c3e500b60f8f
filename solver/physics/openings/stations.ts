import { type Particle, type Pass, type Scalar, sumOf, type Tensor, type Vector } from '../../compute/index.ts';
import type { Opening } from '../../geometry/opening.ts';
import { minus } from '../../geometry/point.ts';
import type { ScalarField, VectorField } from '../../particles/field.ts';
import type { NeighbourList, Pair } from '../../particles/neighbour-list.ts';
import { ParticleSet } from '../../particles/particle-set.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import type { SectionFrame } from './frame.ts';

/** A buffer particle draws on the stations within this many spacings of its line. */
const LATERAL_REACH = 1.5;

type Averaged<T> = Tensor<T> & { mul(factor: Scalar): T };

/**
 * Fixed points across an opening that read the fluid just inside it. Every particle of a buffer takes its values from
 * the stations on its line, however deep it lies, so each line of the buffer moves as one.
 */
export class Stations {
  readonly set: ParticleSet;
  /** The stations near each fluid particle; empty for all but those around the buffer. */
  readonly around: NeighbourList;
  private readonly velocity: VectorField;
  private readonly pressure: ScalarField;
  /** 1 where there is fluid to read, fading to 0. */
  private readonly wetness: ScalarField;
  private readonly reading: Pass<'inflow' | 'wetArea'>;

  constructor(
    private readonly fluid: FluidParticles,
    opening: Opening,
    private readonly frame: SectionFrame,
    name: string,
  ) {
    const { engine, search, scene, spec } = fluid.world;
    const { kernel } = fluid;
    const set = new ParticleSet(engine, name, spec.dimension);
    this.set = set;
    const area = set.scalar('area');
    this.velocity = set.vector('velocity', { scratch: true });
    this.pressure = set.scalar('pressure', { scratch: true });
    this.wetness = set.scalar('wetness', { scratch: true });
    const nodes = opening.openNodes();
    set.add(nodes.length);
    nodes.forEach((node, k) => {
      set.position.write(k, minus(node.point, scene.origin));
      area.values[k] = node.area;
    });

    const located = search.track(set, { moving: false });
    this.around = search.neighbours(
      fluid.located,
      located,
      Math.hypot(opening.depth + spec.spacing, LATERAL_REACH * spec.spacing),
    );
    const nearby = search.neighbours(located, fluid.located, kernel.radius);
    this.reading = engine.pass('openings', set, (s) => {
      const presence = (pair: Pair): Scalar =>
        fluid.isHeld(pair.j).choose(0, kernel.value(pair).mul(fluid.volume.of(pair.j)));
      // Narrowed across the opening, so as to flatten a profile as little as possible.
      const weight = (pair: Pair): Scalar => presence(pair).mul(this.closeness(pair.r, 2));
      const share = nearby.sum(s, presence);
      const total = nearby.sum(s, weight);
      const mean = <T extends Averaged<T>>(value: (pair: Pair) => T): T =>
        nearby.sum(s, (pair) => value(pair).mul(weight(pair))).mul(total.max(1e-12).inverse());
      // A linear fit across the opening, so that a wall beside a station does not bias it; a plain mean along the flow, which is stable.
      const aside = ({ r }: Pair): Vector => frame.lateral(r).div(kernel.h);
      const centroid = mean(aside);
      const spread = mean((pair) => aside(pair).outer(aside(pair)))
        .sub(centroid.outer(centroid))
        .addDiagonal(0.005);
      const lever = spread.inverse().apply(centroid);
      const fitted = (value: (pair: Pair) => Scalar): Scalar =>
        mean(value).sub(
          mean((pair) => aside(pair).mul(value(pair)))
            .sub(centroid.mul(mean(value)))
            .dot(lever),
        );

      const velocity = frame.normal.map((_, axis) => fitted(({ j }) => fluid.velocity.of(j).parts[axis]));
      const wetness = total.mul(10).min(1);
      this.velocity.set(s, velocity);
      const pressure = mean(({ j, r }) =>
        fluid.pressure
          .of(j)
          .add(fluid.restingGravity.dot(r).mul(fluid.restDensity.of(j)))
          .mul(fluid.pressureWeight(j)),
      );
      this.pressure.set(s, pressure.div(mean(({ j }) => fluid.pressureWeight(j)).max(1e-12)));
      this.wetness.set(s, wetness);
      const wetArea = area.of(s).mul(share.sub(0.1).div(0.15).clamp(0, 1));
      return { inflow: sumOf(wetArea.mul(velocity.dot(frame.normal))), wetArea: sumOf(wetArea) };
    });
  }

  /** Reads the fluid, and gives the volume that enters each second with the area that it wets. */
  read(): { inflow: number; wetArea: number } {
    return this.reading.run();
  }

  /** What the stations on a particle's line have read, and whether any of them is wet. */
  seenBy(i: Particle): { velocity: Vector; pressure: Scalar; wetness: Scalar } {
    const { fluid, around } = this;
    const weight = ({ j, r, distanceSquared }: Pair): Scalar =>
      distanceSquared.lt(around.radius ** 2).choose(this.closeness(r, LATERAL_REACH).mul(this.wetness.of(j)), 0);
    const wetness = around.sum(i, weight);
    const mean = <T extends Averaged<T>>(value: (pair: Pair) => T): T =>
      around.sum(i, (pair) => value(pair).mul(weight(pair))).mul(wetness.max(1e-12).inverse());
    const head = ({ r }: Pair): Scalar => fluid.restingGravity.dot(r).mul(fluid.restDensity.of(i));
    return {
      wetness,
      velocity: mean(({ j }) => this.velocity.of(j)),
      pressure: mean((pair) => this.pressure.of(pair.j).add(head(pair))),
    };
  }

  /** Falls from 1 to 0 as an offset reaches `spacings` across the opening. */
  private closeness(offset: Vector, spacings: number): Scalar {
    return this.frame
      .lateral(offset)
      .normSquared()
      .div((spacings * this.fluid.kernel.spacing) ** 2)
      .complement()
      .max(0)
      .pow(3);
  }
}
