import { Badge, Progress, Table as Sheet, Tabs, Text } from '@mantine/core';
import { type PointerEvent, type ReactElement, useMemo } from 'react';
import { formatCount } from '../../../solver/case/format.ts';
import { HEALTH_FILE } from '../../../solver/results/layout.ts';
import { judgeRun, type RunVerdict, summariseHealth } from '../../../solver/results/run-summary.ts';
import type { OpenRun } from '../analysis/reader.ts';
import { Figures, percent, Vacancy, withUnit } from '../controls.tsx';
import { type DockTab, useResults } from '../store.ts';
import { History } from './History.tsx';
import { type ListedProbe, useProbes, useReadings } from './probes.ts';

const [LEAST_HEIGHT, ROOM_ABOVE] = [150, 260];
const OUTCOMES = {
  passed: { color: 'green', label: 'Passed' },
  failed: { color: 'red', label: 'Failed' },
  separate: { color: 'gray', label: 'Separate run' },
  pending: { color: 'gray', label: 'Not judged' },
};

interface Props {
  readonly open: OpenRun;
  readonly other?: OpenRun;
}

function ProbeHistory({ open, other, listed }: Props & { readonly listed: ListedProbe }): ReactElement {
  const { table, progress, errors } = useReadings(open, listed);
  const otherTable = useReadings(other, listed).table;
  const { frames } = open.run;
  const problem = listed.error ?? errors[0];
  const interval = frames.length > 1 ? `, ${withUnit(frames[1].time - frames[0].time, 's')} apart` : '';
  const note = listed.written && `From ${frames.length} saved frames${interval}: it has only their time resolution`;
  return (
    <>
      {progress !== undefined && (
        <Progress className="results-progress" size={2} radius={0} value={100 * progress} aria-label="Frames read" />
      )}
      {table && errors.length > 0 && (
        <div className="results-notice" role="alert" title={errors.join('\n')}>
          Left out: {errors[0]} {errors.length > 1 && `And ${errors.length - 1} more.`}
        </div>
      )}
      {table ? (
        <History key={listed.name} open={open} name={listed.name} table={table} otherTable={otherTable} note={note} />
      ) : (
        <Vacancy>
          {problem ?? (progress === undefined ? `The run has no table for “${listed.name}”.` : 'Reading the frames…')}
        </Vacancy>
      )}
    </>
  );
}

function Health({ open, other }: Props): ReactElement {
  const table = open.run.tables[HEALTH_FILE];
  const window = useResults((state) => state.window);
  const health = useMemo(() => {
    const [from, to] = window ?? [-Infinity, Infinity];
    return (
      table &&
      summariseHealth({ ...table, rows: table.rows.filter(([time]) => Number(time) >= from && Number(time) <= to) })
    );
  }, [table, window]);
  if (!table) return <Vacancy>The run has no {HEALTH_FILE}.</Vacancy>;
  const aside = health && (
    <Figures
      label="Health"
      rows={[
        ['Time step', `${withUnit(health.shortestStep, '', 3)} to ${withUnit(health.longestStep, 's', 3)}`],
        [
          'Limited by',
          health.limits
            .map(({ cause, share }) => (share < 1 ? `${cause} ${withUnit(100 * share, '%', 2)}` : cause))
            .join(', '),
        ],
        ['Density deviation', `up to ${percent(health.densityDeviation)}`],
        ['Change of mass', percent(health.massChange)],
        [
          'Change of energy',
          health.energyChange === undefined ? '–' : `${percent(health.energyChange)} of that exchanged`,
        ],
        ['Lost particles', formatCount(health.lost)],
      ]}
    />
  );
  const warnings = open.run.record.warnings.map((warning) => (
    <p key={warning} className="form-problem" data-severity="warning">
      {warning}
    </p>
  ));
  return (
    <History
      open={open}
      name="run health"
      table={table}
      otherTable={other?.run.tables[HEALTH_FILE]}
      aside={
        <>
          {aside}
          {warnings}
        </>
      }
    />
  );
}

