import { Button, Group, NativeSelect, SegmentedControl, Text, TextInput } from '@mantine/core';
import { type FormEvent, type ReactElement, useState } from 'react';
import { AXES, FIELDS } from '../../../solver/case/fields.ts';
import { Complaint } from '../../../solver/case/problem.ts';
import { upOf } from '../../../solver/case/query.ts';
import { dot, middleOf, sizeOf } from '../../../solver/geometry/point.ts';
import { Dialog, showDialog } from '../../commands/dialogs.tsx';
import { Row } from '../../forms/Row.tsx';
import { shownValue, writtenNumber } from '../../forms/typed-number.ts';
import type { RunReader } from '../analysis/reader.ts';
import { usePainted } from '../fields/painted.ts';
import { changeNotes, useNotes, type WrittenProbe } from '../notes.ts';
import { showProbe } from '../store.ts';
import { resolveProbe } from './probes.ts';

const TYPES = [
  { value: 'point', label: 'Point' },
  { value: 'line', label: 'Line' },
  { value: 'gauge', label: 'Level gauge' },
  { value: 'flowRate', label: 'Flow rate' },
];

/** The lists of numbers that place each type of probe, with their labels. */
function placesOf(type: string, dimension: number, round: boolean): Record<string, string> {
  if (type === 'point' || type === 'gauge') return { at: type === 'point' ? 'Position' : 'Foot' };
  if (type === 'line' || dimension === 2) return { from: 'From', to: 'To' };
  return { center: 'Centre', normal: 'Normal', ...(round ? { radius: 'Radius' } : { size: 'Size' }) };
}

/** Places through the middle of the scene, from its floor to its top. */
function usualPlaces({ spec, scenery: { bounds } }: RunReader, type: string): Record<string, number[]> {
  const [middle, size, up] = [middleOf(bounds), sizeOf(bounds), upOf(spec)];
  const level = (share: number): number[] =>
    middle.map((x, axis) => x + share * up[axis] * dot(size, up.map(Math.abs)));
  return {
    at: level(type === 'gauge' ? -0.5 : -0.4),
    from: level(-0.5),
    to: level(0.5),
    center: middle,
    normal: [1, 0, 0],
    size: size.slice(1),
    radius: [Math.min(...size) / 2],
  };
}

interface Props {
  readonly reader: RunReader;
  readonly start: Partial<WrittenProbe>;
  readonly onClose: () => void;
}

