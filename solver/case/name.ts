import { isObject } from './read.ts';
import { parseSource } from './source.ts';

/** What a case is called, also while it has mistakes. */
export function caseName(text: string): string {
  const { value } = parseSource(text);
  return isObject(value) && typeof value.name === 'string' && value.name.trim() ? value.name : 'Untitled';
}
