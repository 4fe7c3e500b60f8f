import { isStructure } from '../../case/structure-settings.ts';
import { TotalLagrangianSolid } from '../solid/total-lagrangian.ts';
import type { World } from '../system.ts';
import type { WettedSurface } from '../walls/surface.ts';
import { Loads } from './loads.ts';
import { StructureParticles } from './particles.ts';
import { type StructureParts, StructureSystem } from './structure-system.ts';
import { Supports } from './supports.ts';
import { WallContact } from './wall-contact.ts';

function assembleStructure(world: World, index: number, walls: WettedSurface | undefined): StructureParts {
  const sample = world.scene.sample(index);
  const particles = new StructureParticles(world, index, sample);
  const supports = new Supports(particles, sample);
  const formulation = new TotalLagrangianSolid(particles);
  const loads = new Loads(particles, sample, formulation);
  const contact = walls && new WallContact(particles, formulation, walls);
  return { particles, formulation, supports, loads, contact };
}

/** One system for each solid and shell of the case. */
export function assembleStructures(world: World, walls: WettedSurface | undefined): StructureSystem[] {
  const all = world.spec.bodies.flatMap((body, k) => (isStructure(body) ? [assembleStructure(world, k, walls)] : []));
  const contacts = all.flatMap(({ contact }) => contact ?? []);
  return all.map((parts) => new StructureSystem(parts, contacts));
}
