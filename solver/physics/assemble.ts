import { FluidSystem } from './fluid/fluid-system.ts';
import { FluidParticles } from './fluid/particles.ts';
import { assembleStructures } from './structure/assemble.ts';
import type { System, World } from './system.ts';
import { DummyBoundary } from './walls/dummy-boundary.ts';
import { WallParticles } from './walls/wall-particles.ts';

export interface Physics {
  /** In the order in which they take each step. */
  readonly systems: readonly System[];
  readonly walls: WallParticles | undefined;
}

/** Creates the physics that a case's bodies call for, and connects them. */
export function assemble(world: World): Physics {
  const walls = world.spec.bodies.some(({ type }) => type === 'wall') ? new WallParticles(world) : undefined;
  const systems: System[] = [];
  if (world.plan.fluid) {
    const fluid = new FluidParticles(world, world.plan.fluid);
    systems.push(new FluidSystem(fluid, walls ? [new DummyBoundary(fluid, walls)] : []));
  }
  systems.push(...assembleStructures(world, walls));
  return { systems, walls };
}
