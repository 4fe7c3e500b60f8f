import type { Column } from '../compute/graph/node.ts';
import type { Particle, Rows, Subject } from '../compute/graph/recording.ts';
import type { Scalar, Tensor } from '../compute/graph/scalar.ts';
import type { Matrix, Vector } from '../compute/graph/tensor.ts';
import type { RealArray } from '../compute/memory.ts';

/** Something a particle has, which may or may not be stored. */
export interface Property<T> {
  of(particle: Particle): T;
}

/** A value stored for each particle of a set, one column for each of its parts. */
export class Field<T extends Tensor<T>> implements Property<T> {
  constructor(
    readonly name: string,
    readonly columns: readonly Column[],
    private readonly owner: Rows,
    private readonly shape: T,
  ) {}

  /** The first column: all there is of a scalar field. */
  get values(): RealArray {
    return this.columns[0].values;
  }

  get arrays(): RealArray[] {
    return this.columns.map(({ values }) => values);
  }

  of(particle: Particle): T {
    this.requireOwn(particle);
    return this.shape.withParts(this.columns.map((column) => particle.load(column)));
  }

  set(i: Subject, value: T): void {
    this.requireOwn(i);
    this.columns.forEach((column, k) => {
      i.store(column, value.parts[k]);
    });
  }

  read(index: number): number[] {
    return this.columns.map(({ values }) => values[index]);
  }

  write(index: number, parts: ArrayLike<number>): void {
    for (let k = 0; k < this.columns.length; k++) this.columns[k].values[index] = parts[k];
  }

  private requireOwn(particle: Particle): void {
    if (particle.rows !== this.owner) throw new Error(`"${this.name}" belongs to another set of particles.`);
  }
}

export type ScalarField = Field<Scalar>;
export type VectorField = Field<Vector>;
export type MatrixField = Field<Matrix>;
