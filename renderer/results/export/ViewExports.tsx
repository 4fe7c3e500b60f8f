import { Button, Group, Menu, Progress, Text } from '@mantine/core';
import { type ReactElement, useEffect, useState } from 'react';
import { short } from '../../../solver/case/format.ts';
import { InputError } from '../../../solver/case/problem.ts';
import type { Range } from '../../../solver/results/colour-maps.ts';
import { Dialog, showDialog } from '../../commands/dialogs.tsx';
import { Row } from '../../forms/Row.tsx';
import { showError } from '../../state/app.ts';
import { exportFile } from '../../state/host-files.ts';
import { useRun } from '../../state/run.ts';
import type { FrameSource, RunReader } from '../analysis/reader.ts';
import { IntervalEntry, NumberEntry } from '../controls.tsx';
import { usePainted } from '../fields/painted.ts';
import { useResults } from '../store.ts';
import { PinAndExport } from './ChartExports.tsx';
import { gifOf, type PictureSize, pngOf } from './pictures.ts';
import { pinView } from './pins.ts';

const SIDES = { min: 240, max: 5000, whole: true };

/** The frame on screen, and a file name for it. */
function shownFrame({ spec }: RunReader): { source: FrameSource; name: string } {
  const { source, drawing, error } = usePainted.getState().main ?? {};
  if (!source || !drawing) throw new InputError(error ?? 'There is no frame to export yet.');
  return { source, name: `${spec.name} at ${short(drawing.time, 5)} s` };
}

const SizeRow = ({
  size,
  onChange,
}: {
  readonly size: PictureSize;
  readonly onChange: (size: PictureSize) => void;
}): ReactElement => (
  <Row label="Width, height" unit="px">
    <div className="form-parts">
      <NumberEntry name="Width" {...SIDES} value={size.width} onChange={(width) => onChange({ ...size, width })} />
      <NumberEntry name="Height" {...SIDES} value={size.height} onChange={(height) => onChange({ ...size, height })} />
    </div>
  </Row>
);

interface FormProps {
  readonly reader: RunReader;
  readonly onClose: () => void;
}

function PictureForm({ reader, onClose }: FormProps): ReactElement {
  const [size, setSize] = useState({ width: 1920, height: 1080 });
  const save = async (): Promise<void> => exportFile(`${shownFrame(reader).name}.png`, await pngOf(size));
  return (
    <Dialog title="Export a picture" width={360} onClose={onClose}>
      <SizeRow size={size} onChange={setSize} />
      <Group justify="end" mt="sm">
        <Button onClick={() => save().then(onClose, showError)}>Export</Button>
      </Group>
    </Dialog>
  );
}

function AnimationForm({ reader, onClose }: FormProps): ReactElement {
  const saved = useRun(({ run }) => run?.frames) ?? [];
  const flickers = useResults(({ rangeMode }) => rangeMode === 'frame');
  const [size, setSize] = useState({ width: 900, height: 450 });
  const [span, setSpan] = useState<Range>([0, saved.at(-1)?.time ?? 0]);
  const [every, setEvery] = useState(Math.ceil(saved.length / 200) || 1);
  const [framesPerSecond, setFramesPerSecond] = useState(20);
  const [progress, setProgress] = useState<number>();
  const [recording, setRecording] = useState<AbortController>();
  useEffect(() => () => recording?.abort(), [recording]);
  const slack = 1e-6 * span[1];
  const frames = saved
    .filter(({ time }) => time >= span[0] - slack && time <= span[1] + slack)
    .filter((_, k) => k % every === 0);

  async function save(): Promise<void> {
    const stopper = new AbortController();
    setRecording(stopper);
    const film = await gifOf(reader, {
      ...size,
      frames,
      framesPerSecond,
      signal: stopper.signal,
      onProgress: setProgress,
    });
    if (!film) return;
    if (film.skipped.length > 0)
      showError(`Left out of the animation, as they cannot be read: ${film.skipped.join(', ')}`);
    await exportFile(`${reader.spec.name}.gif`, film.bytes);
  }

  return (
    <Dialog title="Export an animation" width={380} onClose={onClose}>
      <SizeRow size={size} onChange={setSize} />
      <Row label="From, to" unit="s">
        <IntervalEntry name="Animation" value={span} onChange={setSpan} />
      </Row>
      <Row label="Every nth frame">
        <NumberEntry name="Every nth frame" whole min={1} value={every} onChange={setEvery} />
      </Row>
      <Row label="Frames a second">
        <NumberEntry name="Frames a second" min={1} max={50} value={framesPerSecond} onChange={setFramesPerSecond} />
      </Row>
      <Text size="xs" c="dimmed" mt={6}>
        {frames.length} frames, {short(frames.length / framesPerSecond, 3)} s long.
        {flickers && ' The colours follow each frame’s own range; a fixed or whole-run range keeps them steady.'}
      </Text>
      {recording && <Progress mt="xs" value={100 * (progress ?? 0)} aria-label="Frames recorded" />}
      <Group justify="end" mt="sm" gap="xs">
        <Button variant="default" onClick={onClose}>
          Cancel
        </Button>
        <Button
          disabled={frames.length === 0 || Boolean(recording)}
          onClick={() => save().catch(showError).then(onClose)}
        >
          Export
        </Button>
      </Group>
    </Dialog>
  );
}

interface ViewExport {
  readonly id: string;
  readonly label: string;
  offered?(reader: RunReader): boolean;
  run(reader: RunReader): Promise<unknown>;
}

async function exportFrame(
  reader: RunReader,
  extension: string,
  contents: (source: FrameSource) => Promise<Uint8Array | Blob>,
): Promise<void> {
  const { source, name } = shownFrame(reader);
  await exportFile(`${name}.${extension}`, await contents(source));
}

export const VIEW_EXPORTS: readonly ViewExport[] = [
  {
    id: 'png',
    label: 'Picture as PNG…',
    run: (reader) => showDialog((answer) => <PictureForm reader={reader} onClose={() => answer()} />),
  },
  {
    id: 'gif',
    label: 'Animation as GIF…',
    run: (reader) => showDialog((answer) => <AnimationForm reader={reader} onClose={() => answer()} />),
  },
  {
    id: 'stl',
    label: 'Surface as STL',
    offered: ({ spec }) => spec.dimension === 3,
    run: (reader) => exportFrame(reader, 'stl', (source) => reader.run('stl', source, undefined)),
  },
  { id: 'vtk', label: 'Frame as VTK', run: (reader) => exportFrame(reader, 'vtp', (source) => source.load()) },
  {
    id: 'csv',
    label: 'Frame as CSV',
    run: (reader) => exportFrame(reader, 'csv', (source) => reader.run('csv', source, undefined)),
  },
];

export const ViewExports = ({
  reader,
  ready,
}: {
  readonly reader: RunReader;
  readonly ready: boolean;
}): ReactElement => (
  <PinAndExport what="view" disabled={!ready} onPin={pinView}>
    {VIEW_EXPORTS.filter(({ offered }) => offered?.(reader) ?? true).map(({ id, label, run }) => (
      <Menu.Item key={id} onClick={() => run(reader).catch(showError)}>
        {label}
      </Menu.Item>
    ))}
  </PinAndExport>
);
