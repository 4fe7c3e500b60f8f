import { ActionIcon, Slider } from '@mantine/core';
import { IconPlayerPauseFilled, IconPlayerPlayFilled } from '@tabler/icons-react';
import { type ReactNode, useEffect, useState } from 'react';
import { short } from '../../../solver/case/format.ts';
import { caseSchema } from '../../../solver/case/schema/case.ts';
import { resolvePart, useWritten } from '../../state/written.ts';
import { useDrawing } from '../scene/drawing.ts';
import { prescribedMotion } from '../scene/motion.ts';
import { useSetup } from '../state.ts';

/** A run plays in its own time, unless that is shorter or longer than this. */
const PLAYING_SECONDS = { least: 3, most: 20 };

function Player({ end }: { readonly end: number }): ReactNode {
  const time = useSetup((state) => state.time);
  const [isPlaying, setPlaying] = useState(false);
  useEffect(() => {
    if (!isPlaying) return;
    const rate = end / Math.min(Math.max(end, PLAYING_SECONDS.least), PLAYING_SECONDS.most) / 1000;
    const [began, from] = [performance.now(), useSetup.getState().time];
    let shown = from;
    let frame = requestAnimationFrame(function advance() {
      const next = from + rate * (performance.now() - began);
      // An edit or a click in the scene puts the time back, and that ends the playing.
      const goesOn = next < end && useSetup.getState().time === shown;
      shown = goesOn ? next : 0;
      useSetup.setState({ time: shown });
      if (goesOn) frame = requestAnimationFrame(advance);
      else setPlaying(false);
    });
    return () => cancelAnimationFrame(frame);
  }, [isPlaying, end]);
  const seek = (to: number): void => {
    setPlaying(false);
    useSetup.setState({ time: to });
  };
  return (
    <div className="motion-bar">
      <ActionIcon
        aria-label={isPlaying ? 'Pause the motion' : 'Play the motion'}
        onClick={() => setPlaying(!isPlaying)}
      >
        {isPlaying ? <IconPlayerPauseFilled size={14} /> : <IconPlayerPlayFilled size={14} />}
      </ActionIcon>
      Motion
      <Slider
        flex={1}
        size="sm"
        label={null}
        thumbLabel="Time of the motion"
        max={1000}
        value={(1000 * time) / end}
        onChange={(share) => seek((share * end) / 1000)}
      />
      <span className="numbers" style={{ width: 70, textAlign: 'right' }}>
        t = {short(time, 3)} s
      </span>
    </div>
  );
}

/** Plays prescribed motions before a run. */
export function MotionBar(): ReactNode {
  const written = useWritten();
  const moves = useDrawing(({ settled }) => settled.items.some(prescribedMotion));
  const end = resolvePart(caseSchema.shape.time, written.value.time, written)?.end;
  return moves && end !== undefined && <Player end={end} />;
}
