import { moduliOf, waveSpeed } from '../../case/structure-settings.ts';
import { Matrix, type Particle, type Scalar, type Subject, tensorSum, Vector, vector } from '../../compute/index.ts';
import { takenBy } from '../../geometry/held.ts';
import { cross, type Point, times } from '../../geometry/point.ts';
import { perpendicular } from '../../geometry/primitives.ts';
import type { Shape } from '../../geometry/shape.ts';
import type { ShellSample } from '../../geometry/shell-sample.ts';
import { momentShare } from '../../particles/correction.ts';
import type { MatrixField, Property, VectorField } from '../../particles/field.ts';
import type { Pair } from '../../particles/neighbour-list.ts';
import { eigenvalueBound } from '../materials/model.ts';
import type { Forces, Formulation, Stepper, StepperContext, Stresses } from '../structure/formulation.ts';
import type { StructureParticles } from '../structure/particles.ts';
import type { Supports } from '../structure/supports.ts';
import { Verlet } from '../structure/verlet.ts';
import { Director } from './director.ts';
import { meanStretch, measuresOf, Section } from './section.ts';

/** The share of the shear modulus with which a bond resists straying along the surface. */
const SLIDING_CONTROL = 0.1;
/** In D/spacing²: the shear stiffness of the bonds that cancels the leading error of bending waves on a line. */
const BOND_SHEAR = 32 / 3;
const DEGENERATE = 1e-4;

/** Σ weightₐ vectorₐ. */
const combined = (vectors: readonly Vector[], weights: Vector): Vector =>
  tensorSum(vectors.map((each, a) => each.mul(weights.parts[a])));

/**
 * The single-layer Mindlin shell of Wu, Zhang and Hu (2024). Its forces are the exact derivatives of a strain energy,
 * so it keeps momentum and cannot gain energy.
 *
 * Gradients at particles do not see zigzags. Across the surface, the bonds therefore carry some of the transverse shear;
 * along it, they resist departing from the particle's gradient.
 */
export class MindlinShell implements Formulation, Forces {
  readonly deformation: MatrixField;
  readonly storedEnergy: Property<Scalar>;
  readonly normal: VectorField;
  readonly damping: number;
  private readonly section: Section;
  private readonly director: Director;
  /** Rows: the undeformed axes along the surface, then its normal. */
  private readonly axes: MatrixField;
  /** The reduced correction: the inverse of the moment matrix in those axes. */
  private readonly correction: MatrixField;
  /** How far the corrected gradient of the undeformed surface leans out of those axes. */
  private readonly lean: VectorField;
  private readonly restMeasures: VectorField;
  private readonly strains: VectorField;
  /** The corrected forces and moments that neighbours read, and the shear's pull on the director; all times the area. */
  private readonly forces: MatrixField;
  private readonly moments: MatrixField;
  private readonly shearPull: VectorField;
  private readonly bondShear: number;
  private readonly sliding: number;

  constructor(
    private readonly particles: StructureParticles,
    supports: Supports,
    private readonly sample: ShellSample,
  ) {
    const { set, world, material, thickness, spacing } = particles;
    const { hourglassControl, damping } = world.spec.methods.shell;
    const directions = set.dimension - 1;
    const moduli = moduliOf(material);
    this.section = new Section(moduli, thickness, directions);
    this.director = new Director(particles, supports);
    this.normal = this.director.normal;
    this.damping = damping;
    this.deformation = set.matrix('deformation');
    this.axes = set.matrix('axes');
    this.correction = set.field('correction', Matrix.identity(directions));
    this.lean = set.field('lean', Vector.zero(directions));
    this.restMeasures = set.field('restMeasures', this.section.shape);
    this.strains = set.field('strains', this.section.shape);
    this.forces = set.matrix('forces', { scratch: true });
    this.moments = set.matrix('moments', { scratch: true });
    this.shearPull = set.vector('shearPull', { scratch: true });
    const wanted = (hourglassControl * BOND_SHEAR * this.section.bendingStiffness) / spacing ** 2;
    this.bondShear = Math.min(wanted, this.section.shearStiffness / 2);
    this.sliding = hourglassControl * SLIDING_CONTROL * moduli.shear * thickness;
    this.storedEnergy = { of: (i) => this.energy(i) };

    sample.normals.forEach((normal, k) => {
      const first = directions === 1 ? [normal[1], -normal[0]] : perpendicular(normal);
      this.axes.write(k, [...first, ...(directions === 2 ? cross(normal, first) : []), ...normal]);
      this.normal.write(k, normal);
    });
  }

  stepper(context: StepperContext): Stepper {
    return new Verlet(this.particles, this, context);
  }

