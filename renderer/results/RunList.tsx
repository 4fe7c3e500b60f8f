import { ActionIcon, Button, Group, Menu, Text } from '@mantine/core';
import { IconDots } from '@tabler/icons-react';
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import type { RunSummary } from '../../electron/host/protocol.ts';
import { short } from '../../solver/case/format.ts';
import { caseDifferences, type Difference } from '../../solver/results/run-summary.ts';
import { ask, Dialog, showDialog } from '../commands/dialogs.tsx';
import { Row } from '../forms/Row.tsx';
import { showError } from '../state/app.ts';
import { useDocument } from '../state/document.ts';
import { host } from '../state/host.ts';
import { deleteRun, loadRun, resumeRun, showRun, useRun } from '../state/run.ts';
import { NumberEntry } from './controls.tsx';
import { useResults } from './store.ts';

const STATUS = { running: 'Running', finished: 'Finished', stopped: 'Stopped', failed: 'Failed' };
const SHOWN_DIFFERENCES = 2;

export const runName = ({ folder }: Pick<RunSummary, 'folder'>): string => folder.split(/[\\/]/).at(-1) ?? folder;

const inWords = ({ key, before, after }: Difference): string =>
  after === undefined ? `${key} removed` : before === undefined ? `${key} = ${after}` : `${key}: ${before} → ${after}`;

/** The open case's runs, newest first. The shown one is among them, wherever its folder is. */
export function useRuns(shown: RunSummary | undefined): readonly RunSummary[] {
  const [listed, setListed] = useState<readonly RunSummary[]>([]);
  const revision = useRun((state) => state.revision);
  const path = useDocument((state) => state.path);
  useEffect(() => {
    const list = (runs: readonly RunSummary[]): void => {
      if (useRun.getState().revision === revision) setListed(runs);
    };
    host.listRuns({ text: useDocument.getState().text, path }).then(list, showError);
  }, [revision, path]);
  const others = listed.filter(({ folder }) => folder !== shown?.folder);
  return [...(shown ? [shown] : []), ...others].sort((a, b) => b.record.startedAt.localeCompare(a.record.startedAt));
}

function EndForm({ time, answer }: { readonly time: number; readonly answer: (end?: number) => void }): ReactElement {
  const [end, setEnd] = useState(2 * time);
  return (
    <Dialog title="Run further" width={340} onClose={() => answer()}>
      <Row label="New end time" unit="s">
        <NumberEntry name="New end time" above={time} value={end} onChange={setEnd} />
      </Row>
      <Group justify="end" mt="sm">
        <Button onClick={() => answer(end)}>Resume</Button>
      </Group>
    </Dialog>
  );
}

async function resume({ folder, record }: RunSummary): Promise<void> {
  if (record.status !== 'finished') return resumeRun(folder);
  const end = await showDialog<number>((answer) => <EndForm time={record.time} answer={answer} />);
  if (end !== undefined) await resumeRun(folder, { end });
}

async function remove(run: RunSummary): Promise<void> {
  const text = `The folder ${run.folder} will be deleted, with its frames and probes. This cannot be undone.`;
  if ((await ask(`Delete ${runName(run)}?`, text, ['Delete', 'Keep'])) !== 'Delete') return;
  if (useResults.getState().compared?.folder === run.folder) useResults.setState({ compared: undefined });
  await deleteRun(run.folder);
}

async function compareWith(folder: string | undefined): Promise<void> {
  useResults.setState({ compared: folder === undefined ? undefined : await loadRun(folder) });
}

function RunItem({ run, earlier }: { readonly run: RunSummary; readonly earlier?: RunSummary }): ReactElement {
  const { folder, record, text } = run;
  const isShown = useRun((state) => state.folder === folder);
  const canCompare = useRun((state) => state.run !== undefined) && !isShown;
  const isCompared = useResults(({ compared }) => compared?.folder === folder);
  const time = useRun(({ activities }) => (isShown ? undefined : activities[folder]?.progress?.time)) ?? record.time;
  const before = earlier?.text;
  const differences = useMemo(
    () => (before === undefined ? undefined : caseDifferences(before, text).map(inWords)),
    [before, text],
  );
  const started = new Date(record.startedAt).toLocaleString(undefined, {
    month: 'short',
    day: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    hourCycle: 'h23',
  });
  const more = (differences?.length ?? 0) - SHOWN_DIFFERENCES;
  const idle = record.status !== 'running';
  return (
    <li aria-current={isShown} aria-label={runName(run)}>
      <button
        type="button"
        className="results-run"
        title={[folder, `Started ${started}`, ...(differences ?? [])].join('\n')}
        onClick={() => isShown || showRun(folder)}
      >
        <span>
          <i data-status={record.status} />
          {runName(run)} {isCompared && <em>compared</em>}
        </span>
        <small className="numbers">
          {STATUS[record.status]}
          {record.status === 'finished' ? ` · ${started}` : ` at ${short(time, 3)} of ${short(record.end)} s`}
        </small>
        {differences?.slice(0, SHOWN_DIFFERENCES).map((difference) => (
          <small key={difference} data-difference>
            {difference}
          </small>
        ))}
        {more > 0 && <small>and {more} more</small>}
        {earlier && differences?.length === 0 && <small>Same case as {runName(earlier)}</small>}
      </button>
      <Menu position="bottom-start">
        <Menu.Target>
          <ActionIcon size="sm" aria-label={`Actions for ${runName(run)}`}>
            <IconDots size={14} />
          </ActionIcon>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item
            disabled={!canCompare}
            onClick={() => compareWith(isCompared ? undefined : folder).catch(showError)}
          >
            {isCompared ? 'Stop comparing' : 'Compare with the shown run'}
          </Menu.Item>
          <Menu.Item disabled={!idle} onClick={() => resume(run).catch(showError)}>
            {record.status === 'finished' ? 'Run further…' : 'Resume'}
          </Menu.Item>
          <Menu.Item color="red" disabled={!idle} onClick={() => remove(run).catch(showError)}>
            Delete…
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
    </li>
  );
}

export function RunList({ runs }: { readonly runs: readonly RunSummary[] }): ReactElement {
  return (
    <section className="results-list" aria-label="Runs">
      <header>Runs</header>
      <ul>
        {runs.map((run, k) => (
          <RunItem key={run.folder} run={run} earlier={runs[k + 1]} />
        ))}
      </ul>
      {runs.length === 0 && (
        <Text size="xs" c="dimmed" px={12}>
          None yet.
        </Text>
      )}
    </section>
  );
}
