import { choice } from './options.ts';

/** The keys of `methods.fluid` that choose its solver. */
export const solverKeys = {
  type: choice(['wcsph'], { label: 'Solver', help: 'Weakly compressible SPH.' }).prefault('wcsph'),
};

/** The keys of a fluid material that make its viscosity depend on the rate of shear. */
export const rheologyKeys = {};
