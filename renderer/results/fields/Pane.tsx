import { Alert, Loader } from '@mantine/core';
import { type ReactElement, useCallback, useEffect, useRef, useState } from 'react';
import { short } from '../../../solver/case/format.ts';
import { type Bounds as Box, enclosing } from '../../../solver/geometry/point.ts';
import { inSpace } from '../../../solver/geometry/pose.ts';
import { formatWithin } from '../../../solver/results/colour-maps.ts';
import type { View } from '../../../solver/results/view.ts';
import { type Bounds, upAxis } from '../../viewport/stage.ts';
import { useStage, Viewport } from '../../viewport/Viewport.tsx';
import type { FrameSource, RunReader } from '../analysis/reader.ts';
import { useResults } from '../store.ts';
import { Cast } from './actors.ts';
import { Inspector } from './Inspector.tsx';
import { ProbeMarkers } from './ProbeMarkers.tsx';
import { type Painted, type Side, type Sketch, usePainted, useSketch } from './painted.ts';

function useCast(): Cast | undefined {
  const stage = useStage();
  const [cast, setCast] = useState<Cast>();
  useEffect(() => {
    const fresh = new Cast(stage);
    setCast(fresh);
    return () => fresh.dispose();
  }, [stage]);
  return cast;
}

/** Every pane follows the store's camera, which links two runs and outlasts the workspace. */
function useSharedCamera(): void {
  const stage = useStage();
  useEffect(() => {
    let { camera: own } = useResults.getState();
    let following = false;
    if (own) stage.cameraState = own;
    else stage.look('isometric');
    const share = (): void => {
      if (following) return;
      own = stage.cameraState;
      useResults.setState({ camera: own });
    };
    const moves = (cameraMoves: boolean) => (): void => useResults.setState({ cameraMoves, cameraChosen: true });
    const events = [stage.interactor.onStartAnimation(moves(true)), stage.interactor.onEndAnimation(moves(false))];
    const stops = [
      stage.onCamera(share),
      useResults.subscribe(({ camera }) => {
        if (!camera || camera === own) return;
        [own, following] = [camera, true];
        stage.cameraState = camera;
        following = false;
      }),
    ];
    share();
    return () => {
      for (const event of events) event.unsubscribe();
      for (const stop of stops) stop();
    };
  }, [stage]);
}

/** Frames the scene and all the places that its bodies have been seen in. */
function useFraming({ scenery }: RunReader, reach: Box | undefined, leads: boolean): void {
  const stage = useStage();
  const seen = useRef<Box>({ min: inSpace(scenery.bounds.min), max: inSpace(scenery.bounds.max) });
  const follow = useCallback(() => {
    if (leads && !useResults.getState().cameraChosen) stage.fit();
  }, [stage, leads]);
  useEffect(() => {
    if (reach) seen.current = enclosing([seen.current, reach]);
    const { min, max } = seen.current;
    // In a plane, room is left below for the scale bar.
    const low = stage.dimension === 2 ? min.with(1, min[1] - 0.07 * (max[1] - min[1])) : min;
    const bounds = low.flatMap((x, axis) => [x, max[axis]]) as Bounds;
    if (String(bounds) === String(stage.bounds)) return;
    stage.bounds = bounds;
    follow();
  }, [stage, reach, follow]);
  useEffect(() => {
    const watcher = new ResizeObserver(follow);
    watcher.observe(stage.element);
    return () => watcher.disconnect();
  }, [stage, follow]);
}

function Layers({ side, reader, sketch, title, following }: Props & { readonly sketch?: Sketch }): null {
  const stage = useStage();
  const [fields, walls] = [useCast(), useCast()];
  const showWalls = useResults(({ view }) => view.walls);
  const moving = useResults(({ cameraMoves }) => cameraMoves);
  useFraming(reader, sketch?.drawing?.reach, side === 'main');
  useSharedCamera();
  useEffect(() => walls?.showWalls(showWalls ? reader.scenery.walls : []), [walls, showWalls, reader]);
  const poses = showWalls ? sketch?.drawing?.poses : undefined;
  useEffect(() => poses && walls?.placeWalls(reader.scenery.walls, poses), [walls, poses, reader]);
  useEffect(() => fields?.setMoving(moving), [fields, moving]);
  useEffect(() => {
    if (!fields || !sketch) return;
    if (sketch.drawing) fields.showDrawing(sketch.drawing, sketch.view);
    else fields.clear();
  }, [fields, sketch]);
  useEffect(() => {
    if (fields && sketch) usePainted.setState({ [side]: { ...sketch, stage, title, following } });
  }, [fields, sketch, side, stage, title, following]);
  useEffect(() => () => usePainted.setState({ [side]: undefined }), [side]);
  return null;
}

interface Props extends Pick<Painted, 'title' | 'following'> {
  readonly side: Side;
  readonly reader: RunReader;
  readonly source?: FrameSource;
  readonly view: View;
}

export function Pane(props: Props): ReactElement {
  const { side, reader, source, view, title, following } = props;
  const sketch = useSketch(reader, source, view);
  const { dimension, gravity } = reader.spec;
  const { drawing, error } = sketch ?? {};
  // The colour bar gives the main run's extremes, and the compared run may lie beyond them.
  const extremes = drawing?.legend.extremes;
  const busy = source !== undefined && (sketch?.source.key !== source.key || sketch.view !== view);
  return (
    <section className="results-pane" aria-label={side === 'main' ? 'Field view' : 'Compared view'} aria-busy={busy}>
      <Viewport dimension={dimension} up={upAxis(gravity)}>
        <Layers {...props} sketch={sketch} following={busy ? undefined : following} />
        <ProbeMarkers spec={reader.spec} />
        <div className="results-stamp numbers">
          {title && <b>{title}</b>}
          {drawing && <span>t = {short(drawing.time, 5)} s</span>}
          {side === 'beside' && extremes && (
            <small>{extremes.map((end) => formatWithin(end, extremes)).join(' to ')}</small>
          )}
          {!source && <span>No frame has been saved yet.</span>}
          {busy && <Loader size={12} className="results-late" />}
        </div>
        {sketch && <Inspector reader={reader} sketch={sketch} />}
        {error && (
          <Alert className="results-alert" color="red" title="This frame cannot be shown">
            {error}
          </Alert>
        )}
      </Viewport>
    </section>
  );
}
