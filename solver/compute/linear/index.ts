import { biCgStab } from './bicgstab.ts';
import { conjugateGradients } from './conjugate-gradients.ts';

export { type LinearSolver, type LinearSystem, type Outcome, type Stored, sizeOf, type Unknown } from './system.ts';

export const LINEAR_SOLVERS = { cg: conjugateGradients, bicgstab: biCgStab };
