import { Button, FileInput, Group, NativeSelect, Text, TextInput } from '@mantine/core';
import { type FormEvent, type ReactElement, type ReactNode, useState } from 'react';
import type { Heading } from '../../../solver/case/fields.ts';
import { formatCount } from '../../../solver/case/format.ts';
import { Complaint } from '../../../solver/case/problem.ts';
import type { Case } from '../../../solver/case/schema/case.ts';
import { LARGEST_TABLE_BYTES, readUserTable, type UserColumn } from '../../../solver/case/user-table.ts';
import { measuredPoints, unitFactor } from '../../../solver/results/measurements.ts';
import { axisTitle, type Plot } from '../../../solver/results/plot.ts';
import { formulaCurve, formulaVariables } from '../../../solver/results/signal.ts';
import { headingText } from '../../../solver/results/table.ts';
import { Dialog, showDialog } from '../../commands/dialogs.tsx';
import { Row } from '../../forms/Row.tsx';
import { NumberEntry } from '../controls.tsx';
import { changeNotes, type Overlay } from '../notes.ts';
import { parametersOf } from './probes.ts';

/** The chart that gets the overlay. */
interface Target {
  readonly probe: string;
  readonly plot: Plot;
  readonly spec: Case;
}

interface FormProps extends Target {
  readonly onClose: () => void;
}

interface FrameProps extends FormProps {
  readonly title: string;
  readonly children: ReactNode;
  /** Throws a Complaint if the form is not ready. */
  make(): Pick<Overlay, 'name' | 'points'>;
}

function OverlayForm({ title, probe, plot: { curves }, make, onClose, children }: FrameProps): ReactElement {
  const [column, setColumn] = useState(curves[0].name);
  const [refusal, setRefusal] = useState<string>();
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    try {
      const added = { probe, column, ...make() };
      const isOther = (other: Overlay): boolean =>
        other.probe !== probe || other.column !== column || other.name !== added.name;
      changeNotes(({ overlays }) => ({ overlays: [...overlays.filter(isOther), added] }));
      onClose();
    } catch (thrown) {
      if (!(thrown instanceof Complaint)) throw thrown;
      setRefusal(thrown.message);
    }
  };
  return (
    <Dialog title={title} width={480} onClose={onClose}>
      <form onSubmit={submit} onChange={() => setRefusal(undefined)}>
        {children}
        {curves.length > 1 && (
          <Row label="Compare with">
            <NativeSelect
              aria-label="Compare with"
              data={curves.map(({ name }) => name)}
              value={column}
              onChange={(event) => setColumn(event.currentTarget.value)}
            />
          </Row>
        )}
        {refusal && (
          <span className="form-problem" role="alert">
            {refusal}
          </span>
        )}
        <Group justify="end" mt="sm" gap="xs">
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit">Overlay</Button>
        </Group>
      </form>
    </Dialog>
  );
}

function FormulaForm(props: FormProps): ReactElement {
  const { plot, spec } = props;
  const [text, setText] = useState('');
  const make = (): { name: string } => formulaCurve(text.trim(), parametersOf(spec), plot.x, [], 0);
  return (
    <OverlayForm {...props} title="Overlay a formula" make={() => ({ name: make().name })}>
      <Row label={axisTitle(plot.y)}>
        <TextInput
          aria-label="Formula"
          data-autofocus
          spellCheck={false}
          value={text}
          onChange={(event) => setText(event.currentTarget.value)}
        />
      </Row>
      <Text size="xs" c="dimmed">
        An expression, as in a case. It may use{' '}
        {[...formulaVariables(plot.x), ...Object.keys(spec.parameters)].join(', ')}.
      </Text>
    </OverlayForm>
  );
}

interface ColumnChoice {
  readonly column: number;
  /** The user's own; otherwise it follows from the units. */
  readonly factor?: number;
}

