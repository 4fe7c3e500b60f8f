import { createScanner, findNodeAtLocation, getNodeValue, type Node, parseTree } from 'jsonc-parser';
import type { Edit, KeyPath } from './problem.ts';

const LINE_WIDTH = 120;

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const endOf = (node: Node): number => node.offset + node.length;
const treeOf = (text: string): Node | undefined => parseTree(text, [], { allowTrailingComma: true });
const lineStart = (text: string, offset: number): number => text.lastIndexOf('\n', offset - 1) + 1;
const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';
const newlineOf = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n');
const splice = (text: string, start: number, end: number, content: string): string =>
  text.slice(0, start) + content.replaceAll('\n', newlineOf(text)) + text.slice(end);

/** JSON as people write it: on one line where that fits, and a list of objects with one to a line. */
export function formatJson(value: unknown, indent = '', taken = 0): string {
  if (!isContainer(value)) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const parts = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => {
      const label = isList ? '' : `${JSON.stringify(key)}: `;
      return label + formatJson(item, `${indent}  `, label.length);
    });
  const [open, close] = isList ? '[]' : '{}';
  if (parts.length === 0) return open + close;
  const flat = isList ? `[${parts.join(', ')}]` : `{ ${parts.join(', ')} }`;
  const fits = !flat.includes('\n') && indent.length + taken + flat.length < LINE_WIDTH;
  if (fits && !flat.startsWith('[{')) return flat;
  return `${open}\n${parts.map((part) => `${indent}  ${part}`).join(',\n')}\n${indent}${close}`;
}

/** The offset of the comma that follows a node, past any comments. */
function commaAfter(text: string, node: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}

function replace(text: string, node: Node, value: unknown): string {
  const indent = indentAt(text, node.offset);
  const taken = node.offset - lineStart(text, node.offset) - indent.length;
  return splice(text, node.offset, endOf(node), formatJson(value, indent, taken));
}

function append(text: string, parent: Node, key: string | number, value: unknown): string {
  const label = parent.type === 'object' ? `${JSON.stringify(String(key))}: ` : '';
  const entry = (indent: string): string => label + formatJson(value, indent, label.length);
  const last = parent.children?.at(-1);
  if (!last) {
    const bare = !text.slice(parent.offset + 1, endOf(parent) - 1).trim();
    if (bare) return replace(text, parent, label ? { [key]: value } : [value]);
    const indent = `${indentAt(text, parent.offset)}  `;
    return splice(text, parent.offset + 1, parent.offset + 1, `\n${indent}${entry(indent)}`);
  }
  const indent = indentAt(text, last.offset);
  if (!text.slice(parent.offset, last.offset).includes('\n')) {
    const column = endOf(parent) - lineStart(text, parent.offset);
    const outgrows = column < LINE_WIDTH && column + entry(indent).length >= LINE_WIDTH;
    const hasNotes = /\n|\/\*/.test(text.slice(parent.offset, endOf(parent)));
    if (!outgrows || hasNotes) return splice(text, endOf(last), endOf(last), `, ${entry(indent)}`);
    const old = getNodeValue(parent);
    return replace(text, parent, label ? { ...old, [key]: value } : [...old, value]);
  }
  // The new line goes after any comment on the last one.
  const comma = commaAfter(text, last);
  const start = comma === undefined ? endOf(last) : comma + 1;
  const at = start + (/^[ \t]*\/\/[^\r\n]*/.exec(text.slice(start))?.[0].length ?? 0);
  const added = splice(text, at, at, `\n${indent}${entry(indent)}${comma === undefined ? '' : ','}`);
  return comma === undefined ? splice(added, start, start, ',') : added;
}

function remove(text: string, node: Node): string {
  const entry = node.parent?.type === 'property' ? node.parent : node;
  const siblings = entry.parent?.children ?? [];
  const previous = siblings[siblings.indexOf(entry) - 1];
  const comma = commaAfter(text, entry);
  const rest = comma === undefined ? text : splice(text, comma, comma + 1, '');
  const [before, after] = [rest.slice(0, entry.offset), rest.slice(endOf(entry))];
  const beginsLine = !before.slice(lineStart(before, before.length)).trim();
  const cut = !beginsLine
    ? before.replace(/ $/, '') + (before.endsWith(' ') ? after : after.replace(/^ /, ''))
    : /^[ \t]*\r?\n/.test(after)
      ? before.slice(0, lineStart(before, before.length)) + after.replace(/^[ \t]*\r?\n/, '')
      : before + after.replace(/^ +/, '');
  const dangling = comma === undefined && previous ? commaAfter(cut, previous) : undefined;
  return dangling === undefined ? cut : splice(cut, dangling, dangling + 1, '');
}

/** The edits that turn a node into `value` part by part, so that the comments inside it stay. */
function partsOf(node: Node, { path, value }: Edit): Edit[] | undefined {
  const old = getNodeValue(node);
  if (!isContainer(old) || !isContainer(value) || Array.isArray(old) !== Array.isArray(value)) return undefined;
  const isList = Array.isArray(old);
  if (isList ? old.length !== value.length : old.type !== value.type) return undefined;
  const own = (from: Record<string, unknown>, key: string): unknown =>
    Object.hasOwn(from, key) ? from[key] : undefined;
  return [...new Set([...Object.keys(value), ...Object.keys(old)])]
    .filter((key) => JSON.stringify(own(old, key)) !== JSON.stringify(own(value, key)))
    .map((key) => ({ path: [...path, isList ? Number(key) : key], value: own(value, key) }));
}

function applyEdit(text: string, edit: Edit): string {
  const root = treeOf(text);
  if (!root) return text;
  let { path, value } = edit;
  let node = findNodeAtLocation(root, [...path]);
  if (value === undefined) return node?.parent ? remove(text, node) : text;
  const parts = node && partsOf(node, edit);
  if (parts) return editSource(text, parts);
  while (!node) {
    const key = path[path.length - 1];
    path = path.slice(0, -1);
    node = findNodeAtLocation(root, [...path]);
    if (node?.type === (typeof key === 'number' ? 'array' : 'object')) return append(text, node, key, value);
    value = typeof key === 'number' ? [value] : { [key]: value };
  }
  return replace(text, node, value);
}

/** Applies edits to a case's text, leaving its comments and layout alone. An index that a list lacks appends to it. */
export const editSource = (text: string, edits: readonly Edit[]): string => edits.reduce(applyEdit, text);

/** Gives the last key of `path` another name, where it stands. */
export function renameKey(text: string, path: KeyPath, name: string): string {
  const root = treeOf(text);
  const property = root && findNodeAtLocation(root, [...path])?.parent;
  const key = property?.type === 'property' ? property.children?.[0] : undefined;
  return key ? splice(text, key.offset, endOf(key), JSON.stringify(name)) : text;
}
