import { ActionIcon, Menu, Text } from '@mantine/core';
import {
  type Icon,
  IconArrowBarRight,
  IconArrowBigRightLines,
  IconArrowsHorizontal,
  IconChartLine,
  IconDots,
  IconLine,
  IconPlus,
  IconRuler2,
  IconSum,
  IconTarget,
} from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { FIELDS } from '../../../solver/case/fields.ts';
import { childAt, narrowed, optionOf } from '../../../solver/case/outline.ts';
import { probeSchema } from '../../../solver/case/schema/probes.ts';
import { parseSource } from '../../../solver/case/source.ts';
import { showError, showNotice } from '../../state/app.ts';
import { useDocument } from '../../state/document.ts';
import type { RunReader } from '../analysis/reader.ts';
import { Tool } from '../controls.tsx';
import { changeNotes, type WrittenProbe } from '../notes.ts';
import { showProbe, useResults } from '../store.ts';
import { draftProbe } from './ProbeDialog.tsx';
import { type ListedProbe, useProbes } from './probes.ts';

const ICONS: Readonly<Record<string, Icon>> = {
  point: IconTarget,
  line: IconLine,
  gauge: IconRuler2,
  flowRate: IconArrowBarRight,
  extent: IconArrowsHorizontal,
  force: IconArrowBigRightLines,
  totals: IconSum,
};

const describe = ({ probe }: ListedProbe): string =>
  !probe
    ? 'Unreadable'
    : 'field' in probe
      ? FIELDS[probe.field].label
      : (narrowed(optionOf(probeSchema), probe).label ?? '');

function addToCase(written: WrittenProbe): void {
  const { text, edit } = useDocument.getState();
  const probes = [childAt(parseSource(text).value, 'probes') ?? []].flat();
  if (probes.some((probe) => childAt(probe, 'name') === written.name)) {
    showError(`The case already has a probe called "${written.name}". Rename one of them.`);
    return;
  }
  edit('Add probe', [
    probes.length ? { path: ['probes', probes.length], value: written } : { path: ['probes'], value: [written] },
  ]);
  showNotice(`The next run will record "${written.name}" at every probe interval.`);
}

function AddedMenu({ reader, written }: { readonly reader: RunReader; readonly written: WrittenProbe }): ReactElement {
  const remove = (): void =>
    changeNotes(({ probes, overlays }) => ({
      probes: probes.filter((probe) => probe !== written),
      overlays: overlays.filter(({ probe }) => probe !== written.name),
    }));
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon size="sm" aria-label={`Actions for ${written.name}`}>
          <IconDots size={14} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item onClick={() => draftProbe(reader, written)}>Edit…</Menu.Item>
        <Menu.Item onClick={() => addToCase(written)}>Add to the case</Menu.Item>
        <Menu.Item color="red" onClick={remove}>
          Remove
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}

export function ProbeList({ reader }: { readonly reader: RunReader }): ReactElement {
  const { all, chosen } = useProbes(reader.spec);
  const inFront = useResults(({ tab }) => tab === 'probes');
  return (
    <section className="results-list" aria-label="Probes">
      <header>
        Probes
        <Tool label="Add a probe" icon={IconPlus} onClick={() => draftProbe(reader)} />
      </header>
      <ul>
        {all.map((item) => {
          const Picture = ICONS[item.probe?.type ?? ''] ?? IconChartLine;
          return (
            <li key={item.name} aria-current={inFront && item === chosen}>
              <button type="button" className="results-probe" title={item.name} onClick={() => showProbe(item.name)}>
                <Picture size={14} />
                <span>{item.name}</span>
                <small>{describe(item)}</small>
              </button>
              {item.written && <AddedMenu reader={reader} written={item.written} />}
            </li>
          );
        })}
      </ul>
      {all.length === 0 && (
        <Text size="xs" c="dimmed" px={12}>
          The case has no probes. One added here is computed from the saved frames.
        </Text>
      )}
    </section>
  );
}
