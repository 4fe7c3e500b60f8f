import {
  ActionIcon,
  Button,
  Group,
  Tabs,
  Text,
  Tooltip,
  useComputedColorScheme,
  useMantineColorScheme,
} from '@mantine/core';
import { IconChartLine, IconFileText, IconMoon, IconPencil, IconStack2, IconSun } from '@tabler/icons-react';
import { type ReactElement, useEffect, useMemo } from 'react';
import icon from '../../assets/icons/icon.svg';
import { caseName } from '../../solver/case/name.ts';
import { FileMenu } from '../commands/FileMenu.tsx';
import { type Screen, showScreen, useApp } from '../state/app.ts';
import { useDocument } from '../state/document.ts';
import { RunControls } from './RunControls.tsx';

const WORKSPACES = [
  { screen: 'setup', label: 'Set up', Icon: IconPencil },
  { screen: 'results', label: 'Results', Icon: IconChartLine },
  { screen: 'report', label: 'Report', Icon: IconFileText },
] as const;

function CaseTitle(): ReactElement {
  const { isOpen, text, path, dirty } = useDocument();
  const name = useMemo(() => (isOpen ? caseName(text) : ''), [isOpen, text]);
  useEffect(() => {
    document.title = name ? `${dirty ? '• ' : ''}${name} – Spindrift` : 'Spindrift';
  }, [name, dirty]);
  return (
    <Text size="sm" fw={600} truncate title={path} data-testid="case-title">
      {name}
      {dirty && (
        <Text span inherit c="dimmed" fw={400}>
          {' (edited)'}
        </Text>
      )}
    </Text>
  );
}

function SchemeButton(): ReactElement {
  const { setColorScheme } = useMantineColorScheme();
  const other = useComputedColorScheme('light') === 'dark' ? 'light' : 'dark';
  return (
    <Tooltip label={`Use the ${other} theme`}>
      <ActionIcon aria-label={`Use the ${other} theme`} onClick={() => setColorScheme(other)}>
        {other === 'dark' ? <IconMoon size={16} /> : <IconSun size={16} />}
      </ActionIcon>
    </Tooltip>
  );
}

export function Header(): ReactElement {
  const screen = useApp((state) => state.screen);
  const isOpen = useDocument((state) => state.isOpen);
  return (
    <header>
      <Group gap={6} wrap="nowrap">
        <Button
          variant={screen === 'gallery' ? 'light' : 'subtle'}
          color="gray"
          px={6}
          flex="none"
          leftSection={<img src={icon} alt="" width={20} height={20} />}
          onClick={() => showScreen('gallery')}
        >
          Gallery
        </Button>
        <FileMenu />
        <CaseTitle />
      </Group>
      <Tabs value={screen} onChange={(value) => showScreen(value as Screen)} className="workspaces">
        <Tabs.List aria-label="Workspaces">
          {WORKSPACES.map(({ screen: value, label, Icon }) => (
            <Tabs.Tab key={value} value={value} disabled={!isOpen} leftSection={<Icon size={15} />} tabIndex={0}>
              {label}
            </Tabs.Tab>
          ))}
        </Tabs.List>
      </Tabs>
      <Group gap="xs" justify="flex-end" wrap="nowrap">
        <SchemeButton />
        <Button
          variant={screen === 'study' ? 'light' : 'default'}
          flex="none"
          disabled={!isOpen}
          leftSection={<IconStack2 size={14} />}
          onClick={() => showScreen('study')}
        >
          Study
        </Button>
        <RunControls />
      </Group>
    </header>
  );
}
