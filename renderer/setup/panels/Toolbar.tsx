import { ActionIcon, Button, Divider, Menu, Tooltip } from '@mantine/core';
import {
  IconArrowBackUp,
  IconArrowForwardUp,
  IconBraces,
  IconChevronDown,
  IconCommand,
  IconFileImport,
  IconGridDots,
  IconMagnet,
  IconPointer,
  type TablerIcon,
} from '@tabler/icons-react';
import { Fragment, type ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';
import { CommandItem } from '../../commands/FileMenu.tsx';
import { keysLabel, runCommand, useCommandList } from '../../commands/registry.ts';
import { useDocument } from '../../state/document.ts';
import { useWritten } from '../../state/written.ts';
import { toolsFor } from '../kinds/index.ts';
import type { Tool } from '../kinds/kind.ts';
import { stopWork, useSetup } from '../state.ts';

interface ControlProps {
  readonly id: string;
  readonly Icon: TablerIcon;
  readonly active?: boolean;
  readonly tip?: string;
}

function useWording({ id, tip }: ControlProps): { label: string; tip: string } {
  const command = useCommandList((list) => list.find((other) => other.id === id));
  const label = command?.label ?? '';
  return { label, tip: `${tip ?? label}${command?.keys ? ` (${keysLabel(command)})` : ''}` };
}

const buttonLook = (active?: boolean): object => ({
  variant: active ? 'light' : 'subtle',
  color: active ? undefined : 'gray',
  px: 8,
  className: 'tool',
});

function LabelledControl({ text, ...props }: ControlProps & { readonly text: string }): ReactNode {
  const { id, Icon, active } = props;
  return (
    <Tooltip label={useWording(props).tip}>
      <Button
        {...buttonLook(active)}
        aria-pressed={active}
        leftSection={<Icon size={16} />}
        onClick={() => runCommand(id)}
      >
        {text}
      </Button>
    </Tooltip>
  );
}

function IconControl({ disabled, ...props }: ControlProps & { readonly disabled?: boolean }): ReactNode {
  const { id, Icon, active } = props;
  const { label, tip } = useWording(props);
  return (
    <Tooltip label={tip}>
      <ActionIcon
        variant={active ? 'light' : 'subtle'}
        color={active ? 'blue' : 'gray'}
        aria-label={label}
        aria-pressed={active}
        disabled={disabled}
        onClick={() => runCommand(id)}
      >
        <Icon size={17} />
      </ActionIcon>
    </Tooltip>
  );
}

export const ToolItems = ({ tools }: { readonly tools: readonly Tool[] }): ReactNode =>
  tools.map(({ id, Icon }) => <CommandItem key={id} id={`tool.${id}`} icon={<Icon size={15} />} />);

function ToolMenu({
  name,
  tools,
  inHand,
}: {
  readonly name: string;
  readonly tools: readonly Tool[];
  readonly inHand?: Tool;
}): ReactNode {
  const { Icon } = tools.find((tool) => tool === inHand) ?? tools[0];
  return (
    <Menu position="bottom-start" shadow="md" returnFocus={false}>
      <Menu.Target>
        <Button
          {...buttonLook(inHand?.menu === name)}
          leftSection={<Icon size={16} />}
          rightSection={<IconChevronDown size={11} />}
        >
          {name}
        </Button>
      </Menu.Target>
      <Menu.Dropdown miw={190}>
        <ToolItems tools={tools} />
      </Menu.Dropdown>
    </Menu>
  );
}

export function Toolbar(): ReactNode {
  const [inHand, snapping, particles, json] = useSetup(
    useShallow((state) => [state.sketch?.tool, state.snapping, state.particles, state.json] as const),
  );
  const [undone, redone] = useDocument(useShallow(({ past, future }) => [past.at(-1)?.label, future.at(-1)?.label]));
  const tools = toolsFor(useWritten().dimension);
  const rule = <Divider orientation="vertical" mx={4} my={8} />;
  return (
    <div className="toolbar" role="toolbar" aria-label="Tools">
      <Button
        {...buttonLook(!inHand)}
        aria-pressed={!inHand}
        leftSection={<IconPointer size={16} />}
        onClick={stopWork}
      >
        Select
      </Button>
      {rule}
      {tools
        .filter(({ menu }) => !menu)
        .map((tool) => (
          <LabelledControl
            key={tool.id}
            id={`tool.${tool.id}`}
            text={tool.label}
            tip={tool.help}
            Icon={tool.Icon}
            active={tool === inHand}
          />
        ))}
      {[...new Set(tools.flatMap(({ menu }) => menu ?? []))].map((name, k) => (
        <Fragment key={name}>
          <ToolMenu name={name} tools={tools.filter(({ menu }) => menu === name)} inHand={inHand} />
          {k === 0 && (
            <LabelledControl
              id="file.import"
              text="Import"
              tip="STL, OBJ, PLY, DXF, SVG or an airfoil"
              Icon={IconFileImport}
            />
          )}
          {k === 0 && rule}
        </Fragment>
      ))}
      <span style={{ flex: 1 }} />
      <IconControl id="edit.undo" Icon={IconArrowBackUp} disabled={!undone} tip={undone && `Undo: ${undone}`} />
      <IconControl id="edit.redo" Icon={IconArrowForwardUp} disabled={!redone} tip={redone && `Redo: ${redone}`} />
      {rule}
      <IconControl
        id="view.snapping"
        Icon={IconMagnet}
        active={snapping}
        tip="Snap to the grid and to other bodies; Alt reverses it"
      />
      <IconControl id="view.particles" Icon={IconGridDots} active={particles} />
      <IconControl id="view.json" Icon={IconBraces} active={json} />
      <IconControl id="palette" Icon={IconCommand} />
    </div>
  );
}
