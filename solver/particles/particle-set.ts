import type { Engine, PassBody } from '../compute/engine.ts';
import type { Column, NeighbourTable } from '../compute/graph/node.ts';
import { type Scalar, scalar, type Tensor } from '../compute/graph/scalar.ts';
import { Matrix, Vector, vector } from '../compute/graph/tensor.ts';
import { type Block, type RealArray, realView } from '../compute/memory.ts';
import type { Pass } from '../compute/pass.ts';
import { Field, type MatrixField, type Property, type ScalarField, type VectorField } from './field.ts';

/** Columns are padded to a multiple of the widest cluster, so a pass never needs a remainder loop. */
const PADDING = 16;

export interface FieldOptions {
  /** A scratch field is rewritten before every use, so it is neither sorted nor saved in checkpoints. */
  readonly scratch?: boolean;
}

interface StoredColumn extends Column {
  values: RealArray;
  block: Block | undefined;
  readonly scratch: boolean;
}

/** Particles that obey the same equations, of one body or several. Their order changes when they are sorted. */
export class ParticleSet {
  count = 0;
  /** Rises whenever particles are added, removed or restored, which outdates neighbour lists. */
  revision = 0;
  /** Relative to the case's origin. */
  readonly position: VectorField;
  /** Which of the set's bodies a particle belongs to, from 0. */
  readonly body: ScalarField;
  private readonly columns: StoredColumn[] = [];
  private capacity = 0;

  constructor(
    readonly engine: Engine,
    readonly name: string,
    readonly dimension: number,
  ) {
    this.position = this.vector('position');
    this.body = this.scalar('body');
  }

  /** The columns that make up the state. */
  get state(): readonly Column[] {
    return this.columns.filter(({ scratch }) => !scratch);
  }

  scalar(name: string, options?: FieldOptions): ScalarField {
    return this.field(name, scalar(0), options);
  }

  vector(name: string, options?: FieldOptions): VectorField {
    return this.field(name, Vector.zero(this.dimension), options);
  }

  matrix(name: string, options?: FieldOptions): MatrixField {
    return this.field(name, Matrix.identity(this.dimension), options);
  }

  /** A field with the shape of `shape`. It starts at zero. */
  field<T extends Tensor<T>>(name: string, shape: T, options: FieldOptions = {}): Field<T> {
    const columns = shape.parts.map((_, k) => this.column(shape.parts.length > 1 ? `${name}.${k}` : name, options));
    return new Field(name, columns, this, shape);
  }

  /** A number for each body. Where all bodies agree it is a constant, and costs nothing. */
  perBody(values: readonly number[]): Property<Scalar> {
    return {
      of: (particle) =>
        values.reduce<Scalar>(
          (rest, value, body) => (value === values[0] ? rest : this.body.of(particle).eq(body).choose(value, rest)),
          scalar(values[0] ?? 0),
        ),
    };
  }

  perBodyVector(values: readonly (readonly number[])[]): Property<Vector> {
    const parts = Array.from({ length: this.dimension }, (_, k) => this.perBody(values.map((value) => value[k])));
    return { of: (particle) => vector(parts.map((part) => part.of(particle))) };
  }

  pass<Name extends string = never>(
    name: string,
    body: PassBody<Name>,
    options?: { onlyNear?: readonly NeighbourTable[] },
  ): Pass<Name> {
    return this.engine.pass(`${this.name}: ${name}`, this, body, options);
  }

  /** Appends particles whose state is all zero, and gives the index of the first. */
  add(count: number): number {
    const first = this.count;
    this.resize(first + count);
    for (const { values } of this.state) values.fill(0, first, first + count);
    return first;
  }

  /** Appends a copy of a particle, and gives its index. */
  clone(index: number): number {
    const copy = this.add(1);
    for (const { values } of this.columns) values[copy] = values[index];
    return copy;
  }

  /** Removes particles, given in rising order, by moving the last ones into their places. */
  remove(indices: readonly number[]): void {
    if (indices.length === 0) return;
    for (const { values } of this.columns) {
      for (let k = indices.length - 1, last = this.count - 1; k >= 0; k--, last--) values[indices[k]] = values[last];
    }
    this.resize(this.count - indices.length);
  }

  /** Changes the count, leaving the values of any new particles to the caller. */
  resize(count: number): void {
    if (count > this.capacity) {
      const room = this.capacity === 0 ? count : 1.3 * count;
      this.capacity = Math.ceil(room / PADDING) * PADDING;
      for (const column of this.columns) this.allocate(column);
    }
    this.count = count;
    this.revision++;
  }

  private column(name: string, { scratch = false }: FieldOptions): Column {
    if (this.columns.some((column) => column.name === name)) throw new Error(`"${name}" is declared twice.`);
    const column: StoredColumn = { name, scratch, values: new Float32Array(0), block: undefined };
    this.allocate(column);
    this.columns.push(column);
    return column;
  }

  private allocate(column: StoredColumn): void {
    const { arena, bytes } = this.engine;
    const block = arena.allocate(this.capacity * bytes);
    const values = realView(arena.memory.buffer, bytes, block.address, this.capacity);
    values.set(column.values);
    values.fill(0, column.values.length);
    if (column.block) arena.release(column.block);
    Object.assign(column, { block, values });
  }
}
