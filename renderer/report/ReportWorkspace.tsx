import {
  ActionIcon,
  Alert,
  Box,
  Button,
  Center,
  Checkbox,
  Group,
  Loader,
  Stack,
  Text,
  Textarea,
  TextInput,
  UnstyledButton,
} from '@mantine/core';
import { IconNote, IconRefresh } from '@tabler/icons-react';
import { type ReactElement, useDeferredValue, useEffect, useMemo, useState } from 'react';
import { z } from 'zod';
import {
  compose,
  type Outline,
  outlineSchema,
  type ReportDocument,
  type Section,
  SUMMARY,
} from '../../solver/report/document.ts';
import { pinSchema } from '../../solver/results/view.ts';
import { PanelTitle } from '../shell/PanelTitle.tsx';
import { host } from '../state/host.ts';
import { useRun } from '../state/run.ts';
import { PinList } from './PinList.tsx';
import { ExportButtons, Sheet } from './Sheet.tsx';
import { useNote } from './use-note.ts';

const [OUTLINE, PINS] = [outlineSchema.prefault({}), z.array(pinSchema).prefault([])];
/** How long typing in a caption may pause before the pictures are drawn again. */
const SETTLE_MILLISECONDS = 600;

interface Drafted {
  readonly draft?: ReportDocument;
  readonly failure?: string;
  readonly busy: boolean;
}

/** Drafts again whenever `cause` changes. */
function useDraft(folder: string, cause: object | undefined): Drafted {
  const [state, setState] = useState<Drafted>({ busy: true });
  useEffect(() => {
    if (!cause) return;
    let current = true;
    setState((before) => ({ ...before, busy: true }));
    const timer = setTimeout(async () => {
      const result = await host.draftReport(folder).then(
        (draft) => ({ draft }),
        ({ message }) => ({ failure: message }),
      );
      if (current) setState({ ...result, busy: false });
    }, SETTLE_MILLISECONDS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [folder, cause]);
  return state;
}

interface RowProps {
  readonly section: Section;
  readonly outline: Outline;
  readonly onChange: (outline: Outline) => void;
  readonly onFocus: () => void;
}

function SectionRow({ section: { id, title }, outline, onChange, onFocus }: RowProps): ReactElement {
  const [writing, setWriting] = useState(false);
  const { hidden, notes } = outline;
  const toggle = (): void =>
    onChange({ ...outline, hidden: hidden.includes(id) ? hidden.filter((other) => other !== id) : [...hidden, id] });
  return (
    <div>
      <Group gap={8} wrap="nowrap">
        <Checkbox
          aria-label={`Include ${title}`}
          checked={!hidden.includes(id)}
          disabled={id === SUMMARY}
          onChange={toggle}
        />
        <UnstyledButton fz="sm" flex={1} onClick={onFocus}>
          {title}
        </UnstyledButton>
        <ActionIcon
          size="sm"
          aria-label={`Write a note in ${title}`}
          title="Write a note"
          onClick={() => setWriting(!writing)}
        >
          <IconNote size={15} />
        </ActionIcon>
      </Group>
      {(writing || notes[id]) && (
        <Textarea
          mt={4}
          autosize
          minRows={2}
          autoFocus={writing}
          aria-label={`Note in ${title}`}
          placeholder="Your text opens this section"
          value={notes[id] ?? ''}
          onFocus={() => {
            setWriting(true);
            onFocus();
          }}
          onChange={(event) => onChange({ ...outline, notes: { ...notes, [id]: event.currentTarget.value } })}
        />
      )}
    </div>
  );
}

function Composer({ folder, status }: { readonly folder: string; readonly status: string }): ReactElement {
  const [outline, setOutline] = useNote(folder, 'report', OUTLINE);
  const [pins, setPins] = useNote(folder, 'pins', PINS);
  const [updates, setUpdates] = useState(0);
  const [focus, setFocus] = useState<string>();
  const { draft, failure, busy } = useDraft(
    folder,
    useMemo(() => pins && { pins, status, updates }, [pins, status, updates]),
  );
  const report = useMemo(() => draft && outline && compose(draft, outline), [draft, outline]);
  const shown = useDeferredValue(report);
  const field = (key: 'title' | 'author', label: string, placeholder?: string): ReactElement | undefined =>
    outline && (
      <TextInput
        label={label}
        placeholder={placeholder}
        value={outline[key]}
        onChange={(event) => setOutline({ ...outline, [key]: event.currentTarget.value })}
      />
    );
  return (
    <div className="split">
      <Stack component="aside" gap={6}>
        <ExportButtons report={busy ? undefined : report} />
        {status === 'running' && (
          <Button
            variant="default"
            flex="none"
            leftSection={<IconRefresh size={14} />}
            loading={busy}
            onClick={() => setUpdates(updates + 1)}
          >
            Catch up with the run
          </Button>
        )}
        {field('title', 'Title', draft?.title)}
        {field('author', 'Author')}
        <PanelTitle>Sections</PanelTitle>
        {outline &&
          draft?.sections.map((section) => (
            <SectionRow
              key={section.id}
              section={section}
              outline={outline}
              onChange={setOutline}
              onFocus={() => setFocus(section.id)}
            />
          ))}
        <PanelTitle>Pinned</PanelTitle>
        {pins && <PinList pins={pins} onChange={setPins} />}
      </Stack>
      <Box flex={1} bg="var(--sunken)" style={{ overflowY: 'auto' }}>
        {failure && (
          <Alert color="red" m="lg" title="The report cannot be made">
            {failure}
          </Alert>
        )}
        {shown && <Sheet report={shown} focus={focus} />}
        {!shown && !failure && (
          <Group h="100%" justify="center" gap="xs" c="dimmed">
            <Loader size="xs" /> Drawing the pictures
          </Group>
        )}
      </Box>
    </div>
  );
}

export function ReportWorkspace(): ReactElement {
  const folder = useRun((state) => state.run?.folder);
  const status = useRun((state) => state.run?.record.status);
  if (folder && status) return <Composer key={folder} folder={folder} status={status} />;
  return (
    <Center h="100%" bg="var(--sunken)">
      <Text c="dimmed">A report describes a run. Press Run, or choose an earlier run in Results.</Text>
    </Center>
  );
}
