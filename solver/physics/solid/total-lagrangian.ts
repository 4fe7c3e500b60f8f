import { moduliOf, stabilisationOf, yields } from '../../case/structure-settings.ts';
import { type Matrix, type Particle, type Scalar, type Subject, scalar, Vector, vector } from '../../compute/index.ts';
import type { Point } from '../../geometry/point.ts';
import type { Shape } from '../../geometry/shape.ts';
import { momentShare } from '../../particles/correction.ts';
import type { MatrixField, Property, VectorField } from '../../particles/field.ts';
import { formulaAt } from '../formula.ts';
import { materialModel } from '../materials/library.ts';
import {
  eigenvalueBound,
  inPlane,
  inSpace,
  leftStretch,
  type MaterialModel,
  packed,
  type Response,
  unpacked,
  vonMises,
} from '../materials/model.ts';
import type { Forces, Formulation, Stepper, StepperContext, Stresses } from '../structure/formulation.ts';
import type { StructureParticles } from '../structure/particles.ts';
import { Verlet } from '../structure/verlet.ts';
import { type Bond, Bonds } from './bonds.ts';
import { correctionOf, exposedSurface, reachOf } from './common.ts';
import { STABILISATIONS, type Stabilisation } from './stabilisations.ts';

/** Total Lagrangian SPH with corrected gradients: Wu (2025), eqs. 2.72–2.75. */
export class TotalLagrangianSolid implements Formulation, Forces {
  readonly deformation: Property<Matrix>;
  readonly storedEnergy: Property<Scalar>;
  readonly damping: number;
  private readonly bonds: Bonds;
  private readonly model: MaterialModel;
  private readonly stabilisation: Stabilisation;
  /** F − I. */
  private readonly gradient: MatrixField;
  /** B, which is symmetric. */
  private readonly correction: VectorField;
  /** P B. */
  private readonly stress: MatrixField;
  private readonly history: VectorField;

  constructor(private readonly particles: StructureParticles) {
    const { set, world, body, material, measure } = particles;
    const { hourglassControl: strength, damping } = world.spec.methods.solid;
    const stabilisation = stabilisationOf(world.spec, body);
    this.bonds = new Bonds(particles);
    this.model = materialModel(material, set.dimension);
    this.gradient = set.matrix('gradient');
    this.correction = set.field('correction', Vector.zero(3 * (set.dimension - 1)));
    this.stress = set.matrix('stress', { scratch: true });
    this.history = set.field('history', Vector.zero(this.model.historySize));
    this.stabilisation = STABILISATIONS[stabilisation]({
      particles,
      bonds: this.bonds,
      gradient: this.gradient,
      strength,
      damping,
    });
    this.damping = stabilisation === 'hourglassForce' ? 0 : damping;
    this.deformation = { of: (i) => this.gradient.of(i).addDiagonal(1) };
    this.storedEnergy = {
      of: (i) =>
        this.present(i)
          .energy.add(this.stabilisation.energy?.(i) ?? 0)
          .mul(measure.of(i)),
    };
  }

  stepper(context: StepperContext): Stepper {
    return new Verlet(this.particles, this, context);
  }

  prepare(i: Subject): void {
    const moment = this.bonds.sum(i, (pair) => momentShare(pair.r, pair.weight));
    const correction = correctionOf(moment);
    this.correction.set(i, packed(correction, this.correction.columns.length));
  }

  strain(i: Subject): ReturnType<Forces['strain']> {
    const { particles } = this;
    const { set, material, step } = particles;
    const correction = unpacked(this.correction.of(i).parts, set.dimension);
    const gradient = this.bonds
      .sum(i, (pair) => particles.moved(i, pair).outer(pair.r.mul(pair.weight)))
      .times(correction)
      .neg();
    const deformation = gradient.addDiagonal(1);
    const inverse = deformation.inverse();
    const squeeze = eigenvalueBound(leftStretch(inverse));
    const response = this.model.respond({
      deformation: inSpace(deformation),
      history: this.history.of(i),
      step,
      evaluate: (formula) => particles.evaluate(formula, i),
    });
    const kirchhoff = inPlane(response.stress, set.dimension).add(this.viscousStress(i, deformation, squeeze));
    const corrected = kirchhoff.times(inverse.transpose()).times(correction);
    const { stress, stiffness } = this.stabilisation.store(i, { gradient, correction, response, squeeze });
    this.gradient.set(i, gradient);
    this.stress.set(i, stress ? corrected.add(stress) : corrected);
    if (response.history) this.history.set(i, response.history);
    return {
      waveSquared: response.stiffness.mul(squeeze).add(stiffness).div(material.density),
      volumeRatio: deformation.determinant(),
    };
  }

  force(i: Subject): Vector {
    const { bonds, particles } = this;
    const kernelGradient = (pair: Bond): Vector => pair.r.mul(pair.weight);
    const own = this.stress.of(i).apply(bonds.sum(i, kernelGradient));
    // A sum for each product makes each a single fused multiply-add.
    const products = bonds.sum(i, (pair) => {
      const { parts } = kernelGradient(pair);
      return this.stress.of(pair.j).map((entry, k) => entry.mul(parts[k % parts.length]));
    });
    const force = own.add(products.apply(vector(own.parts.map(() => 1))));
    const { pair: stabilising } = this.stabilisation;
    const extra = stabilising && bonds.sum(i, (pair) => stabilising(i, pair));
    return (extra ? force.add(extra) : force).div(particles.material.density);
  }

  stresses(i: Particle): Stresses {
    const { stress, plasticStrain } = this.present(i);
    const cauchy = stress.div(this.deformation.of(i).determinant());
    return { pressure: cauchy.trace().div(-3), vonMises: vonMises(cauchy), plasticStrain };
  }

  forEachExposed(region: Shape | undefined, visit: (particle: number, share: number, area: Point) => void): void {
    exposedSurface(this.particles)(region, visit);
  }

  reach(i: Particle, direction: Vector): Scalar {
    return reachOf(this.deformation.of(i), direction, this.particles.spacing / 2);
  }

  /** The material as the last step left it. */
  private present(i: Particle): Response {
    const { world, reference } = this.particles;
    return this.model.respond({
      deformation: inSpace(this.deformation.of(i)),
      history: this.history.of(i),
      step: scalar(0),
      evaluate: (formula) => formulaAt(world, formula, reference.of(i)),
    });
  }

  /**
   * Eq. 2.75, with the rate of deformation taken from the change in C so that no rotation shows in it, and with h
   * shrinking as the material is squeezed.
   */
  private viscousStress(i: Particle, deformation: Matrix, squeeze: Scalar): Matrix {
    const { material, kernel, perStep } = this.particles;
    const { bulk, shear } = moduliOf(material);
    const viscosity = (this.damping * Math.sqrt(bulk * material.density) * kernel.h) / 2;
    const before = leftStretch(this.deformation.of(i).times(deformation.inverse()).transpose());
    const stress = before.addDiagonal(-1).mul(perStep.mul(-viscosity / 2).div(squeeze.sqrt()));
    // Shear is damped at the speed of shear waves, and not at all where that would rival a yield stress.
    const shearShare = yields(material) ? 0 : Math.min(1, Math.sqrt(shear / bulk));
    return stress.sub(stress.deviator().mul(1 - shearShare));
  }
}
