import { CloseButton, Group, NavLink, Stack, Text } from '@mantine/core';
import { IconBox, IconChartLine, IconFolderOpen, IconSquare, IconTemplate } from '@tabler/icons-react';
import { type ReactElement, useEffect, useState } from 'react';
import type { RecentCase } from '../../electron/host/protocol.ts';
import { formatJson } from '../../solver/case/edit-source.ts';
import type { CaseDocument } from '../../solver/case/schema/case.ts';
import { confirmDiscard } from '../commands/case-files.ts';
import { runCommand } from '../commands/registry.ts';
import { openTarget } from '../shell/actions.ts';
import { PanelTitle } from '../shell/PanelTitle.tsx';
import { showError, showScreen } from '../state/app.ts';
import { useDocument } from '../state/document.ts';
import { host } from '../state/host.ts';
import { TEMPLATES } from './templates.ts';

const STARTS = [
  { id: 'file.new2d', label: 'Blank 2D case', Icon: IconSquare },
  { id: 'file.new3d', label: 'Blank 3D case', Icon: IconBox },
  { id: 'file.open', label: 'Open a case…', Icon: IconFolderOpen },
  { id: 'run.open', label: 'Open a run…', Icon: IconChartLine },
];

const ROW = { component: 'button', py: 5, px: 8, bdrs: 'sm' } as const;

async function openTemplate({ description: _, ...template }: CaseDocument): Promise<void> {
  if (!(await confirmDiscard())) return;
  useDocument.getState().open({ text: `${formatJson(template)}\n` });
  showScreen('setup');
}

function Recent(): ReactElement {
  const [cases, setCases] = useState<readonly RecentCase[]>([]);
  useEffect(() => void host.recentCases().then(setCases, showError), []);
  const forget = (path: string): void =>
    void host
      .forgetRecentCase(path)
      .then(() => host.recentCases())
      .then(setCases, showError);
  return (
    <>
      {cases.map(({ path, name }) => (
        <Group key={path} gap={0} wrap="nowrap">
          <NavLink
            {...ROW}
            miw={0}
            noWrap
            title={path}
            label={name}
            description={path.split(/[\\/]/).slice(-2).join('/')}
            onClick={() => openTarget({ kind: 'case', name: path }).catch(showError)}
          />
          <CloseButton size="sm" c="dimmed" aria-label={`Take ${name} off the list`} onClick={() => forget(path)} />
        </Group>
      ))}
      {cases.length === 0 && (
        <Text size="xs" c="dimmed" px={8}>
          Cases that you save or open appear here.
        </Text>
      )}
    </>
  );
}

export const StartPanel = (): ReactElement => (
  <Stack component="aside" gap={2}>
    <PanelTitle>Start</PanelTitle>
    {STARTS.map(({ id, label, Icon }) => (
      <NavLink {...ROW} key={id} label={label} leftSection={<Icon size={16} />} onClick={() => runCommand(id)} />
    ))}
    <PanelTitle>Templates</PanelTitle>
    {TEMPLATES.map((template) => (
      <NavLink
        {...ROW}
        key={template.name}
        label={template.name}
        description={template.description}
        leftSection={<IconTemplate size={16} />}
        onClick={() => openTemplate(template).catch(showError)}
      />
    ))}
    <PanelTitle>Recent</PanelTitle>
    <Recent />
  </Stack>
);
