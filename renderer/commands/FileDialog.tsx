import { ActionIcon, Autocomplete, Button, Group, NavLink, ScrollArea, Text, TextInput } from '@mantine/core';
import { IconArrowUp, IconChartLine, IconFile, IconFolder, IconFolderPlus } from '@tabler/icons-react';
import { type ReactNode, useCallback, useEffect, useState } from 'react';
import type { FileChoice, FolderEntry, FolderListing } from '../../electron/host/protocol.ts';
import { host, useHost } from '../state/host.ts';
import { Dialog, showDialog } from './dialogs.tsx';

const ICONS = { file: IconFile, folder: IconFolder, run: IconChartLine };

/** The folder, if there is one, and the last name of a path. */
export function splitPath(path: string): [string | undefined, string] {
  const cut = Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\'));
  return [cut < 0 ? undefined : path.slice(0, cut || 1), path.slice(cut + 1)];
}

function FileDialog({ choice, answer }: { readonly choice: FileChoice; answer(path?: string): void }): ReactNode {
  const { purpose, title, suggestion = '', extensions = [] } = choice;
  const [listing, setListing] = useState<FolderListing>();
  const [folder, setFolder] = useState('');
  const [name, setName] = useState(splitPath(suggestion)[1]);
  const [failure, setFailure] = useState('');
  const [replacing, setReplacing] = useState<string>();
  const go = useCallback(async (path?: string): Promise<void> => {
    try {
      const found = await host.listFolder(path);
      setListing(found);
      setFolder(found.path);
      setFailure('');
    } catch (thrown) {
      setFailure((thrown as Error).message);
    }
  }, []);
  useEffect(() => void go(splitPath(suggestion)[0]), [go, suggestion]);

  const fits = (file: string): boolean =>
    !extensions.length || extensions.some((ending) => file.toLowerCase().endsWith(`.${ending}`));
  const within = (file: string): string =>
    /^([/\\]|\w:)/.test(file) ? file : `${listing?.path}${useHost.getState().machine?.separator}${file}`;
  const enter = (entry: FolderEntry): void => {
    if (entry.kind !== 'folder') setName(entry.name);
    else void go(entry.path);
  };
  const submit = async (typed: string): Promise<void> => {
    const entry = listing?.entries.find((other) => other.name === typed);
    if (entry?.kind === 'folder') return go(entry.path);
    if (purpose !== 'save') return answer(within(typed));
    const path = within(fits(typed) ? typed : `${typed}.${extensions[0]}`);
    const [parent, file] = splitPath(path);
    const isTaken = (await host.listFolder(parent)).entries.some((other) => other.name === file);
    if (!isTaken || replacing === path) return answer(path);
    setReplacing(path);
    setFailure(`"${file}" exists already. Replace it, or type another name.`);
  };
  const attempt = (work: Promise<unknown>): void => void work.catch(({ message }) => setFailure(message));
  const isReplacing = replacing !== undefined && splitPath(replacing)[0] === listing?.path;

  return (
    <Dialog title={title} width={560} onClose={answer}>
      <Group gap={4} wrap="nowrap">
        <ActionIcon
          size={30}
          variant="default"
          aria-label="Up one folder"
          disabled={!listing?.parent}
          onClick={() => go(listing?.parent)}
        >
          <IconArrowUp size={15} />
        </ActionIcon>
        <Autocomplete
          flex={1}
          aria-label="Folder"
          data={[...(listing?.places ?? [])]}
          filter={({ options }) => options}
          value={folder}
          onChange={setFolder}
          onOptionSubmit={go}
          onKeyDown={({ key }) => key === 'Enter' && go(folder)}
        />
        {purpose !== 'open' && (
          <ActionIcon
            size={30}
            variant="default"
            aria-label="Make the folder typed here"
            title="Type a new folder’s path, then make it"
            disabled={!folder || folder === listing?.path}
            onClick={() => attempt(host.makeFolder(folder).then(() => go(folder)))}
          >
            <IconFolderPlus size={15} />
          </ActionIcon>
        )}
      </Group>
      <ScrollArea h={260} my="xs" bd="1px solid var(--line)">
        {listing?.entries
          .filter((entry) => (entry.kind === 'file' ? fits(entry.name) : entry.kind === 'folder' || purpose !== 'save'))
          .map((entry) => {
            const Icon = ICONS[entry.kind];
            return (
              <NavLink
                key={entry.path}
                component="button"
                py={3}
                label={entry.name}
                active={entry.name === name}
                leftSection={<Icon size={15} />}
                onClick={() => enter(entry)}
                onDoubleClick={() => entry.kind !== 'folder' && attempt(submit(entry.name))}
              />
            );
          })}
      </ScrollArea>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          attempt(submit(name.trim()));
        }}
      >
        <Group gap="xs">
          <TextInput
            flex={1}
            aria-label="File name"
            placeholder="File name"
            data-autofocus
            value={name}
            onFocus={({ currentTarget }) => currentTarget.select()}
            onChange={({ currentTarget }) => {
              setName(currentTarget.value);
              setReplacing(undefined);
              setFailure('');
            }}
          />
          <Button variant="default" onClick={() => answer()}>
            Cancel
          </Button>
          <Button
            type="submit"
            color={isReplacing ? 'red' : undefined}
            disabled={!listing || (!name.trim() && purpose !== 'folder')}
          >
            {isReplacing ? 'Replace' : { open: 'Open', save: 'Save', folder: 'Choose' }[purpose]}
          </Button>
        </Group>
      </form>
      <Text size="xs" c="red" mt={4} role="alert">
        {failure}
      </Text>
    </Dialog>
  );
}

/** The system's file dialog on the desktop, and one of our own in a browser. */
export const choosePath = (choice: FileChoice): Promise<string | undefined> =>
  useHost.getState().machine?.nativeDialogs
    ? host.chooseFile(choice)
    : showDialog<string>((answer) => <FileDialog choice={choice} answer={answer} />);
