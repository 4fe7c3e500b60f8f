import {
  type Particle,
  type Pass,
  type Scalar,
  scalar,
  type Tensor,
  tensorSum,
  Uniform,
  Vector,
} from '../../compute/index.ts';
import { LINEAR_SOLVERS, type LinearSolver } from '../../compute/linear/index.ts';
import type { Property, ScalarField } from '../../particles/field.ts';
import type { ConservationLaws } from '../conservation/laws.ts';
import type { Supports } from '../structure/supports.ts';
import type { ElementSet } from './element-set.ts';

/** What a solve leaves of the change of volume is removed by the next, so it need not be tight. */
const GOAL = { tolerance: 1e-3, maxIterations: 2000 };
const NAME = 'pressure solver';

function runAll(passes: readonly Pass[]): void {
  for (const pass of passes) pass.run();
}

/**
 * Corrects a stage's velocity and mean stress so that they keep the law of volume: Gil et al. (2016), eqs. 61–72. The
 * operator is the discrete divergence of the discrete gradient, which needs no boundary condition of its own, plus the
 * Laplacian of the pressure stabilisation.
 */
export class FractionalStep {
  private readonly step = new Uniform();
  private readonly begin: Pass[];
  private readonly solve: LinearSolver;
  private readonly finish: Pass[];

  /** `lag` is τᵥ/ρ. */
  constructor(laws: ConservationLaws, tension: ScalarField, elements: ElementSet, supports: Supports, lag: Scalar) {
    const { set, measure, mass, velocity, displacement } = laws.particles;
    const { step } = this;
    const field = (name: string): ScalarField => set.scalar(`solver.${name}`, { scratch: true });
    const [change, residual] = ['change', 'residual'].map(field);
    const kick = set.vector('kick', { scratch: true });
    /** V H ∇₀N of each corner. */
    const areas = Array.from({ length: set.dimension + 1 }, (_, corner) => elements.set.vector(`area${corner}`));
    const pushes = elements.cornerField('push', Vector.zero(set.dimension));
    const swellings = elements.cornerField('swelling', scalar(0));
    const sum = <T extends Tensor<T>>(element: Particle, term: (node: Particle, area: Vector) => T): T =>
      tensorSum(elements.nodesOf(element).map((node, corner) => term(node, areas[corner].of(element))));
    const swelling = (element: Particle, motion: Property<Vector>): Scalar =>
      sum(element, (node, area) => motion.of(node).dot(area)).div(areas.length);
    /** The passes that find the change of velocity from a change of mean stress. */
    const kicking = (stress: Property<Scalar>): Pass[] => [
      elements.set.pass(NAME, (element) =>
        pushes.set(element, (corner) => areas[corner].of(element).mul(elements.mean(element, stress).neg())),
      ),
      set.pass(NAME, (i) => kick.set(i, supports.free(i, pushes.collect(i).mul(step.div(mass.of(i)))))),
    ];

    this.begin = [
      elements.set.pass(NAME, (element) => {
        const cofactor = elements.gradient(element, displacement).addDiagonal(1).cofactor();
        for (const [corner, area] of areas.entries())
          area.set(element, cofactor.apply(elements.slope(element, corner)).mul(elements.volume.of(element)));
      }),
      elements.set.pass(NAME, (element) => swellings.set(element, () => swelling(element, velocity))),
      set.pass(NAME, (i) => {
        change.set(i, scalar(0));
        residual.set(i, swellings.collect(i).add(laws.volumeRate.of(i).mul(measure.of(i))));
      }),
    ];
    this.solve = LINEAR_SOLVERS.cg<Scalar>({
      solution: change,
      residual,
      field,
      pass: (body) => set.pass(NAME, body),
      inverseDiagonal: (i) => measure.of(i).inverse(),
      beforeProduct(stress) {
        const passes = [
          ...kicking(stress),
          elements.set.pass(NAME, (element) => {
            const gradient = sum(element, (node, area) => area.mul(stress.of(node)));
            const flux = gradient.mul(lag.div(elements.volume.of(element)));
            swellings.set(element, (corner) => flux.dot(areas[corner].of(element)).sub(swelling(element, kick)));
          }),
        ];
        return () => runAll(passes);
      },
      product: (i, stress) => swellings.collect(i).add(stress.of(i).mul(measure.of(i)).div(step).div(laws.moduli.bulk)),
    });
    this.finish = [
      ...kicking(change),
      set.pass(NAME, (i) => {
        velocity.set(i, velocity.of(i).add(kick.of(i)));
        tension.set(i, tension.of(i).add(change.of(i)));
      }),
    ];
  }

  /** `step` is the time for which the stage's forces have acted. */
  correct(step: number): void {
    this.step.value = step;
    runAll(this.begin);
    this.solve(GOAL);
    runAll(this.finish);
  }
}
