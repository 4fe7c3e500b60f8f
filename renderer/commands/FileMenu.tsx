import { Button, Menu, Text } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { RecentCase } from '../../electron/host/protocol.ts';
import { openTarget } from '../shell/actions.ts';
import { showError } from '../state/app.ts';
import { host } from '../state/host.ts';
import { splitPath } from './FileDialog.tsx';
import { isEnabled, keysLabel, runCommand, useCommandList } from './registry.ts';

const Aside = ({ text }: { readonly text: string }): ReactNode => (
  <Text size="xs" c="dimmed" maw={150} pl="md" truncate aria-hidden>
    {text}
  </Text>
);

export function CommandItem({ id, icon }: { readonly id: string; readonly icon?: ReactNode }): ReactNode {
  const command = useCommandList((list) => list.find((other) => other.id === id));
  if (!command) return null;
  return (
    <Menu.Item
      disabled={!isEnabled(command)}
      leftSection={icon}
      rightSection={<Aside text={keysLabel(command)} />}
      onClick={() => runCommand(id)}
    >
      {command.label}
    </Menu.Item>
  );
}

function RecentItems(): ReactNode {
  const [recent, setRecent] = useState<readonly RecentCase[]>([]);
  useEffect(() => void host.recentCases().then(setRecent, showError), []);
  if (recent.length === 0) return null;
  return (
    <>
      <Menu.Divider />
      <Menu.Label>Recent</Menu.Label>
      {recent.slice(0, 8).map(({ path, name }) => (
        <Menu.Item
          key={path}
          title={path}
          rightSection={<Aside text={splitPath(path)[1]} />}
          onClick={() => openTarget({ kind: 'case', name: path }).catch(showError)}
        >
          {name}
        </Menu.Item>
      ))}
    </>
  );
}

export const FileMenu = (): ReactNode => (
  <Menu position="bottom-start" shadow="md" width={290}>
    <Menu.Target>
      <Button variant="subtle" color="gray" px={8} flex="none" rightSection={<IconChevronDown size={12} />}>
        File
      </Button>
    </Menu.Target>
    <Menu.Dropdown>
      {['file.new2d', 'file.new3d', 'file.open', 'file.save', 'file.saveAs', 'palette'].map((id) => (
        <CommandItem key={id} id={id} />
      ))}
      <RecentItems />
    </Menu.Dropdown>
  </Menu>
);
