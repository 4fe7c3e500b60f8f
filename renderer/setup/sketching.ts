import { minus, norm } from '../../solver/geometry/point.ts';
import { showNotice } from '../state/app.ts';
import { add, draftOf } from './edits.ts';
import type { Addition, Keys, Spot, Step, Tool } from './kinds/kind.ts';
import { tidied } from './scene/changes.ts';
import { useDrawing } from './scene/drawing.ts';
import type { Drawing } from './scene/drawn.ts';
import { faceAt } from './scene/picking.ts';
import { type Sketch, stopWork, useSetup } from './state.ts';

const settled = (): Drawing => useDrawing.getState().settled;

export const stepOf = ({ tool, step }: Sketch): Step => tool.steps(settled().dimension)[step];

export function startTool(tool: Tool): void {
  const lack = tool.lacks?.(settled());
  stopWork();
  if (lack) showNotice(lack);
  else useSetup.setState({ sketch: { tool, spots: [], step: 0 } });
}

const cleaned = (addition: Addition | undefined, grain: number): Addition | undefined =>
  addition && { ...addition, value: tidied(addition.value, grain) as Keys };

const made = ({ tool }: Sketch, spots: readonly Spot[], grain: number): Addition | undefined =>
  cleaned(tool.make(spots, settled(), useSetup.getState()), grain);

function madeOnFace({ tool }: Sketch, spot: Spot, grain: number): Addition | undefined {
  const face = tool.onFace && spot.hit && faceAt(spot.hit);
  return cleaned(face && tool.onFace?.(face, spot, settled()), grain);
}

/** Shows what a click at the spot would make. `grain` is the length of a pixel. */
export function hover(cursor: Spot | undefined, grain: number): void {
  const { sketch, draft } = useSetup.getState();
  if (!sketch) return;
  const spots = cursor ? [...sketch.spots, cursor] : sketch.spots;
  const onFace = spots.length === 1 && madeOnFace(sketch, spots[0], grain);
  const addition = onFace || (spots.length > 0 && made(sketch, spots, grain));
  const next = addition ? draftOf(addition) : undefined;
  useSetup.setState({ cursor, draft: JSON.stringify(next) === JSON.stringify(draft) ? draft : next });
}

function advance(sketch: Sketch, spots: readonly Spot[], grain: number): void {
  const step = sketch.step + 1;
  const isLast = step === sketch.tool.steps(settled().dimension).length;
  const addition = isLast && made(sketch, spots, grain);
  if (addition) add(addition);
  else if (!isLast) useSetup.setState({ sketch: { ...sketch, spots, step } });
}

/** Ends a step that takes any number of points, if it has enough. */
export function endPoints(grain: number): void {
  const { sketch } = useSetup.getState();
  if (sketch && sketch.spots.length >= (stepOf(sketch).repeat ?? Infinity)) advance(sketch, sketch.spots, grain);
}

/** Gives the tool its next point. The last point again, or the first, ends an outline. */
export function place(spot: Spot, grain: number): void {
  const { sketch } = useSetup.getState();
  if (!sketch) return;
  const isAt = (other?: Spot): boolean => other !== undefined && norm(minus(other.point, spot.point)) < 3 * grain;
  const spots = [...sketch.spots, spot];
  if (isAt(sketch.spots.at(-1)) || (stepOf(sketch).repeat && isAt(sketch.spots[0]))) endPoints(grain);
  else if (stepOf(sketch).repeat) useSetup.setState({ sketch: { ...sketch, spots } });
  else advance(sketch, spots, grain);
}

/** After a press and release in one place: takes the whole edge or face there, if the tool can use one. */
export function takeFace(grain: number): void {
  const { sketch } = useSetup.getState();
  const addition = sketch?.spots.length === 1 && madeOnFace(sketch, sketch.spots[0], grain);
  if (addition) add(addition);
}

export function takeBackPoint(): void {
  const { sketch } = useSetup.getState();
  if (!sketch?.spots.length) return;
  const spots = sketch.spots.slice(0, -1);
  useSetup.setState({ sketch: { ...sketch, spots, step: Math.min(sketch.step, spots.length, 1) }, draft: undefined });
}
