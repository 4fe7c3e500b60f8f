import { type Scalar, type ScalarLike, scalar, type Tensor, total } from './scalar.ts';

const range = (length: number): number[] => Array.from({ length }, (_, k) => k);

abstract class Linear<Self extends Tensor<Self>> implements Tensor<Self> {
  constructor(readonly parts: readonly Scalar[]) {}

  abstract withParts(parts: readonly Scalar[]): Self;

  map(change: (part: Scalar, index: number) => Scalar): Self {
    return this.withParts(this.parts.map(change));
  }
  add(other: Self): Self {
    return this.map((part, k) => part.add(other.parts[k]));
  }
  sub(other: Self): Self {
    return this.map((part, k) => part.sub(other.parts[k]));
  }
  mul(factor: ScalarLike): Self {
    return this.map((part) => part.mul(factor));
  }
  div(divisor: ScalarLike): Self {
    return this.mul(scalar(divisor).inverse());
  }
  neg(): Self {
    return this.mul(-1);
  }
  /** The sum of the products of matching parts: a·b for vectors, A:B for matrices. */
  dot(other: Tensor<Self>): Scalar {
    return total(this.parts.map((part, k) => part.mul(other.parts[k])));
  }
  normSquared(): Scalar {
    return this.dot(this);
  }
  norm(): Scalar {
    return this.normSquared().sqrt();
  }
}

export class Vector extends Linear<Vector> {
  static zero(size: number): Vector {
    return vector(range(size).map(() => 0));
  }

  get size(): number {
    return this.parts.length;
  }
  withParts(parts: readonly Scalar[]): Vector {
    return new Vector(parts);
  }
  /** The unit vector, fading to zero for lengths below `floor`. */
  normalised(floor = 1e-15): Vector {
    return this.div(this.norm().max(floor));
  }
  /** The vector shortened, where need be, to at most `length`. */
  limited(length: ScalarLike): Vector {
    return this.mul(scalar(length).div(this.norm().max(length).max(1e-30)));
  }
  /** Cut or padded with zeros to another size. */
  resized(size: number): Vector {
    return vector(range(size).map((k) => this.parts[k] ?? 0));
  }
  /** Always has three parts; for plane vectors only the last is not zero. */
  cross(other: Vector): Vector {
    const [a, b] = [this.resized(3).parts, other.resized(3).parts];
    return vector(range(3).map((k) => a[(k + 1) % 3].mul(b[(k + 2) % 3]).sub(a[(k + 2) % 3].mul(b[(k + 1) % 3]))));
  }
  outer(other: Vector): Matrix {
    return Matrix.build(this.size, (row, column) => this.parts[row].mul(other.parts[column]));
  }
}

export const vector = (parts: readonly ScalarLike[]): Vector => new Vector(parts.map(scalar));

/** A square matrix of size 1 to 3, stored by rows. */
export class Matrix extends Linear<Matrix> {
  static build(size: number, entry: (row: number, column: number) => ScalarLike): Matrix {
    return new Matrix(range(size * size).map((k) => scalar(entry(Math.floor(k / size), k % size))));
  }
  static identity(size: number): Matrix {
    return Matrix.build(size, (row, column) => Number(row === column));
  }

  get size(): number {
    return Math.sqrt(this.parts.length);
  }
  withParts(parts: readonly Scalar[]): Matrix {
    return new Matrix(parts);
  }
  at(row: number, column: number): Scalar {
    return this.parts[row * this.size + column];
  }
  row(index: number): Vector {
    return vector(range(this.size).map((k) => this.at(index, k)));
  }
  column(index: number): Vector {
    return vector(range(this.size).map((k) => this.at(k, index)));
  }
  transpose(): Matrix {
    return Matrix.build(this.size, (row, column) => this.at(column, row));
  }
  symmetricPart(): Matrix {
    return this.add(this.transpose()).mul(0.5);
  }
  /** Mirrors the upper triangle of a matrix known to be symmetric, so that the lower one is never computed. */
  assumeSymmetric(): Matrix {
    return Matrix.build(this.size, (row, column) => this.at(Math.min(row, column), Math.max(row, column)));
  }
  trace(): Scalar {
    return total(range(this.size).map((k) => this.at(k, k)));
  }
  /** A + sI. */
  addDiagonal(value: ScalarLike): Matrix {
    return this.add(Matrix.identity(this.size).mul(value));
  }
  deviator(): Matrix {
    return this.addDiagonal(this.trace().div(-this.size));
  }
  apply(to: Vector): Vector {
    return vector(range(this.size).map((k) => this.row(k).dot(to)));
  }
  times(other: Matrix): Matrix {
    return Matrix.build(this.size, (row, column) => this.row(row).dot(other.column(column)));
  }
  /** det(A) A⁻ᵀ. */
  cofactor(): Matrix {
    if (this.size === 1) return Matrix.identity(1);
    if (this.size === 2) return Matrix.build(2, (r, c) => this.at(1 - r, 1 - c).mul(r === c ? 1 : -1));
    return new Matrix(range(3).flatMap((k) => this.row((k + 1) % 3).cross(this.row((k + 2) % 3)).parts));
  }
  determinant(): Scalar {
    return this.row(0).dot(this.cofactor().row(0));
  }
  inverse(): Matrix {
    return this.cofactor().transpose().div(this.determinant());
  }
}
