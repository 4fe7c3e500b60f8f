import type { Formula } from '../../case/expression.ts';
import { Matrix, type Scalar, total, type Vector, vector } from '../../compute/index.ts';

/** What a material knows of one particle. Matrices are 3 × 3, also in plane strain. */
export interface MaterialPoint {
  /** F. */
  readonly deformation: Matrix;
  /** What the last response left; all zero at the start. */
  readonly history: Vector;
  /** The time since that response. */
  readonly step: Scalar;
  /** A formula of the material's, at the particle's starting place and the present time. */
  evaluate(formula: Formula): Scalar;
}

export interface Response {
  /** The Kirchhoff stress τ = Jσ. */
  readonly stress: Matrix;
  /** Recoverable, per unit of undeformed volume. */
  readonly energy: Scalar;
  /** An upper estimate of the longitudinal modulus in the deformed state, for the time step. */
  readonly stiffness: Scalar;
  /** The part of τ that is `shearModulus` × `elasticStretch` (bₑ) holds all the isotropic shear: Wu et al. (2024), eq. 29. */
  readonly shearModulus: Scalar;
  readonly elasticStretch: Matrix;
  readonly history?: Vector;
  readonly plasticStrain?: Scalar;
}

/** A constitutive law. It knows nothing of particles or neighbours, so any formulation can use it. */
export interface MaterialModel {
  /** How many numbers each particle must keep for it. */
  readonly historySize: number;
  respond(point: MaterialPoint): Response;
}

export const IDENTITY = Matrix.identity(3);

/** A plane deformation gradient as one in space, with no strain across the plane. */
export const inSpace = (matrix: Matrix): Matrix =>
  Matrix.build(3, (row, column) =>
    Math.max(row, column) < matrix.size ? matrix.at(row, column) : Number(row === column),
  );

export const inPlane = (matrix: Matrix, dimension: number): Matrix =>
  Matrix.build(dimension, (row, column) => matrix.at(row, column));

/** A M Aᵀ, for a symmetric M. */
export const pushed = (by: Matrix, symmetric: Matrix): Matrix =>
  by.times(symmetric).times(by.transpose()).assumeSymmetric();

/** b = F Fᵀ. */
export const leftStretch = (deformation: Matrix): Matrix => pushed(deformation, Matrix.identity(deformation.size));

/** Gershgorin's bound on the largest eigenvalue of a symmetric matrix. */
export const eigenvalueBound = (matrix: Matrix): Scalar =>
  Array.from({ length: matrix.size }, (_, row) => total(matrix.row(row).parts.map((part) => part.abs()))).reduce(
    (a, b) => a.max(b),
  );

export const vonMises = (stress: Matrix): Scalar => stress.deviator().normSquared().mul(1.5).sqrt();

const UPPER = [
  [0, 0],
  [1, 1],
  [0, 1],
  [2, 2],
  [1, 2],
  [0, 2],
];

/** The first `count` distinct entries of a symmetric matrix: three cover a plane, four plane strain and six space. */
export const packed = (matrix: Matrix, count: number): Vector =>
  vector(UPPER.slice(0, count).map(([row, column]) => matrix.at(row, column)));

export const unpacked = (parts: readonly Scalar[], size: number): Matrix =>
  Matrix.build(
    size,
    (row, column) => parts[UPPER.findIndex(([a, b]) => a === row && b === column)] ?? 0,
  ).assumeSymmetric();