function MeasurementForm(props: FormProps): ReactElement {
  const { plot } = props;
  const [file, setFile] = useState<{ name: string; columns?: readonly UserColumn[]; error?: string }>();
  const [picks, setPicks] = useState<ColumnChoice[]>([]);
  const [shift, setShift] = useState(0);
  const axes: Heading[] = [plot.x, plot.y];
  const columns = file?.columns;

  async function read(chosen: File | null): Promise<void> {
    if (!chosen) return;
    try {
      const table = readUserTable(new Uint8Array(await chosen.slice(0, LARGEST_TABLE_BYTES + 1).arrayBuffer()));
      if (table.columns.length < 2)
        throw new Complaint('The table has one column.', `Give ${plot.x.name} and a value in each row.`);
      const fitting = table.columns.findIndex((column, k) => k > 0 && unitFactor(column, plot.y) !== undefined);
      setPicks([{ column: 0 }, { column: Math.max(1, fitting) }]);
      setFile({ name: chosen.name, columns: table.columns });
    } catch (thrown) {
      setFile({ name: chosen.name, error: `${chosen.name}: ${(thrown as Error).message}` });
    }
  }

  /** Undefined where the file names a unit that cannot be converted: the user must then say. */
  const factorOf = (axis: number, all: readonly UserColumn[]): number | undefined => {
    const column = all[picks[axis].column];
    return picks[axis].factor ?? (column.unit ? unitFactor(column, axes[axis]) : 1);
  };
  const make = (): Pick<Overlay, 'name' | 'points'> => {
    if (!file || !columns) throw new Complaint('There is no table yet.', 'Choose a CSV or text file.');
    const [xFactor, yFactor] = axes.map(({ unit }, axis) => {
      const factor = factorOf(axis, columns);
      if (factor !== undefined) return factor;
      throw new Complaint(
        `"${headingText(columns[picks[axis].column])}" cannot be turned into ${unit}.`,
        'Give its factor, or choose another column.',
      );
    });
    const [x, y] = picks.map(({ column }) => columns[column]);
    return {
      name: columns.length > 2 ? `${file.name}: ${y.name}` : file.name,
      points: measuredPoints(x, y, { xFactor, yFactor, shift }),
    };
  };

  return (
    <OverlayForm {...props} title="Overlay measurements" make={make}>
      <Row label="Table">
        <FileInput
          size="xs"
          aria-label="Table"
          placeholder="Choose a CSV or text file…"
          error={file?.error}
          onChange={read}
        />
      </Row>
      {columns && (
        <>
          {axes.map((heading, axis) => (
            <Row key={heading.name} label={axisTitle(heading)}>
              <Group gap={6} wrap="nowrap" align="start">
                <NativeSelect
                  flex={1}
                  aria-label={`Column for ${heading.name}`}
                  data={columns.map((column, k) => ({ value: String(k), label: headingText(column) }))}
                  value={picks[axis].column}
                  onChange={(event) => setPicks(picks.with(axis, { column: event.currentTarget.selectedIndex }))}
                />
                ×
                <NumberEntry
                  name={`Factor for ${heading.name}`}
                  width={90}
                  placeholder="Needed"
                  value={factorOf(axis, columns)}
                  onChange={(factor) => setPicks(picks.with(axis, { ...picks[axis], factor }))}
                />
              </Group>
            </Row>
          ))}
          <Row label="Shift by" unit={plot.x.unit}>
            <NumberEntry name="Shift" width={90} value={shift} onChange={setShift} />
          </Row>
          <Text size="xs" c="dimmed">
            {formatCount(columns[0].values.length)} rows. Units in brackets in the header are converted; a column
            without one is taken as SI.
          </Text>
        </>
      )}
    </OverlayForm>
  );
}

export const askForFormula = (target: Target): void =>
  void showDialog((answer) => <FormulaForm {...target} onClose={() => answer()} />);

export const askForMeasurements = (target: Target): void =>
  void showDialog((answer) => <MeasurementForm {...target} onClose={() => answer()} />);
