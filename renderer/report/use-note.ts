import { useEffect, useState } from 'react';
import type { z } from 'zod';
import { showError } from '../state/app.ts';
import { host } from '../state/host.ts';

/** A note kept with a run, saved at each change. Undefined until it is read; a damaged one starts afresh. */
export function useNote<T>(folder: string, name: string, schema: z.ZodType<T>): [T | undefined, (value: T) => void] {
  const [note, setNote] = useState<T>();
  useEffect(() => {
    const read = host.readRunNote(folder, name).catch(showError);
    void read.then((value) => setNote(schema.safeParse(value).data ?? schema.parse(undefined)));
  }, [folder, name, schema]);
  const change = (value: T): void => {
    setNote(value);
    host.writeRunNote(folder, name, value).catch(showError);
  };
  return [note, change];
}
