import { serveJobs } from '../compute/threads/worker.ts';
import { SPATIAL_TASKS } from './spatial-tasks.ts';

await serveJobs(SPATIAL_TASKS);
