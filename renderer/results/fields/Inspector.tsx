import { Button, CloseButton, Group, Paper, Text } from '@mantine/core';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { formatPoint } from '../../../solver/case/format.ts';
import { times } from '../../../solver/geometry/point.ts';
import { showError } from '../../state/app.ts';
import { useStage } from '../../viewport/Viewport.tsx';
import type { PickedParticle } from '../analysis/jobs.ts';
import type { RunReader } from '../analysis/reader.ts';
import { Figures, withUnit } from '../controls.tsx';
import { draftProbe } from '../histories/ProbeDialog.tsx';
import { useCameraMoves } from './ProbeMarkers.tsx';
import type { Sketch } from './painted.ts';

/** A press that moves further than this many pixels is a drag of the camera. */
const CLICK_PIXELS = 4;

/** The values of the particle that was clicked. */
export function Inspector({ reader, sketch }: { readonly reader: RunReader; readonly sketch: Sketch }): ReactNode {
  const stage = useStage();
  const [picked, setPicked] = useState<PickedParticle>();
  const latest = useRef(sketch);
  latest.current = sketch;
  useCameraMoves();

  useEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    let pressed = [0, 0];
    const pick = ({ clientX, clientY, button }: PointerEvent): void => {
      const { source, view, drawing } = latest.current;
      if (!drawing || button !== 0 || Math.hypot(clientX - pressed[0], clientY - pressed[1]) > CLICK_PIXELS) return;
      const { left, top } = stage.element.getBoundingClientRect();
      const origin = stage.toWorld(clientX - left, clientY - top);
      const ray = { origin, direction: times(stage.screenAxes()[2], -1), reach: CLICK_PIXELS * stage.pixelSize };
      reader.run('pick', source, { view, ray }).then(setPicked, showError);
    };
    stage.element.addEventListener('pointerdown', ({ clientX, clientY }) => (pressed = [clientX, clientY]), options);
    stage.element.addEventListener('pointerup', pick, options);
    return () => listening.abort();
  }, [stage, reader]);

  if (!picked) return null;
  const { body, time, position, drawnAt, probeAt, values } = picked;
  const [x, y] = stage.toScreen(drawnAt);
  const addProbe = (): void => {
    const field = sketch.drawing?.legend.quantity.field;
    const isFluid = reader.spec.bodies.some(({ name, type }) => name === body && type === 'fluid');
    const at = probeAt.map((part) =>
      Number(part.toFixed(Math.max(0, 2 - Math.floor(Math.log10(reader.spec.spacing))))),
    );
    draftProbe(reader, { at, ...(field !== 'body' && { field }), ...(!isFluid && { body }) });
    setPicked(undefined);
  };
  return (
    <>
      {time === sketch.drawing?.time && <div className="results-ring" style={{ left: x, top: y }} />}
      <Paper
        withBorder
        shadow="sm"
        className="results-particle"
        data-side={x < stage.element.clientWidth / 2 ? 'right' : 'left'}
      >
        <Group justify="space-between" wrap="nowrap" gap={4}>
          <Text size="xs" fw={600} truncate>
            {body} at t = {withUnit(time, 's', 5)}
          </Text>
          <CloseButton size="xs" aria-label="Close the particle’s values" onClick={() => setPicked(undefined)} />
        </Group>
        <Figures
          label="Particle"
          rows={[
            ['Position', `${formatPoint(position)} m`],
            ...values.map(({ name, unit, value }) => [name, withUnit(value, unit, 6)] as const),
          ]}
        />
        <Button size="compact-xs" variant="light" mt={4} onClick={addProbe}>
          Add a probe here
        </Button>
      </Paper>
    </>
  );
}
