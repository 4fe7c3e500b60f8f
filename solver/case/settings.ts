import { type Edit, InputError, type KeyPath } from './problem.ts';
import { isObject } from './read.ts';
import { caseSchema } from './schema/case.ts';
import { editSource, parseSource } from './source.ts';
import { suggest } from './suggest.ts';

/** Values for parameters, or for keys given as a path such as `time.end` or `bodies.post.shape.radius`. */
export type Settings = Readonly<Record<string, number | string | boolean>>;

function pathOf(document: Record<string, unknown>, name: string): KeyPath {
  const parameters = Object.keys(isObject(document.parameters) ? document.parameters : {});
  if (parameters.includes(name)) return ['parameters', name];
  const keys = name.split(/[.[\]]+/).filter(Boolean);
  const refuse = (known: readonly string[], typed: string): never => {
    throw new InputError(`Cannot set "${name}": the case has no such parameter or key. ${suggest(typed, known)}`);
  };
  if (!Object.hasOwn(caseSchema.shape, keys[0])) refuse([...parameters, 'spacing', 'time.end'], name);
  let parent: unknown = document;
  return keys.map((key) => {
    if (Array.isArray(parent)) {
      const labels = parent.map((item, index) =>
        isObject(item) && item.name !== undefined ? String(item.name) : String(index),
      );
      const index = /^\d+$/.test(key) && Number(key) < parent.length ? Number(key) : labels.indexOf(key);
      if (index < 0) refuse(labels, key);
      parent = parent[index];
      return index;
    }
    if (parent !== undefined && !isObject(parent)) refuse([], key);
    parent = (parent as Record<string, unknown> | undefined)?.[key];
    return key;
  });
}

/** The case's text with the settings written into it. Text that does not parse is left for the reader to refuse. */
export function applySettings(text: string, settings: Settings): string {
  if (Object.keys(settings).length === 0) return text;
  const { value: document } = parseSource(text);
  if (!isObject(document)) return text;
  return editSource(
    text,
    Object.entries(settings).map(([name, value]): Edit => ({ path: pathOf(document, name), value })),
  );
}
