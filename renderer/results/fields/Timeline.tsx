import { Button, Slider, Text } from '@mantine/core';
import {
  IconChevronLeft,
  IconChevronLeftPipe,
  IconChevronRight,
  IconChevronRightPipe,
  IconPlayerPauseFilled,
  IconPlayerPlayFilled,
  IconPointFilled,
} from '@tabler/icons-react';
import { type ReactElement, useEffect, useMemo, useRef } from 'react';
import { short } from '../../../solver/case/format.ts';
import { nearestIndex } from '../../../solver/results/statistics.ts';
import { useRun } from '../../state/run.ts';
import type { OpenRun } from '../analysis/reader.ts';
import { NumberEntry, Tool } from '../controls.tsx';
import { goToTime, useResults } from '../store.ts';
import { usePainted } from './painted.ts';

const FRAME_MILLISECONDS = 50;

function place(): { times: number[]; index: number } {
  const times = useRun.getState().run?.frames.map((frame) => frame.time) ?? [];
  return { times, index: nearestIndex(times, useResults.getState().time ?? Infinity) };
}

export function stepFrames(by: number): void {
  const { times, index } = place();
  goToTime(times[Math.max(0, Math.min(times.length - 1, index + by))]);
}

/** At the last frame, playing starts from the first. */
export function togglePlaying(): void {
  const { times, index } = place();
  useResults.setState(({ playing }) => ({
    playing: !playing,
    time: times[!playing && index === times.length - 1 ? 0 : index],
  }));
}

export function Timeline({
  open: { run, reader },
  computing,
}: {
  readonly open: OpenRun;
  readonly computing: boolean;
}): ReactElement {
  const time = useResults((state) => state.time);
  const playing = useResults((state) => state.playing);
  const times = useMemo(() => run.frames.map((frame) => frame.time), [run.frames]);
  const index = nearestIndex(times, time ?? Infinity);
  const last = times.length - 1;
  const isShown = usePainted(({ main }) => index >= 0 && main?.source.key === reader.saved(run.frames[index]).key);
  const stepped = useRef(0);

  // Playing waits for each frame to be drawn, so a slow machine shows them all.
  const next = times[index + 1];
  useEffect(() => {
    if (!playing || !isShown) return;
    const step = (): void => {
      stepped.current = performance.now();
      useResults.setState({ time: next, playing: next !== undefined });
    };
    const timer = setTimeout(step, Math.max(10, stepped.current + FRAME_MILLISECONDS - performance.now()));
    return () => clearTimeout(timer);
  }, [playing, isShown, next]);

  const live = computing && time === undefined;
  return (
    <div className="results-timeline">
      <Tool label="First frame" icon={IconChevronLeftPipe} onClick={() => goToTime(0)} />
      <Tool label="Previous frame" icon={IconChevronLeft} onClick={() => stepFrames(-1)} />
      <Tool
        label={playing ? 'Stop playing' : 'Play'}
        icon={playing ? IconPlayerPauseFilled : IconPlayerPlayFilled}
        color="blue"
        onClick={togglePlaying}
      />
      <Tool label="Next frame" icon={IconChevronRight} onClick={() => stepFrames(1)} />
      <Tool label="Last frame" icon={IconChevronRightPipe} onClick={() => goToTime(undefined)} />
      <Slider
        flex={1}
        mx={8}
        size="sm"
        thumbLabel="Frame"
        min={0}
        max={Math.max(1, last)}
        disabled={last < 1}
        value={Math.max(0, index)}
        label={(at) => `${short(times[at] ?? 0, 5)} s`}
        onChange={(to) => goToTime(times[to])}
      />
      <NumberEntry
        name="Time"
        width={82}
        value={Number((live ? run.record.time : (times[index] ?? 0)).toPrecision(5))}
        onChange={goToTime}
      />
      <Text size="xs" c="dimmed" className="numbers" ml={4} miw={72} data-testid="frame-count">
        s &ensp;{index + 1} / {times.length}
      </Text>
      {computing && (
        <Button
          size="compact-xs"
          color="red"
          variant={live ? 'light' : 'default'}
          aria-pressed={live}
          leftSection={<IconPointFilled size={14} />}
          onClick={() => goToTime(live ? times[last] : undefined)}
        >
          Live
        </Button>
      )}
    </div>
  );
}
