import type { z } from 'zod';
import { resolveParameters } from '../../solver/case/parameters.ts';
import { isObject } from '../../solver/case/read.ts';
import { type Scope, withScope } from '../../solver/case/schema/options.ts';
import { parseSource } from '../../solver/case/source.ts';
import { useDocument } from './document.ts';

/** A case as data, expressions unworked. Unlike a resolved case it exists while the case has errors. */
export interface Written extends Scope {
  /** Empty if the text is not a JSON object. */
  readonly value: Readonly<Record<string, unknown>>;
  readonly readable: boolean;
}

export function readWritten(text: string): Written {
  const { value } = parseSource(text);
  const data = isObject(value) ? value : {};
  const { values, kinds } = resolveParameters(isObject(data.parameters) ? data.parameters : {});
  return { value: data, readable: isObject(value), parameters: values, kinds, dimension: data.dimension === 3 ? 3 : 2 };
}

let last = { text: '', written: readWritten('') };

function remembered({ text }: { text: string }): Written {
  if (text !== last.text) last = { text, written: readWritten(text) };
  return last.written;
}

export const currentWritten = (): Written => remembered(useDocument.getState());
export const useWritten = (): Written => useDocument(remembered);

/** Works out one part of a case by itself, so that a mistake elsewhere does not hide it. */
export const resolvePart = <T>(schema: z.ZodType<T>, value: unknown, scope: Scope): T | undefined =>
  withScope(scope, () => schema.safeParse(value)).data;