  prepare(i: Subject): void {
    const { neighbours, velocity } = this.particles;
    const [axes, normal] = [this.alongSurface(i), this.restNormal(i)];
    const moment = neighbours.sum(i, (pair) => momentShare(pair.r, this.weight(pair)));
    const reduced = Matrix.build(axes.length, (a, b) => axes[a].dot(moment.apply(axes[b])));
    const correction = reduced.determinant().gt(DEGENERATE).choose(reduced.inverse(), reduced.mul(0));
    const lean = correction.apply(vector(axes.map((axis) => normal.dot(moment.apply(axis)))));
    const turns = this.derivatives(i, correction, ({ j }) => normal.sub(this.restNormal(j)));
    this.correction.set(i, correction);
    this.lean.set(i, lean);
    this.restMeasures.set(i, this.section.pack(measuresOf(this.restTangents(i, lean), normal, turns)));
    const rates = this.derivatives(i, correction, ({ j }) => velocity.of(i).sub(velocity.of(j)));
    this.director.launch(i, combined(axes, vector(rates.map((rate) => rate.dot(normal).neg()))));
  }

  drift(i: Subject): void {
    this.director.drift(i);
  }

  strain(i: Subject): ReturnType<Forces['strain']> {
    const { particles, section } = this;
    const { world, body, kernel, thickness, perStep } = particles;
    const [axes, normal, area] = [this.alongSurface(i), this.normal.of(i), particles.measure.of(i)];
    const [correction, lean] = [this.correction.of(i), this.lean.of(i)];
    const stretches = this.derivatives(i, correction, (pair) => particles.moved(i, pair));
    const tangents = this.restTangents(i, lean).map((rest, a) => rest.add(stretches[a]));
    const turns = this.derivatives(i, correction, ({ j }) => normal.sub(this.normal.of(j)));
    const measures = measuresOf(tangents, normal, turns);
    const strains = section.pack(measures).sub(this.restMeasures.of(i));

    // Eqs. 58–60: the viscosity scales with h along the surface, but with the thickness through it.
    const speed = waveSpeed(world.spec, body);
    const [now, rate] = [strains, strains.sub(this.strains.of(i)).mul(perStep)].map((each) => section.unpack(each));
    const [along, through] = [kernel.h, Math.min(kernel.h, thickness)].map(
      (size) => (this.damping * size) / (2 * speed),
    );
    const resisting = section.forces(
      {
        membrane: now.membrane.add(rate.membrane.mul(along)),
        bending: now.bending.add(rate.bending.mul(along)),
        shear: now.shear.add(rate.shear.mul(through)),
      },
      section.shearStiffness - this.bondShear,
    );
    // The bending measure depends on the stretch too, so its moment also pulls along the surface.
    const [stretch, { shear }] = [meanStretch(tangents), resisting];
    const bending = resisting.bending.div(stretch);
    const membrane = resisting.membrane.addDiagonal(bending.dot(measures.bending).div(stretch.mul(-axes.length)));
    const duals = axes.map((_, a) => combined(axes, correction.row(a)).mul(area));
    const forces = axes.map((axis, a) => {
      const force = combined(tangents, membrane.row(a))
        .add(combined(turns, bending.row(a)))
        .add(normal.mul(shear.parts[a]));
      return force.outer(duals[a]).sub(this.flattened(i, tangents[a]).outer(axis).mul(area.mul(this.sliding)));
    });
    const deformation = tensorSum([
      ...tangents.map((tangent, a) => tangent.sub(normal.mul(lean.parts[a])).outer(axes[a])),
      normal.outer(this.restNormal(i)),
    ]);
    this.strains.set(i, strains);
    this.deformation.set(i, deformation);
    this.forces.set(i, tensorSum(forces));
    this.moments.set(i, tensorSum(duals.map((dual, a) => combined(tangents, bending.row(a)).outer(dual))));
    this.shearPull.set(i, combined(tangents, shear).mul(area));
    const stiffening = eigenvalueBound(now.membrane)
      .mul(3)
      .add(1 + this.sliding / (moduliOf(particles.material).young * thickness));
    return { waveSquared: stiffening.mul(speed ** 2), volumeRatio: deformation.determinant() };
  }

