import { formatCount, short } from '../../case/format.ts';
import type { Particle, Scalar } from '../../compute/index.ts';
import {
  LINEAR_SOLVERS,
  type LinearSolver,
  type Outcome,
  type Stored,
  type Unknown,
} from '../../compute/linear/index.ts';
import { norm } from '../../geometry/point.ts';
import type { Field, ScalarField } from '../../particles/field.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import type { Instrument } from '../system.ts';

/** Why a fluid cannot go on, and the particle where that is plainest. */
export interface Failure {
  readonly particle: number;
  readonly cause: string;
  readonly remedy: string;
}

/** What the health of a run needs to know of a linear solve. */
export interface SolveRecord {
  readonly name: string;
  /** Of the last step. */
  readonly state: { readonly iterations: number; readonly residual: number };
  /** Why the last solve gave no answer. */
  failure(): Failure | undefined;
}

export const effortInstrument = (solves: readonly SolveRecord[]): Instrument => ({
  headings: solves.flatMap(({ name }) =>
    ['iterations', 'residual'].map((part) => ({ name: `${name} ${part}`, unit: '-' })),
  ),
  read: () => [solves.flatMap(({ state }) => [state.iterations, state.residual])],
});

/** One linear system over the fluid's particles, solved at each step as the case's options say. */
export class FluidSolve<T extends Unknown<T>> implements SolveRecord {
  readonly state: { iterations: number; residual: number };
  /** Kept from step to step, as the first guess. */
  readonly solution: Field<T>;
  readonly source: Field<T>;
  readonly inverseDiagonal: ScalarField;
  private readonly solver: LinearSolver;
  private status: Outcome['status'] = 'converged';

  constructor(
    private readonly fluid: FluidParticles,
    readonly name: string,
    shape: T,
    product: (i: Particle, x: Stored<T>) => T,
  ) {
    const { set, settings, world } = fluid;
    const scratch = (part: string): Field<T> => set.field(`${name} ${part}`, shape, { scratch: true });
    this.state = world.remember(`${name} solver`, { iterations: 0, residual: 0 });
    this.solution = set.field(`${name} solution`, shape);
    this.source = scratch('source');
    this.inverseDiagonal = set.scalar(`${name} inverse diagonal`, { scratch: true });
    this.solver = LINEAR_SOLVERS[settings.linearSolver]<T>({
      solution: this.solution,
      residual: this.source,
      product,
      inverseDiagonal: (i): Scalar => this.inverseDiagonal.of(i),
      field: scratch,
      pass: (body) => set.pass(`${name} solver`, body),
    });
  }

  run(floor = 0): void {
    const { solverTolerance: tolerance, maxIterations } = this.fluid.settings;
    const { status, ...effort } = this.solver({ tolerance, maxIterations, floor });
    this.status = status;
    Object.assign(this.state, effort);
  }

  failure(): Failure | undefined {
    if (this.status === 'converged') return undefined;
    const { set, settings } = this.fluid;
    const left = (k: number): number => norm(this.source.read(k));
    let particle = 0;
    for (let k = 1; k < set.count; k++) if (left(k) > left(particle)) particle = k;
    const ending = this.status === 'stalled' ? 'stalled' : 'had not converged';
    return {
      particle,
      cause: `the ${this.name} solver ${ending} after ${formatCount(this.state.iterations)} iterations, with a residual of ${short(this.state.residual, 2)}`,
      remedy: `Raise methods.fluid.maxIterations (now ${settings.maxIterations}) or methods.fluid.solverTolerance (now ${short(settings.solverTolerance)}), or set "precision" to "double".`,
    };
  }
}
