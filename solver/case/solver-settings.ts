import type { Scene } from '../geometry/scene.ts';
import type { FluidSettings } from './fluid-settings.ts';
import type { FluidMaterial } from './schema/fluid.ts';

export const hasRheology = (_material: FluidMaterial): boolean => false;

/** The weakly compressible defaults, changed to suit the solver that the case chooses. */
export const forSolver = (_scene: Scene, settings: FluidSettings): FluidSettings => settings;