  force(i: Subject): Vector {
    const { neighbours, measure, mass } = this.particles;
    const bondShear = (pair: Pair): Scalar =>
      this.bondSlant(i, pair)
        .mul(measure.of(i).add(measure.of(pair.j)))
        .mul(this.bondShear / 2);
    const force = neighbours.sum(i, (pair) => {
      const { j, r } = pair;
      const bond = this.bond(i, pair);
      const sliding = [i, j].map((end) => this.flattened(end, bond).mul(measure.of(end).mul(this.sliding)));
      const shear = this.normal.of(i).add(this.normal.of(j)).mul(bondShear(pair));
      return tensorSum([this.forces.of(i).add(this.forces.of(j)).apply(r), shear, ...sliding]).mul(this.weight(pair));
    });
    const turning = neighbours.sum(i, (pair) => {
      const stray = this.stray(i, pair);
      const sliding = stray.mul(stray.dot(this.normal.of(i)).mul(measure.of(i).mul(-this.sliding)));
      const bending = this.moments.of(i).add(this.moments.of(pair.j)).apply(pair.r);
      return tensorSum([bending, this.bond(i, pair).mul(bondShear(pair)), sliding]).mul(this.weight(pair));
    });
    this.director.kick(i, turning.sub(this.shearPull.of(i)));
    return force.div(mass.of(i));
  }

  stresses(i: Particle): Stresses {
    return this.section.stresses(this.section.unpack(this.strains.of(i)));
  }

  forEachExposed(region: Shape | undefined, visit: (particle: number, share: number, area: Point) => void): void {
    const { particles } = this;
    const { set, measure, spacing } = particles;
    const taken = region ? takenBy(region, this.sample, spacing) : () => true;
    for (let k = 0; k < set.count; k++)
      if (taken(particles.startOf(k))) visit(k, 1, times(this.axes.read(k).slice(-set.dimension), measure.values[k]));
  }

  reach(i: Particle, direction: Vector): Scalar {
    return this.normal
      .of(i)
      .dot(direction)
      .abs()
      .mul(this.particles.thickness / 2);
  }

  private energy(i: Particle): Scalar {
    const { section, particles } = this;
    const strains = section.unpack(this.strains.of(i));
    const { membrane, bending, shear } = section.forces(strains, section.shearStiffness - this.bondShear);
    const bonds = particles.neighbours.sum(i, (pair) => {
      const sliding = this.flattened(i, this.stray(i, pair)).normSquared().mul(this.sliding);
      return this.bondSlant(i, pair).square().mul(this.bondShear).add(sliding).mul(this.weight(pair));
    });
    const work = membrane.dot(strains.membrane).add(bending.dot(strains.bending)).add(shear.dot(strains.shear));
    return work.sub(bonds).mul(particles.measure.of(i)).mul(0.5);
  }

  /** W′/r times a full cell's area. A neighbour on an edge counts in full, which keeps the gradient beside it centred. */
  private weight(pair: Pair): Scalar {
    const { kernel } = this.particles;
    return kernel.slope(pair).mul(kernel.spacing ** kernel.dimension);
  }

  /** The derivatives along the undeformed axes of a field, given its differences fᵢ − fⱼ. */
  private derivatives(i: Particle, correction: Matrix, difference: (pair: Pair) => Vector): Vector[] {
    const axes = this.alongSurface(i);
    const sum = this.particles.neighbours.sum(i, (pair) => difference(pair).outer(pair.r.mul(this.weight(pair))));
    return axes.map((_, a) => sum.apply(combined(axes, correction.row(a))).neg());
  }

  private alongSurface(i: Particle): Vector[] {
    const axes = this.axes.of(i);
    return Array.from({ length: axes.size - 1 }, (_, a) => axes.row(a));
  }

  private restNormal(i: Particle): Vector {
    return this.axes.of(i).row(this.particles.set.dimension - 1);
  }

  private restTangents(i: Particle, lean: Vector): Vector[] {
    return this.alongSurface(i).map((axis, a) => axis.add(this.restNormal(i).mul(lean.parts[a])));
  }

  /** A vector without its part along a particle's director. */
  private flattened(i: Particle, value: Vector): Vector {
    return value.sub(this.normal.of(i).mul(value.dot(this.normal.of(i))));
  }

  private bond(i: Particle, pair: Pair): Vector {
    return pair.r.add(this.particles.moved(i, pair));
  }

  /** A bond's transverse shear strain, times its length. */
  private bondSlant(i: Particle, pair: Pair): Scalar {
    const now = this.normal.of(i).add(this.normal.of(pair.j)).dot(this.bond(i, pair));
    return now.sub(this.restNormal(i).add(this.restNormal(pair.j)).dot(pair.r)).mul(0.5);
  }

  /** A bond, less what the particle's tangents make of it. */
  private stray(i: Particle, pair: Pair): Vector {
    const tangents = this.restTangents(i, this.lean.of(i)).map((rest) => this.deformation.of(i).apply(rest));
    return this.bond(i, pair).sub(combined(tangents, vector(this.alongSurface(i).map((axis) => axis.dot(pair.r)))));
  }
}
