import { times } from '../../solver/geometry/point.ts';
import type { Command } from '../commands/registry.ts';
import { useDocument } from '../state/document.ts';
import { currentWritten } from '../state/written.ts';
import { changeEdits, duplicate, moved, remove } from './edits.ts';
import { pickFile } from './importing.ts';
import { selectedItem } from './items.ts';
import { toolsFor } from './kinds/index.ts';
import { axisOf, type Item } from './kinds/kind.ts';
import { useDrawing } from './scene/drawing.ts';
import { drawnAt } from './scene/drawn.ts';
import { endPoints, startTool, takeBackPoint } from './sketching.ts';
import { frameScene, select, stopWork, toggle, toggleHidden, useSetup } from './state.ts';

const isSketching = (): boolean => useSetup.getState().sketch !== undefined;
const isIdle = (): boolean => !isSketching() && !useSetup.getState().importing && !useSetup.getState().draft;
const isEditable = (): boolean => currentWritten().readable;

const onSelection = (
  id: string,
  label: string,
  keys: string[],
  act: (item: Item) => void,
  isBarred?: () => boolean,
): Command => ({
  id: `item.${id}`,
  label,
  group: 'Selection',
  keys,
  enabled: () => isIdle() && !isBarred?.() && selectedItem() !== undefined,
  run: () => act(selectedItem() as Item),
});

function nudge({ path, name }: Item, axis: number, sign: number): void {
  const { settled } = useDrawing.getState();
  const drawn = drawnAt(settled, path);
  const by = times(axisOf(settled.dimension, axis), sign * settled.spacing);
  if (drawn) useDocument.getState().edit(`Move ${name}`, changeEdits(drawn, moved(drawn, by), settled.spacing / 100));
}

/** The arrow keys scroll a panel that has the focus. */
const isInPanel = (): boolean => Boolean(document.activeElement?.closest('.properties, .problems, header'));

const NUDGES = [
  ['x', 'ArrowLeft', 'ArrowRight'],
  ['y', 'ArrowDown', 'ArrowUp'],
  ['z', 'PageDown', 'PageUp'],
];

const switching = (key: Parameters<typeof toggle>[0], label: string, keys: string[]): Command => ({
  id: `view.${key}`,
  label,
  group: 'View',
  keys,
  run: () => toggle(key),
});

export const setupCommands = (dimension: number): Command[] => [
  ...toolsFor(dimension).map((tool) => ({
    id: `tool.${tool.id}`,
    label: tool.label,
    group: `Add ${tool.menu?.toLowerCase() ?? 'body'}`,
    keys: tool.keys,
    enabled: isEditable,
    run: () => startTool(tool),
  })),
  { id: 'file.import', label: 'Import geometry…', group: 'File', keys: ['mod+I'], enabled: isEditable, run: pickFile },
  {
    id: 'sketch.end',
    label: 'End the outline',
    group: 'Draw',
    keys: ['Enter'],
    enabled: isSketching,
    run: () => endPoints(useDrawing.getState().settled.spacing / 10),
  },
  {
    id: 'sketch.back',
    label: 'Take back the last point',
    group: 'Draw',
    keys: ['Backspace'],
    enabled: isSketching,
    run: takeBackPoint,
  },
  {
    id: 'select',
    label: 'Cancel or deselect',
    group: 'Selection',
    keys: ['Escape'],
    run: () => (isIdle() ? select([]) : stopWork()),
  },
  onSelection('rename', 'Rename', ['F2'], ({ id }) => useSetup.setState({ renaming: id })),
  onSelection('duplicate', 'Duplicate', ['mod+D'], duplicate),
  onSelection('hide', 'Hide or show', ['H'], ({ id }) => toggleHidden(id)),
  onSelection('delete', 'Delete', ['Delete', 'Backspace'], remove),
  ...NUDGES.slice(0, dimension).flatMap(([name, ...keys], axis) =>
    keys.map((key, k) =>
      onSelection(
        `nudge.${key}`,
        `Move one spacing along ${'−+'[k]}${name}`,
        [key],
        (item) => nudge(item, axis, 2 * k - 1),
        isInPanel,
      ),
    ),
  ),
  { id: 'view.fit', label: 'Fit to view', group: 'View', keys: ['F'], run: frameScene },
  switching('snapping', 'Snapping', ['S']),
  switching('particles', 'Particle preview', ['V']),
  switching('json', 'JSON view', ['mod+J']),
];
