import { Alert, Box, Button, Center, NativeSelect, Progress, Stack, Text, UnstyledButton } from '@mantine/core';
import { type ReactElement, useCallback, useEffect, useState } from 'react';
import type { StudyView } from '../../electron/host/protocol.ts';
import type { MemberState } from '../../solver/study/queue.ts';
import { type StudyPlan, settingsLabel } from '../../solver/study/schema.ts';
import { ExportButtons, Sheet } from '../report/Sheet.tsx';
import { PanelTitle } from '../shell/PanelTitle.tsx';
import { showError, showScreen } from '../state/app.ts';
import { useDocument } from '../state/document.ts';
import { host } from '../state/host.ts';
import { exportFile } from '../state/host-files.ts';
import { showRun } from '../state/run.ts';
import { PlanForm } from './PlanForm.tsx';
import { Quantities } from './Quantities.tsx';

const POLL_MILLISECONDS = 1500;
const COLOURS = { finished: 'green', failed: 'red', running: 'blue', stopped: 'gray', waiting: 'gray' };

const lastPart = (folder: string): string => folder.split(/[\\/]/).at(-1) ?? folder;

function MemberRow({
  member: { settings, status, done, folder, record },
}: {
  readonly member: MemberState;
}): ReactElement {
  const label = settingsLabel(settings);
  return (
    <UnstyledButton
      disabled={!record}
      title={record && 'Show in Results'}
      onClick={() => showRun(folder).then(() => showScreen('results'))}
    >
      <Text size="xs" display="flex" style={{ justifyContent: 'space-between', gap: 8 }}>
        <span>{label}</span>
        <Text span inherit c="dimmed">
          {status}
        </Text>
      </Text>
      <Progress size="xs" aria-label={label} color={COLOURS[status]} value={status === 'failed' ? 100 : 100 * done} />
    </UnstyledButton>
  );
}

/** Follows a study while it runs. The function reads it again at once. */
function useStudy(folder: string | undefined): [StudyView | undefined, () => void] {
  const [view, setView] = useState<StudyView>();
  const read = useCallback(() => void (folder && host.readStudy(folder).then(setView, showError)), [folder]);
  useEffect(read, [read]);
  useEffect(() => {
    if (!view?.active && !view?.results.members.some(({ status }) => status === 'running')) return;
    const timer = setTimeout(read, POLL_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [view, read]);
  return [view?.results.folder === folder ? view : undefined, read];
}

function Controls({
  view: { results, report, active },
  refresh,
}: {
  readonly view: StudyView;
  readonly refresh: () => void;
}): ReactElement {
  const { folder, members } = results;
  const ask = (request: Promise<unknown>): void => void request.then(refresh, showError);
  const exportTable = async (): Promise<void> => exportFile(`${results.name}.csv`, await host.studyTable(folder));
  return (
    <>
      {members.map((member) => (
        <MemberRow key={member.folder} member={member} />
      ))}
      {active && (
        <Button flex="none" color="red" variant="light" onClick={() => ask(host.stopStudy(folder))}>
          Stop the study
        </Button>
      )}
      {!active && members.some(({ status }) => status !== 'finished') && (
        <Button flex="none" variant="light" onClick={() => ask(host.resumeStudy(folder))}>
          Go on with the study
        </Button>
      )}
      <PanelTitle>Quantities</PanelTitle>
      <Quantities results={results} onChange={(quantities) => ask(host.setStudyQuantities(folder, quantities))} />
      <PanelTitle>Export</PanelTitle>
      <ExportButtons report={report} />
      <Button flex="none" variant="default" onClick={() => exportTable().catch(showError)}>
        Export the table as CSV
      </Button>
    </>
  );
}

export function StudyWorkspace(): ReactElement {
  const path = useDocument((state) => state.path);
  const [folders, setFolders] = useState<readonly string[]>([]);
  const [chosen, setChosen] = useState<string>();
  const folder = chosen ?? folders[0];
  const [view, refresh] = useStudy(folder);
  useEffect(
    () => void host.listStudies({ text: useDocument.getState().text, path }).then(setFolders, showError),
    [path],
  );
  const start = async (plan: StudyPlan): Promise<void> => {
    const { text, files } = useDocument.getState();
    const started = await host.startStudy({ text, path, files }, plan);
    setFolders([started, ...folders]);
    setChosen(started);
  };
  return (
    <div className="split">
      <Stack component="aside" gap={6}>
        <PanelTitle>New study</PanelTitle>
        <PlanForm onStart={(plan) => start(plan).catch(showError)} />
        {folder && <PanelTitle>Runs</PanelTitle>}
        {folders.length > 1 && (
          <NativeSelect
            aria-label="Study"
            data={folders.map((value) => ({ value, label: lastPart(value) }))}
            value={folder}
            onChange={(event) => setChosen(event.currentTarget.value)}
          />
        )}
        {view && <Controls key={folder} view={view} refresh={refresh} />}
      </Stack>
      <Box flex={1} bg="var(--sunken)" style={{ overflowY: 'auto' }}>
        {view?.failure && (
          <Alert color="red" m="lg" title="The study stopped">
            {view.failure}
          </Alert>
        )}
        {view && <Sheet report={view.report} />}
        {!folder && (
          <Center h="100%">
            <Text c="dimmed" maw={440} ta="center">
              A resolution study runs the case at three spacings and estimates the error of each result. A sweep runs it
              for each value of a parameter.
            </Text>
          </Center>
        )}
      </Box>
    </div>
  );
}
