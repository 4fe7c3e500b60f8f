import { Engine, type EngineOptions } from '../compute/engine.ts';
import { installedFile } from '../install.ts';
import { SPATIAL_TASKS } from './spatial-tasks.ts';

/** An engine whose threads can also sort particles and bound their clusters. */
export const createEngine = (options: Pick<EngineOptions, 'backend' | 'precision' | 'threads'>): Promise<Engine> =>
  Engine.create({ ...options, workerScript: installedFile('dist', 'worker.js'), tasks: SPATIAL_TASKS });
