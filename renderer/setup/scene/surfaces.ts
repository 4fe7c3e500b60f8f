import { referencedFiles } from '../../../solver/case/files.ts';
import { InputError } from '../../../solver/case/problem.ts';
import type { CaseFiles } from '../../../solver/case/read.ts';
import { Background } from '../background/background.ts';
import { makeSurface, type Surface, type SurfaceOrder } from '../background/surface.ts';

const MOST_LIGHT_POINTS = 200;
const LIGHT = new Set(['box', 'circle', 'sphere', 'cylinder', 'polygon', 'polyline', 'arc', 'plate', 'naca']);

/** It keeps the files it has parsed, so imports ask it too. */
export const geometryWorker = new Background();

export interface Outcome {
  readonly surface?: Surface;
  readonly failure?: string;
  /** The surface, if any, is that of an earlier order. */
  readonly pending?: boolean;
}

const isLight = ({ shape }: SurfaceOrder): boolean =>
  LIGHT.has(shape.type) && !('points' in shape && shape.points.length > MOST_LIGHT_POINTS);

function madeHere(order: SurfaceOrder): Outcome {
  try {
    return { surface: makeSurface(order, new Map()) };
  } catch (thrown) {
    if (thrown instanceof InputError) return { failure: thrown.message };
    throw thrown;
  }
}

interface Slot {
  readonly key: string;
  readonly order: SurfaceOrder;
  readonly files: CaseFiles;
  outcome: Outcome;
}

/** Keeps each item's surface. Simple ones are made at once, so that they follow a drag; the rest in a worker. */
export class Surfaces {
  private readonly slots = new Map<string, Slot>();
  private working = false;

  constructor(private readonly onArrival: () => void) {}

  get(id: string, order: SurfaceOrder, files: CaseFiles): Outcome {
    const key = JSON.stringify(order);
    const names = referencedFiles(order).map(({ name }) => name);
    const fits = (slot: Slot): boolean =>
      slot.key === key && names.every((name) => slot.files.get(name) === files.get(name));
    const own = this.slots.get(id);
    const slot = (own && fits(own) ? own : [...this.slots.values()].find(fits)) ?? {
      key,
      order,
      files,
      outcome: isLight(order) ? madeHere(order) : { surface: own?.outcome.surface, pending: true },
    };
    this.slots.set(id, slot);
    if (slot.outcome.pending && !this.working) void this.work();
    return slot.outcome;
  }

  keepOnly(ids: ReadonlySet<string>): void {
    for (const id of this.slots.keys()) if (!ids.has(id)) this.slots.delete(id);
  }

  private async work(): Promise<void> {
    this.working = true;
    for (;;) {
      const [id, slot] = [...this.slots].find(([, { outcome }]) => outcome.pending) ?? [];
      if (!id || !slot) break;
      slot.outcome = await geometryWorker.ask('surface', slot.order, slot.files).then(
        (surface) => ({ surface }),
        ({ message }) => ({ failure: message }),
      );
      const newer = this.slots.get(id);
      if (newer?.outcome.pending) newer.outcome = { surface: slot.outcome.surface, pending: true };
      this.onArrival();
    }
    this.working = false;
  }
}
