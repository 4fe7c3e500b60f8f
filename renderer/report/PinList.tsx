import { ActionIcon, Group, Text, TextInput } from '@mantine/core';
import { IconArrowUp, IconChartLine, IconPhoto, IconTrash } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { Pin } from '../../solver/results/view.ts';

interface Props {
  readonly pins: readonly Pin[];
  readonly onChange: (pins: Pin[]) => void;
}

export function PinList({ pins, onChange }: Props): ReactElement {
  if (pins.length === 0)
    return (
      <Text size="xs" c="dimmed">
        Pin a view or a chart in Results to add it here.
      </Text>
    );
  const row = (pin: Pin, index: number): ReactElement => (
    <Group key={index} gap={2} wrap="nowrap">
      <TextInput
        flex={1}
        aria-label="Caption"
        leftSection={pin.kind === 'view' ? <IconPhoto size={14} /> : <IconChartLine size={14} />}
        value={pin.title}
        onChange={(event) => onChange(pins.with(index, { ...pin, title: event.currentTarget.value }))}
      />
      <ActionIcon
        size="sm"
        aria-label="Move up"
        title="Move up"
        disabled={index === 0}
        bg="none"
        onClick={() => onChange(pins.toSpliced(index - 1, 2, pin, pins[index - 1]))}
      >
        <IconArrowUp size={14} />
      </ActionIcon>
      <ActionIcon size="sm" aria-label="Remove" title="Remove" onClick={() => onChange(pins.toSpliced(index, 1))}>
        <IconTrash size={14} />
      </ActionIcon>
    </Group>
  );
  return <>{pins.map(row)}</>;
}
