import { TextInput, type TextInputProps } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Complaint } from '../../solver/case/problem.ts';

interface EntryProps extends Omit<TextInputProps, 'value' | 'onChange'> {
  readonly value: string;
  readonly name: string;
  /** Called on Enter or on leaving. If it throws a Complaint, the typed text stays and the reason is shown. */
  readonly onCommit: (typed: string) => void;
  readonly onDone?: () => void;
}

/** A text field that makes one edit when the user has finished typing. Escape takes the typing back. */
export function Entry({ value, name, onCommit, onDone, error, ...rest }: EntryProps): ReactNode {
  const [draft, setDraft] = useState<{ typed: string; over: string; refusal?: string }>();
  const live = draft?.over === value ? draft : undefined;
  const finish = (): void => {
    setDraft(undefined);
    onDone?.();
  };
  const commit = (): void => {
    try {
      if (live && live.typed !== value) onCommit(live.typed);
      finish();
    } catch (thrown) {
      if (!(thrown instanceof Complaint) || !live) throw thrown;
      setDraft({ ...live, refusal: thrown.message });
    }
  };
  return (
    <TextInput
      size="xs"
      aria-label={name}
      autoComplete="off"
      spellCheck={false}
      data-typing={live ? true : undefined}
      value={live?.typed ?? value}
      error={live?.refusal ?? error}
      onChange={(event) => setDraft({ typed: event.currentTarget.value, over: value })}
      onFocus={(event) => event.currentTarget.select()}
      onBlur={commit}
      onKeyDown={(event) => {
        if (event.key === 'Enter') commit();
        if (event.key === 'Escape') finish();
      }}
      {...rest}
    />
  );
}
