import type { Scene } from '../../geometry/scene.ts';
import type { Plan } from '../plan.ts';
import type { Problem } from '../problem.ts';

export const openingProblems = (_scene: Scene, _plan: Plan): Problem[] => [];
