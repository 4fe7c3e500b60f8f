import { short } from '../../../solver/case/format.ts';
import type { Pin } from '../../../solver/results/view.ts';
import { showNotice } from '../../state/app.ts';
import { host } from '../../state/host.ts';
import { useRun } from '../../state/run.ts';
import { usePainted } from '../fields/painted.ts';

const PINS_NOTE = 'pins';

/** The Report workspace rewrites the note, so it is read afresh each time. */
export async function addPin(pin: Pin): Promise<void> {
  const { run } = useRun.getState();
  if (!run) return;
  const pins = await host.readRunNote(run.folder, PINS_NOTE);
  await host.writeRunNote(run.folder, PINS_NOTE, [...(Array.isArray(pins) ? pins : []), pin]);
  showNotice(`Pinned to the report: ${pin.title}`);
}

export async function pinView(): Promise<void> {
  const { drawing, view, stage } = usePainted.getState().main ?? {};
  if (!drawing || !view) return;
  const title = `${drawing.legend.quantity.name} at t = ${short(drawing.time)} s`;
  await addPin({ kind: 'view', title, time: drawing.time, view, camera: stage?.cameraState });
}
