import { Button, Group, Modal, Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import { create } from 'zustand';

const useDialogs = create<readonly { readonly key: number; readonly content: ReactNode }[]>(() => []);
let lastKey = 0;

/** Shows a dialog, and gives what it answers: undefined if it is dismissed. */
export function showDialog<T>(draw: (answer: (value?: T) => void) => ReactNode): Promise<T | undefined> {
  const key = ++lastKey;
  return new Promise((resolve) => {
    const content = draw((value) => {
      useDialogs.setState((open) => open.filter((dialog) => dialog.key !== key), true);
      resolve(value);
    });
    useDialogs.setState((open) => [...open, { key, content }], true);
  });
}

export const Dialogs = (): ReactNode =>
  useDialogs().map(({ key, content }) => <Fragment key={key}>{content}</Fragment>);

interface DialogProps {
  readonly title: string;
  readonly width?: number;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

export const Dialog = ({ title, width = 440, onClose, children }: DialogProps): ReactNode => (
  <Modal
    opened
    title={title}
    size={width}
    onClose={() => onClose()}
    closeOnClickOutside={false}
    closeButtonProps={{ 'aria-label': 'Close' }}
    styles={{ title: { fontWeight: 600 } }}
  >
    {children}
  </Modal>
);

/** Asks a question. The last answer is the one that Enter gives. */
export const ask = <const T extends string>(
  title: string,
  text: string,
  answers: readonly T[],
): Promise<T | undefined> =>
  showDialog<T>((answer) => (
    <Dialog title={title} onClose={answer}>
      <Text size="sm">{text}</Text>
      <Group justify="flex-end" gap="xs" mt="md">
        {answers.map((choice) => (
          <Button
            key={choice}
            variant={choice === answers.at(-1) ? 'filled' : 'default'}
            data-autofocus={choice === answers.at(-1) || undefined}
            onClick={() => answer(choice)}
          >
            {choice}
          </Button>
        ))}
      </Group>
    </Dialog>
  ));
