import { Loader, Text } from '@mantine/core';
import { type ReactNode, useEffect, useRef } from 'react';
import { grown, sizeOf } from '../../../solver/geometry/point.ts';
import { useDocument } from '../../state/document.ts';
import { type Bounds, upAxis } from '../../viewport/stage.ts';
import { useStage, Viewport } from '../../viewport/Viewport.tsx';
import { SketchBar } from '../panels/SketchBar.tsx';
import { useSetup } from '../state.ts';
import { Particles, Solids } from './Actors.tsx';
import { type DrawingState, useDrawing } from './drawing.ts';
import { isBody } from './drawn.ts';
import { listenToPointer } from './gestures.ts';
import { Overlay } from './Overlay.tsx';
import { vector3 } from './placement.ts';

const isPending = ({ drawing }: DrawingState): boolean => drawing.items.some(({ pending }) => pending);

const upOf = ({ settled }: DrawingState): 1 | 2 => (settled.dimension === 3 ? upAxis(settled.gravity) : 2);

/** Frames a case when it opens or on request, and otherwise keeps the camera where the user left it. */
function Camera(): null {
  const stage = useStage();
  const bounds = useDrawing((state) => state.drawing.bounds);
  const pending = useDrawing(isPending);
  const framings = useSetup((state) => state.framings);
  const place = useSetup((state) => state.shownProblem?.at);
  const framed = useRef(useSetup.getState().camera ? framings : undefined);
  useEffect(() => {
    const { camera } = useSetup.getState();
    if (camera) stage.cameraState = camera;
    const viewed = (): string =>
      `${useDocument.getState().serial} ${useDrawing.getState().settled.dimension} ${upOf(useDrawing.getState())}`;
    const atFirst = viewed();
    return () => useSetup.setState({ camera: viewed() === atFirst ? stage.cameraState : undefined });
  }, [stage]);
  useEffect(() => {
    const { min, max } = grown(bounds, 0.03 * Math.max(...sizeOf(bounds)));
    stage.bounds = [0, 1, 2].flatMap((axis) => [min[axis] ?? 0, max[axis] ?? 0]) as Bounds;
    if (framed.current === framings) return;
    stage.fit();
    if (!pending) framed.current = framings;
  }, [stage, bounds, pending, framings]);
  useEffect(() => {
    if (!place) return;
    const [x, y] = stage.toScreen(place);
    const { clientWidth, clientHeight } = stage.element;
    if (x > 20 && y > 20 && x < clientWidth - 20 && y < clientHeight - 20) return;
    const shift = vector3(place).sub(vector3(stage.camera.getFocalPoint()));
    stage.camera.translate(...shift.toArray());
    stage.render();
  }, [stage, place]);
  return null;
}

function Gestures(): null {
  const stage = useStage();
  const isSketching = useSetup((state) => state.sketch !== undefined);
  useEffect(() => listenToPointer(stage), [stage]);
  useEffect(() => {
    stage.setLeftDrag(!isSketching);
    stage.element.toggleAttribute('data-sketching', isSketching);
  }, [stage, isSketching]);
  return null;
}

function Hint(): ReactNode {
  const isEmpty = useDrawing((state) => !state.drawing.items.some(isBody));
  const isAtWork = useSetup((state) => Boolean(state.sketch || state.importing));
  const pending = useDrawing(isPending);
  if (pending && !isAtWork) return <Loader size="xs" pos="absolute" top={20} left={40} aria-label="Making surfaces" />;
  if (!isEmpty || isAtWork) return null;
  return (
    <div className="scene-hint">
      <Text fw={600}>Draw a tank, or drop a geometry file here</Text>
      <Text size="xs" c="dimmed">
        Then fill it, place a probe and press Run.
      </Text>
    </div>
  );
}

export function SceneView(): ReactNode {
  const dimension = useDrawing((state) => (state.settled.dimension === 3 ? 3 : 2));
  const up = useDrawing(upOf);
  const serial = useDocument((state) => state.serial);
  return (
    <Viewport dimension={dimension} up={up}>
      <Solids />
      <Particles />
      <Overlay />
      <Camera key={serial} />
      <Gestures />
      <Hint />
      <SketchBar />
    </Viewport>
  );
}