function Checks({ verdicts }: { readonly verdicts: readonly RunVerdict[] }): ReactElement {
  if (verdicts.length === 0)
    return <Vacancy>The case has no checks. Add one in Set up, to compare a probe with a known answer.</Vacancy>;
  return (
    <div className="results-checks">
      <Sheet stickyHeader fz="xs" verticalSpacing={5} aria-label="Checks">
        <Sheet.Thead>
          <Sheet.Tr>
            {['Result', 'Check', 'Measured', 'Required', 'Source'].map((title) => (
              <Sheet.Th key={title}>{title}</Sheet.Th>
            ))}
          </Sheet.Tr>
        </Sheet.Thead>
        <Sheet.Tbody>
          {verdicts.map(({ name, outcome, measured, criterion, source, note, shortfall }) => (
            <Sheet.Tr key={name}>
              <Sheet.Td w={116}>
                <Badge size="sm" radius="sm" variant="light" tt="none" color={OUTCOMES[outcome].color}>
                  {OUTCOMES[outcome].label}
                </Badge>
              </Sheet.Td>
              <Sheet.Td>
                {name}
                <Text size="xs" c="dimmed">
                  {note} {outcome === 'failed' && shortfall && `Known shortfall: ${shortfall}`}
                </Text>
              </Sheet.Td>
              <Sheet.Td className="numbers">{withUnit(measured)}</Sheet.Td>
              <Sheet.Td className="numbers" miw={110}>
                {criterion}
              </Sheet.Td>
              <Sheet.Td c="dimmed">{source}</Sheet.Td>
            </Sheet.Tr>
          ))}
        </Sheet.Tbody>
      </Sheet>
    </div>
  );
}

function dragEdge({ currentTarget, pointerId, movementY, type }: PointerEvent<HTMLElement>): void {
  if (type === 'pointerdown') currentTarget.setPointerCapture(pointerId);
  if (!currentTarget.hasPointerCapture(pointerId)) return;
  useResults.setState(({ dockHeight }) => ({
    dockHeight: Math.max(LEAST_HEIGHT, Math.min(innerHeight - ROOM_ABOVE, dockHeight - movementY)),
  }));
}

/** Probes, health and checks, under the fields. */
export function Dock({ open, other }: Props): ReactElement {
  const { run, reader } = open;
  const tab = useResults((state) => state.tab);
  const height = useResults((state) => state.dockHeight);
  const { chosen } = useProbes(reader.spec);
  const { status, particles, warnings } = run.record;
  const judged = status === 'finished' ? run.tables : undefined;
  const verdicts = useMemo(() => judgeRun(reader.spec.checks, judged ?? {}, status), [reader, judged, status]);
  const [passed, failed] = ['passed', 'failed'].map(
    (wanted) => verdicts.filter(({ outcome }) => outcome === wanted).length,
  );
  const tally = (color: string, text: string): ReactElement => (
    <Badge size="xs" variant="light" color={color} tt="none">
      {text}
    </Badge>
  );
  const concerns = warnings.length || Number(particles.lost > 0);
  return (
    <Tabs
      className="results-dock"
      h={height}
      value={tab}
      keepMounted={false}
      onChange={(value) => useResults.setState({ tab: value as DockTab })}
    >
      <div className="results-edge" onPointerDown={dragEdge} onPointerMove={dragEdge} />
      <Tabs.List>
        <Tabs.Tab value="probes">{chosen ? `Probe: ${chosen.name}` : 'Probe'}</Tabs.Tab>
        <Tabs.Tab
          value="health"
          rightSection={concerns > 0 && tally('orange', `${concerns} ${concerns > 1 ? 'warnings' : 'warning'}`)}
        >
          Run health
        </Tabs.Tab>
        <Tabs.Tab
          value="checks"
          rightSection={
            passed + failed > 0 && tally(failed ? 'red' : 'green', `${passed} of ${passed + failed} passed`)
          }
        >
          Checks
        </Tabs.Tab>
      </Tabs.List>
      <Tabs.Panel value="probes">
        {chosen ? (
          <ProbeHistory open={open} other={other} listed={chosen} />
        ) : (
          <Vacancy>Add a probe on the left, or click a particle and add one there.</Vacancy>
        )}
      </Tabs.Panel>
      <Tabs.Panel value="health">
        <Health open={open} other={other} />
      </Tabs.Panel>
      <Tabs.Panel value="checks">
        <Checks verdicts={verdicts} />
      </Tabs.Panel>
    </Tabs>
  );
}
