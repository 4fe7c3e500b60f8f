import type { Sample } from '../../geometry/lattice.ts';
import type { Formulation } from '../structure/formulation.ts';
import type { StructureParticles } from '../structure/particles.ts';
import type { World } from '../system.ts';
import { TotalLagrangianSolid } from './total-lagrangian.ts';

export const solidSample = ({ scene }: World, index: number): Sample => scene.sample(index);

export const solidFormulation = (particles: StructureParticles): Formulation => new TotalLagrangianSolid(particles);
