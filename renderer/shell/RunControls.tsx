import { ActionIcon, Button, Group, Progress, Stack, Text, Tooltip } from '@mantine/core';
import {
  IconPlayerPauseFilled,
  IconPlayerPlayFilled,
  IconPlayerStopFilled,
  IconPlayerTrackNextFilled,
} from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { Activity } from '../../electron/host/protocol.ts';
import { formatDuration } from '../../solver/case/format.ts';
import { runCommand } from '../commands/registry.ts';
import { useDocument } from '../state/document.ts';
import { shownActivity, useRun } from '../state/run.ts';

function statusOf({ phase, progress }: Activity): string {
  if (phase === 'stopping') return 'Saving a checkpoint';
  if (!progress) return 'Placing particles';
  const done = `${Math.floor((100 * progress.time) / progress.end)}%`;
  if (phase === 'paused') return `${done}, paused`;
  return progress.secondsLeft === undefined ? done : `${done}, ${formatDuration(progress.secondsLeft)} left`;
}

function Steering({ activity }: { readonly activity: Activity }): ReactElement {
  const { phase, progress } = activity;
  const paused = phase === 'paused';
  const steer = (command: 'pause' | 'proceed' | 'stop'): void => void runCommand(`run.${command}`);
  return (
    <>
      <Stack gap={2} w={170}>
        <Text size="xs" className="numbers" data-testid="run-progress" truncate>
          {statusOf(activity)}
        </Text>
        <Progress
          size="sm"
          aria-label="Progress"
          color={paused ? 'gray' : undefined}
          value={progress ? (100 * progress.time) / progress.end : 0}
          transitionDuration={0}
        />
      </Stack>
      <Tooltip label={paused ? 'Continue' : 'Pause'}>
        <ActionIcon
          variant="default"
          size={30}
          aria-label={paused ? 'Continue' : 'Pause'}
          disabled={phase === 'stopping' || phase === 'starting'}
          onClick={() => steer(paused ? 'proceed' : 'pause')}
        >
          {paused ? <IconPlayerPlayFilled size={14} /> : <IconPlayerPauseFilled size={14} />}
        </ActionIcon>
      </Tooltip>
      <Button
        color="red"
        w={84}
        px={0}
        leftSection={<IconPlayerStopFilled size={14} />}
        disabled={phase === 'stopping'}
        onClick={() => steer('stop')}
      >
        Stop
      </Button>
    </>
  );
}

export function RunControls(): ReactElement {
  const activity = useRun(shownActivity);
  const stopped = useRun((state) => state.run?.record.status === 'stopped');
  const isOpen = useDocument((state) => state.isOpen);
  if (activity) return <Steering activity={activity} />;
  return (
    <Group gap="xs" wrap="nowrap">
      {stopped && (
        <Button
          variant="default"
          leftSection={<IconPlayerTrackNextFilled size={14} />}
          onClick={() => runCommand('run.resume')}
        >
          Resume
        </Button>
      )}
      <Button
        w={84}
        px={0}
        leftSection={<IconPlayerPlayFilled size={14} />}
        disabled={!isOpen}
        onClick={() => runCommand('run.start')}
      >
        Run
      </Button>
    </Group>
  );
}