function ProbeDialog({ reader, start, onClose }: Props): ReactElement {
  const { spec } = reader;
  const taken = [...spec.probes, ...useNotes.getState().probes]
    .map((probe) => probe.name)
    .filter((other) => other !== start.name);
  const fields = usePainted.getState().main?.drawing?.fields ?? ['pressure' as const];
  const free = Array.from({ length: taken.length + 1 }, (_, k) => `probe ${k + 1}`).find(
    (name) => !taken.includes(name),
  );
  const [words, setWords] = useState({
    name: start.name ?? free ?? '',
    type: String(start.type ?? 'point'),
    field: String(start.field ?? fields[0]),
    body: String(start.body ?? ''),
  });
  const [round, setRound] = useState(start.radius !== undefined);
  const [typed, setTyped] = useState<Record<string, string[]>>({});
  const [refusal, setRefusal] = useState<string>();
  const { type, field, body } = words;
  const say = (change: Partial<typeof words>): void => setWords({ ...words, ...change });
  const places = Object.entries(placesOf(type, spec.dimension, round));
  const partsOf = (key: string): string[] =>
    typed[key] ??
    [start[key] ?? usualPlaces(reader, type)[key].map((x) => Number(x.toPrecision(9)))].flat().map(shownValue);
  const hasField = type === 'point' || type === 'line';

  const submit = (event: FormEvent): void => {
    event.preventDefault();
    try {
      const name = words.name.trim();
      if (taken.includes(name))
        throw new Complaint(`There is already a probe called "${name}".`, 'Choose another name.');
      const numbers = places.map(([key]) => {
        const parts = partsOf(key).map(writtenNumber);
        return [key, key === 'radius' ? parts[0] : parts];
      });
      const written = { name, type, ...Object.fromEntries(numbers), ...(hasField && { field }), ...(body && { body }) };
      resolveProbe(spec, written);
      changeNotes(({ probes, overlays }) => ({
        probes: start.name
          ? probes.map((probe) => (probe.name === start.name ? written : probe))
          : [...probes, written],
        overlays: overlays.map((overlay) => (overlay.probe === start.name ? { ...overlay, probe: name } : overlay)),
      }));
      showProbe(name);
      onClose();
    } catch (thrown) {
      if (!(thrown instanceof Complaint)) throw thrown;
      setRefusal(thrown.message);
    }
  };

  const bodies = spec.bodies.filter((other) => (hasField ? other.type !== 'wall' : other.type === 'fluid'));
  const hasFluid = spec.bodies.some((other) => other.type === 'fluid');
  return (
    <Dialog title={start.name ? 'Edit the probe' : 'Add a probe'} onClose={onClose}>
      <form onSubmit={submit}>
        <SegmentedControl
          fullWidth
          mb={8}
          aria-label="Type"
          data={TYPES.slice(0, hasFluid ? 4 : 2)}
          value={type}
          onChange={(value) => say({ type: value, body: '' })}
        />
        <Row label="Name">
          <TextInput
            aria-label="Name"
            data-autofocus
            value={words.name}
            onChange={(event) => say({ name: event.currentTarget.value })}
          />
        </Row>
        {hasField && (
          <Row label="Field">
            <NativeSelect
              aria-label="Field"
              data={fields.map((value) => ({ value, label: FIELDS[value].label }))}
              value={field}
              onChange={(event) => say({ field: event.currentTarget.value })}
            />
          </Row>
        )}
        {type === 'flowRate' && spec.dimension === 3 && (
          <Row label="Section">
            <SegmentedControl
              aria-label="Section"
              data={['Rectangle', 'Disc']}
              value={round ? 'Disc' : 'Rectangle'}
              onChange={(value) => setRound(value === 'Disc')}
            />
          </Row>
        )}
        {places.map(([key, label]) => (
          <Row key={key} label={label} unit={key === 'normal' ? undefined : 'm'}>
            <div className="form-parts">
              {AXES.slice(0, partsOf(key).length).map((axis, k) => (
                <TextInput
                  key={axis}
                  aria-label={`${label} ${axis}`}
                  leftSection={partsOf(key).length === spec.dimension && <span data-axis>{axis}</span>}
                  leftSectionWidth={18}
                  value={partsOf(key)[k]}
                  onChange={(event) => setTyped({ ...typed, [key]: partsOf(key).with(k, event.currentTarget.value) })}
                />
              ))}
            </div>
          </Row>
        ))}
        {bodies.length > 1 && (
          <Row label="Body">
            <NativeSelect
              aria-label="Body"
              data={[{ value: '', label: 'All' }, ...bodies.map(({ name }) => ({ value: name, label: name }))]}
              value={body}
              onChange={(event) => say({ body: event.currentTarget.value })}
            />
          </Row>
        )}
        {refusal && (
          <span className="form-problem" role="alert">
            {refusal}
          </span>
        )}
        <Text size="xs" c="dimmed" mt={8}>
          {type === 'flowRate' &&
            `Flow ${spec.dimension === 2 ? 'to the right of the line' : 'along the normal'} is positive. `}
          It is computed from the saved frames, so it has only their time resolution.
        </Text>
        <Group justify="end" mt="sm" gap="xs">
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit">{start.name ? 'Apply' : 'Add'}</Button>
        </Group>
      </form>
    </Dialog>
  );
}

/** Asks for a new probe, or with a name in `start` edits that one. */
export const draftProbe = (reader: RunReader, start: Partial<WrittenProbe> = {}): void =>
  void showDialog((answer) => <ProbeDialog reader={reader} start={start} onClose={() => answer()} />);
