import { type CaseFiles, readNamedFile } from '../../../solver/case/files.ts';
import { type GeometryFacts, inspectAny, type TableFacts } from '../../../solver/geometry/inspect.ts';
import { makeSurface, type Surface, type SurfaceOrder } from './surface.ts';
import { examine, previewParticles } from './survey.ts';

const files = new Map<string, Uint8Array>();

/** Each job gets the case's files, which are sent only when they change. */
const JOBS = {
  surface: (order: SurfaceOrder, held: CaseFiles): Surface => makeSurface(order, held),
  inspect: (name: string, held: CaseFiles): GeometryFacts | TableFacts =>
    readNamedFile(held, name, (bytes) => inspectAny(name, bytes)),
  examine,
  particles: previewParticles,
};

export type Jobs = typeof JOBS;

export interface Order {
  readonly job: keyof Jobs;
  readonly input: unknown;
  readonly changed: readonly (readonly [string, Uint8Array | undefined])[];
}

export type Answer = { readonly output: unknown } | { readonly failure: string };

self.onmessage = ({ data: { job, input, changed } }: MessageEvent<Order>): void => {
  for (const [name, bytes] of changed) {
    if (bytes) files.set(name, bytes);
    else files.delete(name);
  }
  try {
    self.postMessage({ output: JOBS[job](input as never, files) } satisfies Answer);
  } catch (thrown) {
    self.postMessage({ failure: (thrown as Error).message } satisfies Answer);
  }
};
