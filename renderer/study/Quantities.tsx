import { Button, CloseButton, Group, NativeSelect, NumberInput, Stack, Text } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { STATISTICS } from '../../solver/case/schema/checks.ts';
import { spelled } from '../../solver/report/describe.ts';
import type { StudyResults } from '../../solver/study/results.ts';
import type { WrittenQuantity } from '../../solver/study/schema.ts';

/** The others need a reference or a threshold, which a study file can give. */
const PLAIN_STATISTICS = STATISTICS.filter((name) => !/Error|arrival/.test(name));

interface Props {
  readonly results: StudyResults;
  readonly onChange: (quantities: WrittenQuantity[]) => void;
}

/** What a study compares. It can change at any time, since it is read from the probes' tables. */
export function Quantities({ results: { quantities, columns }, onChange }: Props): ReactElement {
  const readings = Object.entries(columns).flatMap(([probe, values]) =>
    values.map((value) => ({ probe, value, label: `${probe}: ${spelled(value)}` })),
  );
  const [reading, setReading] = useState(0);
  const [statistic, setStatistic] = useState<WrittenQuantity['statistic']>('max');
  const [from, setFrom] = useState<number | string>('');
  const definitions = quantities.map(({ definition }) => definition);
  const add = (): void => {
    const { probe, value, label } = readings[reading];
    const name = `${label}, ${spelled(statistic ?? '')}${from === '' ? '' : ` from ${from} s`}`.slice(-80);
    onChange([
      ...definitions.filter((other) => other.name !== name),
      { name, probe, value, statistic, from: from === '' ? undefined : Number(from) },
    ]);
  };
  return (
    <Stack gap={6}>
      {definitions.map(({ name }, index) => (
        <Group key={name} gap={4} wrap="nowrap" justify="space-between">
          <Text size="xs" truncate title={name}>
            {name}
          </Text>
          <CloseButton
            size="sm"
            aria-label={`Remove ${name}`}
            onClick={() => onChange(definitions.toSpliced(index, 1))}
          />
        </Group>
      ))}
      {readings.length > 0 && (
        <>
          <NativeSelect
            aria-label="Reading"
            data={readings.map(({ label }, index) => ({ label, value: String(index) }))}
            value={reading}
            onChange={(event) => setReading(Number(event.currentTarget.value))}
          />
          <Group gap={4} wrap="nowrap">
            <NativeSelect
              flex={1}
              aria-label="Statistic"
              data={PLAIN_STATISTICS.map((value) => ({ value, label: spelled(value) }))}
              value={statistic}
              onChange={(event) => setStatistic(event.currentTarget.value as typeof statistic)}
            />
            <NumberInput
              w={76}
              aria-label="From time"
              placeholder="From, s"
              hideControls
              min={0}
              value={from}
              onChange={setFrom}
            />
            <Button variant="default" px={8} leftSection={<IconPlus size={14} />} onClick={add}>
              Add
            </Button>
          </Group>
        </>
      )}
    </Stack>
  );
}
